#include "graph/ranked_lists.hpp"

#include "graph/permutation.hpp"
#include "graph/renumbered.hpp"

namespace mloga {
namespace {

Array<Node> nodes_with_loops(const Adjacency& lists) {
  return joined(map_chunks(lists.chunks(), [&](Range rows) {
    return items_that<Node>(rows, [&](std::size_t node) { return std::ranges::binary_search(lists.row(node), node); });
  }));
}

/// In place. The targets keep their room.
void take_out_loops(Adjacency& lists, std::span<const Node> looped) {
  Node* const targets = lists.targets.data();
  auto loops = tabulate<ArcIndex>(looped.size(), [&](std::size_t i) {
    return std::to_address(std::ranges::lower_bound(lists.row(looped[i]), looped[i])) - targets;
  });
  loops.push_back(lists.arcs());
  for (std::size_t i = 0; i < looped.size(); ++i)
    std::copy(targets + loops[i] + 1, targets + loops[i + 1], targets + loops[i] - i);
  for_each_item(Chunks(lists.offsets.size()), [&](std::size_t node) {
    lists.offsets[node] -= static_cast<ArcIndex>(std::ranges::lower_bound(looped, node) - looped.begin());
  });
  lists.targets.resize(lists.arcs());
}

/// The other way round. `offsets` count the loops.
void put_back_loops(Array<Node>& targets, std::span<const ArcIndex> offsets, std::span<const Node> looped) {
  ArcIndex end = targets.size();
  targets.resize(offsets.back());
  for (std::size_t i = looped.size(); i-- > 0;) {
    const Node node = looped[i];
    Node* const loop = std::lower_bound(&targets[offsets[node] - i], &targets[offsets[node + 1] - i - 1], node);
    std::copy_backward(loop, &targets[end], &targets[end + i] + 1);
    loop[i] = node;
    end = static_cast<ArcIndex>(loop - targets.data());
  }
}

}  // namespace

RankedLists::RankedLists(std::shared_ptr<Adjacency> lists, bool may_change)
    : members_(std::move(lists)), may_change_(may_change), looped_(nodes_with_loops(*members_)) {
  if (looped_.empty()) return;
  if (!std::exchange(may_change_, true)) {
    members_ = std::make_shared<Adjacency>(Adjacency{copy_of(members_->offsets), copy_of(members_->targets)});
  }
  take_out_loops(*members_, looped_);
}

Array<Node> RankedLists::or_identity(const Array<Node>& permutation) const {
  return permutation.empty() ? identity(nodes()) : copy_of(permutation);
}

void RankedLists::reorder(std::span<const Node> new_order) {
  if (!may_change_) return renumber(new_order);
  const Array<Node> new_rank = inverse(new_order);
  Adjacency& lists = *members_;
  PerThread<Array<Node>> scratch;
  for_each_chunk(lists.chunks(), [&](Range rows) {
    rename_and_sort(lists.offsets_of(rows), lists.targets.data(), new_rank,
                    lists.targets.data() + lists.offsets[rows.begin], scratch.local());
  });
  order_ = compose(order(), new_order);
  rows_ = compose(rows(), new_order);
}

void RankedLists::renumber(std::span<const Node> new_order) {
  const Array<Node> new_rank = inverse(new_order);
  Renumbered moved(*members_, compose(rows(), new_order), new_rank);
  members_ = std::make_shared<Adjacency>(std::move(moved).whole());
  may_change_ = true;
  order_ = compose(order(), new_order);
  rows_ = Array<Node>();
}

RankedLists RankedLists::detached() const {
  RankedLists copy = *this;
  copy.members_ = std::make_shared<Adjacency>(*members_);
  return copy;
}

Array<Node> RankedLists::restored(std::span<const ArcIndex> offsets) && {
  if (!order_.empty()) {
    const Array<Node> rank = inverse(order_);
    std::ranges::equal(rows_, order_) ? reorder(rank) : renumber(rank);
  }
  put_back_loops(members_->targets, offsets, looped_);
  return std::move(members_->targets);
}

}  // namespace mloga
