#include "refinement/gap/gap_lists.hpp"

#include <array>

#include "graph/permutation.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// Enough blocks to share among many cores, and to keep a block's per-node data in cache.
std::size_t block_grain(const GapLists& lists) {
  const std::size_t work = lists.members().arcs() + 8 * std::size_t{lists.nodes()};
  return std::max<std::size_t>(4096, work / std::max<std::size_t>(128, lists.nodes() / 2048));
}

}  // namespace

GapLists::GapLists(RankedLists& lists, bool links_owners, Array<Ties> ties)
    : lists_(lists),
      members_(&lists.members()),
      links_owners_(links_owners),
      memberships_(in_degrees(*members_)),
      list_of_(lists.rows()),
      owner_(inverse(list_of_)),
      ties_(std::move(ties)) {}

void GapLists::reorder(std::span<const Node> new_order) {
  lists_.reorder(new_order);
  members_ = &lists_.members();
  memberships_ = compose(memberships_, new_order);
  list_of_ = lists_.rows();
  owner_ = inverse(list_of_);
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
