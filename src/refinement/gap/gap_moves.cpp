#include "refinement/gap/gap_moves.hpp"

#include <cmath>

#include "refinement/gap/link_table.hpp"
#include "refinement/gap/movers.hpp"
#include "refinement/line/stretch.hpp"
#include "runtime/base/rough_log.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "refinement/gap/gap_moves.cpp"
#include <hwy/foreach_target.h>

#include "refinement/gap/gap_costs-inl.hpp"
#include "refinement/line/jumps-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {
namespace {

/// What stays fixed during one sweep.
struct GapSweep {
  const ListBlocks& blocks;
  const StretchTable& table;
  const Jumps& jumps;
  Random random;
};

/// Each lane holds a race among the node's lists, which a short list is likelier to win. The winner's number is left in
/// `site`, and its time in `cost`.
void draw_lists(const GapSweep& sweep, const Movers& movers, std::span<GapCandidates> nodes) {
  constexpr std::size_t stock = 1024;
  std::array<float, stock + row_lanes> delay;
  const Random random = sweep.random.fork(0);
  for (std::size_t i = 0; i < delay.size(); ++i) delay[i] = random.unit(i);
  for (GapCandidates& node : nodes) {
    node.site.fill(no_node);
    node.cost.fill(HUGE_VALF);
  }
  const auto race = [&](std::size_t mover, Node number, std::size_t size) HWY_ATTR {
    GapCandidates& node = nodes[mover];
    const float* delays = &delay[mix(std::uint64_t{number} << 32 | mover) % stock];
    for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
      const Floats time = load(delays + lane) * splat(std::sqrt(static_cast<float>(size + 1)));
      const auto wins = hn::RebindMask(WordTag(), time < load(&node.cost[lane]));
      store(hn::IfThenElse(wins, splat(number), load(&node.site[lane])), &node.site[lane]);
      store(hn::Min(time, load(&node.cost[lane])), &node.cost[lane]);
    }
  };
  for (const Movers::Membership& in : movers.memberships()) race(in.mover, in.list_number, in.size);
  const GapLists& lists = sweep.blocks.lists();
  for (std::size_t mover = 0; mover < nodes.size(); ++mover) {
    const Node rank = movers.ranks()[mover];
    if (lists.has_first_link(rank)) race(mover, lists.list_of(rank), lists.own_list(rank).size());
  }
}

/// Each lane jumps from a random member of its list, or from the owner. Three passes, because each step is a cache miss
/// that the next needs.
void draw_sites(const GapSweep& sweep, const Movers& movers, std::span<GapCandidates> nodes) {
  const Adjacency& members = sweep.blocks.lists().members();
  const Random random = sweep.random.fork(1);
  constexpr std::size_t batch_size = 8;
  for (std::size_t first = 0; first < nodes.size(); first += batch_size) {
    const std::span<GapCandidates> batch = nodes.subspan(first, std::min(batch_size, nodes.size() - first));
    std::array<Row<const Node*>, batch_size> anchor;
    std::array<Node, batch_size> rank;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      rank[i] = movers.ranks()[first + i];
      anchor[i].fill(&rank[i]);
      if (batch[i].site[0] == no_node) continue;
      std::uint64_t bits = random.bits(rank[i]);
      for (std::size_t lane = 1; lane < row_lanes; ++lane) {
        const std::span<const Node> list = members.row(batch[i].site[lane]);
        bits = bits * 6364136223846793005ULL + 1;
        const std::size_t k = ((bits >> 32) * (list.size() + (sweep.blocks.lists().links_owners() ? 1 : 0))) >> 32;
        anchor[i][lane] = k < list.size() ? &list[k] : &sweep.blocks.lists().owner(batch[i].site[lane]);
        prefetch(anchor[i][lane]);
      }
      std::size_t lane = row_lanes;
      sweep.blocks.lists().for_each_tie(rank[i], [&](const Node& partner, float) { anchor[i][--lane] = &partner; });
    }
    for (std::size_t i = 0; i < batch.size(); ++i) {
      Row<Node>& entry = batch[i].site;
      for (std::size_t lane = 0; lane < row_lanes; ++lane) entry[lane] = *anchor[i][lane];
      for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
        const Ints from = hn::BitCast(IntTag(), load(&entry[lane]));
        const std::size_t jump = random.bits(rank[i]) % Jumps::stock + lane;
        store(hn::BitCast(WordTag(), jump_from(from, sweep.jumps, jump)), &entry[lane]);
      }
    }
    for (std::size_t i = 0; i < batch.size(); ++i) {
      for (std::size_t lane = 1; lane < row_lanes; ++lane) {
        const Site site = sweep.table.sites[batch[i].site[lane]];
        batch[i].site[lane] = static_cast<Node>(site.coordinate);
        batch[i].cost[lane] = site.stretch_cost;
      }
      batch[i].site[0] = rank[i];
      batch[i].cost[0] = sweep.table.removal_gain[rank[i]];
      batch[i].pull.fill(0);
    }
  }
}

