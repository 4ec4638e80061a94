#include "refinement/gap/gap_lists.hpp"

#include <array>

#include "graph/permutation.hpp"
#include "graph/renumbered.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// Enough blocks to share among many cores, and to keep a block's per-node data in cache.
std::size_t block_grain(const GapLists& lists) {
  const std::size_t work = lists.members().arcs() + 8 * std::size_t{lists.nodes()};
  return std::max<std::size_t>(4096, work / std::max<std::size_t>(128, lists.nodes() / 2048));
}

Adjacency without_loops(Adjacency graph) {
  if (count_loops(graph) == 0) return graph;
  return arcs_that(graph, std::not_equal_to());
}

}  // namespace

GapLists::GapLists(const Adjacency& graph, std::span<const Node> position)
    : GapLists(without_loops(renumbered_pattern(graph, position)), position, {}, 0) {}

GapLists::GapLists(Adjacency members, std::span<const Node> position, Array<Ties> ties, float tie_weight)
    : members_(std::move(members)),
      order_(inverse(position)),
      memberships_(in_degrees(members_)),
      list_of_(identity(nodes())),
      owner_(identity(nodes())),
      ties_(std::move(ties)),
      tie_weight_(tie_weight) {}

void GapLists::reorder(std::span<const Node> new_order) {
  const Array<Node> new_rank = inverse(new_order);
  PerThread<Array<Node>> scratch;
  for_each_chunk(members_.chunks(), [&](Range lists) {
    rename_and_sort(members_.offsets_of(lists), members_.targets.data(), new_rank,
                    members_.targets.data() + members_.offsets[lists.begin], scratch.local());
  });
  order_ = compose(order_, new_order);
  memberships_ = compose(memberships_, new_order);
  list_of_ = compose(list_of_, new_order);
  owner_ = compose(new_rank, owner_);
}

template <class Take>
void ListBlocks::for_each_piece(Range lists, const Take& take) const {
  const Adjacency& members = lists_.members();
  std::uint64_t last = UINT64_MAX;  // a list and a block
  for_each_batch(members, lists, [&](std::span<const Node> list_at, ArcIndex first) {
    // Whether a member starts a piece cannot be predicted, so nothing branches on it.
    const Node* ranks = &members.targets[first];
    std::array<Node, arcs_per_batch> starts;
    std::size_t count = 0;
    for (Node i = 0; i < list_at.size(); ++i) {
      const std::uint64_t here = std::uint64_t{list_at[i]} << 32 | block_of_[ranks[i]];
      starts[count] = i;
      count += std::exchange(last, here) != here ? 1U : 0U;
    }
    for (const Node i : std::span(starts).first(count))
      take(block_of_[ranks[i]], Piece{list_at[i], static_cast<Node>(first + i - members.offsets[list_at[i]])});
  });
}

ListBlocks::ListBlocks(const GapLists& lists)
    : lists_(lists),
      memberships_before_(offsets_from_sizes(lists.nodes(), [&](std::size_t rank) { return lists.memberships(rank); })),
      blocks_(memberships_before_, block_grain(lists)),
      block_of_(lists.nodes()) {
  run_tasks(blocks_.count(), [&](std::size_t block) {
    std::fill(block_of_.data() + blocks_[block].begin, block_of_.data() + blocks_[block].end, block);
  });
  const Adjacency& members = lists.members();
  const Chunks parts = members.chunks(std::max(Chunks::default_grain, 128 * blocks_.count()));
  BucketCursors cursors(parts.count(), blocks_.count(), [&](std::size_t part, ArcIndex* sizes) {
    for_each_piece(parts[part], [&](std::size_t block, Piece) { ++sizes[block]; });
  });
  starts_ = cursors.starts();
  pieces_.resize(starts_.back());
  run_tasks(parts.count(), [&](std::size_t part) {
    ArcIndex* next = cursors.of_part(part);
    for_each_piece(parts[part], [&](std::size_t block, Piece piece) { pieces_[next[block]++] = piece; });
  });
}

}  // namespace mloga
