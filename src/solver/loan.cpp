#include "solver/loan.hpp"

namespace mloga {
namespace {

Array<Node> nodes_with_loops(const Adjacency& lists) {
  return joined(map_chunks(lists.chunks(), [&](Range rows) {
    return items_that<Node>(rows, [&](std::size_t node) { return std::ranges::binary_search(lists.row(node), node); });
  }));
}

/// Adds `change` to the degrees of these nodes, which ascend.
void change_degrees(Array<ArcIndex>& offsets, std::span<const Node> nodes, std::int64_t change) {
  for_each_item(Chunks(nodes.empty() ? 0 : offsets.size()), [&](std::size_t node) {
    offsets[node] += static_cast<ArcIndex>(change * (std::ranges::lower_bound(nodes, node) - nodes.begin()));
  });
}

}  // namespace

Loan::Loan(Adjacency* lists) : lists_(lists) {
  if (!is_granted()) return;
  looped_nodes_ = nodes_with_loops(*lists);
  Node* const targets = lists->targets.data();
  loops_ = tabulate<ArcIndex>(looped_nodes_.size(), [&](std::size_t i) {
    return std::to_address(std::ranges::lower_bound(lists->row(looped_nodes_[i]), looped_nodes_[i])) - targets;
  });
  loops_.push_back(lists->arcs());
  for (std::size_t i = 0; i < looped_nodes_.size(); ++i) {
    std::copy(targets + loops_[i] + 1, targets + loops_[i + 1], targets + loops_[i] - i);
  }
  change_degrees(lists->offsets, looped_nodes_, -1);
  lists->targets.resize(lists->arcs());
}

void Loan::hand_to(Level& level) {
  if (is_granted() && level.targets.data() == lists_->targets.data())
    level.targets = std::exchange(lists_->targets, {});
}

void Loan::release() {
  if (is_granted()) lists_->targets = Array<Node>();
}

void Loan::repay(std::span<const ArcIndex> offsets, std::span<const Node> targets, std::span<const Node> node_of_row,
                 std::span<const Node> node_of_target) {
  if (!is_granted()) return;
  const bool was_freed = lists_->targets.empty();
  lists_->targets.resize(loops_.back());
  PerThread<std::array<Array<Node>, 2>> scratch;
  for_each_chunk(was_freed ? Chunks(offsets) : Chunks(0), [&](Range rows) {
    auto& [sorted, unsorted] = scratch.local();
    const Node* next = at_least(sorted, offsets[rows.end] - offsets[rows.begin]).data();
    rename_and_sort(offsets.subspan(rows.begin, rows.size() + 1), targets.data(), node_of_target, sorted.data(),
                    unsorted);
    for (std::size_t row = rows.begin; row < rows.end; ++row) {
      prefetch(&lists_->offsets[node_of_row[std::min(row + 16, rows.end - 1)]]);
      const std::span<Node> list = lists_->row(node_of_row[row]);
      std::copy_n(std::exchange(next, next + list.size()), list.size(), list.begin());
    }
  });

  Node* const restored = lists_->targets.data();
  for (std::size_t i = looped_nodes_.size(); i-- > 0;) {
    std::copy_backward(restored + loops_[i] - i, restored + loops_[i + 1] - i - 1, restored + loops_[i + 1]);
    restored[loops_[i]] = looped_nodes_[i];
  }
  change_degrees(lists_->offsets, looped_nodes_, 1);
}

}  // namespace mloga
