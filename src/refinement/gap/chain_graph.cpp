#include "refinement/gap/chain_graph.hpp"

#include "graph/level_builder.hpp"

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
      links_[next++] = k > 0 ? list[k - 1] : lists_.owner(number);
      links_[next++] = list[k + static_cast<std::size_t>(k + 1 < list.size())];
    });
  }

  void operator()(Node rank, RowAccumulator& row) const {
    const std::size_t count = 2 * std::size_t{lists_.memberships(rank)};
    row.sum(count + 3, [&](const auto& add) {
      lists_.for_each_tie(
          rank, [&](Node partner, float weight) { add(partner, static_cast<std::int64_t>(weight * link_weight)); });
      if (const std::span<const Node> list = lists_.own_list(rank); !list.empty()) add(list[0], link_weight);
      for (const Node other : links_.subspan(next_[rank - first_] - count, count)) add(other, link_weight);
    });
  }

 private:
  const GapLists& lists_;
  std::size_t first_;
  std::vector<std::size_t> next_;
  std::span<Node> links_;
};

}  // namespace

Level chain_graph(const GapLists& lists) {
  RowBuffers rows;
  {
    const ListBlocks blocks(lists);
    PerThread<Array<Node>> links;
    rows = accumulate_rows(
        blocks.blocks(), [&](Range ranks) { return BlockLinks(blocks, ranks, links.local()); },
        [](Node, std::span<RowBuffers::Entry> row) { return row.size(); });
  }
  return join_rows(std::move(rows), equal_radii(lists.nodes()));
}

}  // namespace mloga