HWY_INLINE void prefetch_list(std::span<const Node> list) {
  const std::size_t step = 16 * (1 + list.size() / 1024);
  for (std::size_t k = 0; k < list.size(); k += step) prefetch(&list[k]);
}

}  // namespace

void choose_block_moves(const ListBlocks& blocks, const StretchTable& table, const Jumps& jumps, Random random,
                        const Movers& movers, std::span<GapCandidates> nodes, std::span<GapMove> moves) {
  const GapSweep sweep{blocks, table, jumps, random};
  const GapLists& lists = blocks.lists();
  draw_lists(sweep, movers, nodes);
  draw_sites(sweep, movers, nodes);
  const std::span<const Movers::Membership> memberships = movers.memberships();
  for (std::size_t i = 0; i < memberships.size(); ++i) {
    const Movers::Membership& in = memberships[i];
    const Movers::Membership& soon = memberships[std::min(i + 4, memberships.size() - 1)];
    if (soon.members != in.members) prefetch_list(soon.list());
    prefetch(&lists.owner(soon.list_number));
    add_list_cost(in.list(), in.self, lists.links_owners() ? lists.owner(in.list_number) : no_node, nodes[in.mover]);
  }
  for (std::size_t mover = 0; mover < nodes.size(); ++mover) {
    const Node rank = movers.ranks()[mover];
    GapCandidates& node = nodes[mover];
    if (lists.has_first_link(rank)) add_owner_cost(rank, lists.own_list(rank)[0], 1, node);
    lists.for_each_tie(rank, [&](Node partner, float weight) HWY_ATTR { add_owner_cost(rank, partner, weight, node); });
    const float staying = node.cost[0];
    for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
      const auto goes_nowhere = hn::RebindMask(FloatTag(), load(&node.site[lane]) - splat(rank) < splat(2U));
      store(hn::IfThenElse(goes_nowhere, splat(staying), load(&node.cost[lane])), &node.cost[lane]);
    }
    const std::size_t best = lowest_lane(node.cost.data());
    moves[rank] = {node.site[best], node.pull[best], staying - node.cost[best]};
  }
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mloga {

namespace {

HWY_EXPORT(choose_block_moves);

/// Prices each place by the links that span it. Coordinates are ranks. `own_bits` gets about what each node adds to its
/// lists, which is the log of the shorter of its two links in each.
StretchTable price_list_sites(const ListBlocks& blocks, std::span<float> own_bits) {
  static const LinkTable links;
  const GapLists& lists = blocks.lists();
  const bool links_owners = lists.links_owners();
  Array<EdgesAtRank> edges_at(lists.nodes());
  StretchTable table(lists.nodes());
  table.sites[0].coordinate = 0;
  for_each_chunk(blocks.blocks(), [&](Range ranks) {
    for (std::size_t rank = ranks.begin; rank < ranks.end; ++rank) {
      table.sites[rank + 1].coordinate = static_cast<Ticks>(rank + 1);
      edges_at[rank] = EdgesAtRank{};
      own_bits[rank] = 0;
      lists.for_each_tie(rank, [&](Node partner, float weight) {
        const auto offset = static_cast<Ticks>(partner - rank);
        edges_at[rank].add(offset, weight, 1);
        own_bits[rank] += weight * straight_log2(static_cast<float>(std::abs(offset))) / 2;
      });
      if (!lists.has_first_link(rank)) continue;
      const auto to_first = static_cast<Ticks>(lists.own_list(rank)[0] - rank);
      edges_at[rank].add(links.term(LinkTable::size_class(std::abs(to_first)), to_first < 0));
      own_bits[rank] += straight_log2(static_cast<float>(std::abs(to_first))) / 2;
    }
    blocks.for_each_membership(ranks, [&](Node number, std::span<const Node> list, std::size_t k) {
      const Node rank = list[k];
      const auto to_last =
          static_cast<Ticks>(*(k > 0 ? &list[k - 1] : (links_owners ? &lists.owner(number) : &list[0])) - rank);
      const Node back = LinkTable::size_class(std::abs(to_last));
      const Node on =
          LinkTable::size_class(static_cast<Ticks>(list[k + static_cast<std::size_t>(k + 1 < list.size())] - rank));
      EdgesAtRank edges = links.term(back, to_last < 0);
      edges.add(links.term(on, false));
      edges_at[rank].add(edges);
      own_bits[rank] += static_cast<float>(std::min(back - 1, on - 1) + 1) / LinkTable::classes_per_octave;
    });
  });
  sum_edges(std::move(edges_at), table);
  return table;
}

}  // namespace

Array<GapMove> choose_gap_moves(const GapLists& lists, ShortlistOptions options, Random random) {
  const ListBlocks blocks(lists);
  Array<float> own_bits(lists.nodes());
  const StretchTable table = price_list_sites(blocks, own_bits);
  constexpr double longest_jump = 16;  // good places are close to the members of a list
  const Jumps jumps(table, longest_jump, 1.5F, random.fork(0));
  const Shortlist shortlist(blocks.memberships_before(), options, random.fork(2), [&](std::size_t rank) {
    // A node's work grows with its lists, but so does the chance that one of its sites is good.
    const auto work = static_cast<float>(lists.memberships(rank) + 2);
    return (own_bits[rank] + table.removal_gain[rank]) / std::sqrt(work * std::sqrt(work));
  });
  Array<GapMove> moves(lists.nodes());
  PerThread<Movers> gathered;
  PerThread<Array<GapCandidates>> scratch;
  for_each_chunk(blocks.blocks(), [&](Range ranks) {
    for (auto rank = static_cast<Node>(ranks.begin); rank < ranks.end; ++rank) moves[rank] = {rank, 0, 0};
    Movers& movers = gathered.local();
    movers.gather(blocks, ranks, [&](std::size_t rank) { return shortlist.takes_part(rank); });
    const std::span<GapCandidates> nodes = at_least(scratch.local(), movers.ranks().size());
    HWY_DYNAMIC_DISPATCH(choose_block_moves)(blocks, table, jumps, random.fork(1), movers, nodes, moves);
  });
  return moves;
}

Array<Node> order_after_gap_moves(const GapLists& lists, ShortlistOptions options, Random random) {
  const Array<GapMove> chosen = choose_gap_moves(lists, options, random);
  Moves moves(lists.nodes());
  for_each_item(Chunks(chosen.size()), [&](std::size_t i) {
    const auto rank = static_cast<Node>(i);
    if (chosen[rank].site == rank) return moves.stay(rank, rank);
    moves.go(rank, chosen[rank].site, chosen[rank].pull);
  });
  return moves.order();
}

}  // namespace mloga
#endif
