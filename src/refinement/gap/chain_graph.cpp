#include "refinement/gap/chain_graph.hpp"

#include <cmath>

#include "levels/level_builder.hpp"

namespace mloga {
namespace {

/// What comes before and after each node of a block, in all its lists. After a list's end the node stands in itself.
class BlockLinks {
 public:
  /// `links` is scratch space.
  BlockLinks(const ListBlocks& blocks, Range ranks, Array<Node>& links)
      : lists_(blocks.lists()), first_(ranks.begin), next_(ranks.size()) {
    std::size_t total = 0;
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      next_[i] = std::exchange(total, total + 2 * std::size_t{lists_.memberships(first_ + i)});
    }
    links_ = at_least(links, total);
    blocks.for_each_membership(ranks, [&](Node number, std::span<const Node> list, std::size_t k) {
      std::size_t& next = next_[list[k] - first_];
      links_[next++] = k > 0 ? list[k - 1] : (lists_.links_owners() ? lists_.owner(number) : list[k]);
      links_[next++] = list[k + static_cast<std::size_t>(k + 1 < list.size())];
    });
  }

  void operator()(Node rank, RowAccumulator& row) const {
    const std::size_t count = 2 * std::size_t{lists_.memberships(rank)};
    row.sum(count + 3, [&](const auto& add) {
      lists_.for_each_tie(
          rank, [&](Node partner, float weight) { add(partner, static_cast<std::int64_t>(weight * link_weight)); });
      if (lists_.has_first_link(rank)) add(lists_.own_list(rank)[0], link_weight);
      for (const Node other : links_.subspan(next_[rank - first_] - count, count)) add(other, link_weight);
    });
  }

 private:
  const GapLists& lists_;
  std::size_t first_;
  std::vector<std::size_t> next_;
  std::span<Node> links_;
};

/// Keeps each edge that is one link, unless it is very short, with this chance. Both its ends make the same draw.
std::size_t thin_links(Node rank, std::span<RowBuffers::Entry> row, float chance, Random random) {
  constexpr Node short_link = 4;
  const float heavier = std::round(link_weight / chance);
  std::size_t kept = 0;
  for (const RowBuffers::Entry entry : row) {
    const auto [low, high] = std::minmax(rank, entry.target);
    const bool is_sampled = (entry.weight == link_weight) & (high - low > short_link);
    row[kept] = {entry.target, is_sampled ? heavier : entry.weight};
    kept += static_cast<std::size_t>(!is_sampled | (random.unit(std::uint64_t{low} << 32 | high) < chance));
  }
  return kept;
}

}  // namespace

Level chain_graph(const GapLists& lists, double least_links, Random random) {
  const auto chance =
      static_cast<float>(std::max(7.0 * lists.nodes(), least_links) / static_cast<double>(lists.members().arcs() + 1));
  RowBuffers rows;
  {
    const ListBlocks blocks(lists);
    PerThread<Array<Node>> links;
    rows = accumulate_rows(
        blocks.blocks(), [&](Range ranks) { return BlockLinks(blocks, ranks, links.local()); },
        [&](Node rank, std::span<RowBuffers::Entry> row) {
          return chance < 1 ? thin_links(rank, row, chance, random) : row.size();
        });
  }
  return join_rows(std::move(rows), equal_radii(lists.nodes()));
}

}  // namespace mloga
