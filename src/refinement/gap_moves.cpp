#include "refinement/gap_moves.hpp"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "refinement/gap_moves.cpp"
#include <hwy/foreach_target.h>

#include "refinement/jumps-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {
namespace {

/// The distance to a member that is not there. Far enough that its logs cancel.
constexpr std::uint32_t absent = 0x7fffffff;
constexpr std::size_t longest_scanned_list = 64;

template <class T>
using Row = std::array<T, row_lanes>;

/// One node's gaps, and what each would cost. Lane 0 is staying put.
struct alignas(64) Candidates {
  Row<Node> gap;
  Row<float> cost;
  Row<float> pull;
};

/// Each lane holds a race among the node's lists, which a short list is likelier to win. The winner's number is left in
/// `gap`, and its time in `cost`.
void draw_lists(const GapSweep& sweep, Range ranks, std::span<Candidates> nodes) {
  constexpr std::size_t stock = 1024;
  std::array<float, stock + row_lanes> delay;
  const Random random = sweep.random.fork(0);
  for (std::size_t i = 0; i < delay.size(); ++i) delay[i] = random.unit(i);
  for (Candidates& node : nodes) {
    node.gap.fill(no_node);
    node.cost.fill(HUGE_VALF);
  }
  sweep.blocks.for_each_membership(ranks, false, [&](Node number, std::span<const Node> list, std::size_t k) HWY_ATTR {
    Candidates& node = nodes[list[k] - ranks.begin];
    const float* delays = &delay[mix(std::uint64_t{number} << 32 | list[k]) % stock];
    for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
      const Floats time = load(delays + lane) * splat(std::sqrt(static_cast<float>(list.size())));
      const auto wins = hn::RebindMask(WordTag(), time < load(&node.cost[lane]));
      store(hn::IfThenElse(wins, splat(number), load(&node.gap[lane])), &node.gap[lane]);
      store(hn::Min(time, load(&node.cost[lane])), &node.cost[lane]);
    }
  });
}

/// Each lane jumps from a random member of its list. Three passes, because each step is a cache miss that the next
/// needs.
void draw_gaps(const GapSweep& sweep, Range ranks, std::span<Candidates> nodes) {
  const Adjacency& members = sweep.blocks.lists().members();
  const Random random = sweep.random.fork(1);
  constexpr std::size_t batch_size = 8;
  for (std::size_t first = 0; first < nodes.size(); first += batch_size) {
    const std::span<Candidates> batch = nodes.subspan(first, std::min(batch_size, nodes.size() - first));
    std::array<Row<const Node*>, batch_size> anchor;
    std::array<Node, batch_size> rank;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      rank[i] = static_cast<Node>(ranks.begin + first + i);
      anchor[i].fill(&rank[i]);
      if (batch[i].gap[0] == no_node) continue;
      std::uint64_t bits = random.bits(rank[i]);
      for (std::size_t lane = 1; lane < row_lanes; ++lane) {
        const std::span<const Node> list = members.row(batch[i].gap[lane]);
        bits = bits * 6364136223846793005ULL + 1;
        anchor[i][lane] = list.data() + (((bits >> 32) * list.size()) >> 32);
        prefetch(anchor[i][lane]);
      }
    }
    for (std::size_t i = 0; i < batch.size(); ++i) {
      Row<Node>& entry = batch[i].gap;
      for (std::size_t lane = 0; lane < row_lanes; ++lane) entry[lane] = *anchor[i][lane];
      for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
        const Ints from = hn::BitCast(IntTag(), load(&entry[lane]));
        const std::size_t jump = random.bits(rank[i]) % Jumps::stock + lane;
        store(hn::BitCast(WordTag(), jump_from(from, sweep.jumps, jump)), &entry[lane]);
      }
    }
    for (std::size_t i = 0; i < batch.size(); ++i) {
      for (std::size_t lane = 1; lane < row_lanes; ++lane) {
        const Gap gap = sweep.table.gaps[batch[i].gap[lane]];
        batch[i].gap[lane] = static_cast<Node>(gap.coordinate);
        batch[i].cost[lane] = gap.stretch_cost;
      }
      batch[i].gap[0] = rank[i];
      batch[i].cost[0] = sweep.table.removal_gain[rank[i]];
      batch[i].pull.fill(0);
    }
  }
}

/// For each gap, how many places lie between it and the nearest other member of the list on either side.
struct alignas(64) Clearance {
  Row<std::uint32_t> left;
  Row<std::uint32_t> right;
};

/// Unsigned differences wrap, so a member on the wrong side is never the nearest.
HWY_INLINE void scan_list(std::span<const Node> list, std::size_t self, const Row<Node>& gaps, Clearance& clearance) {
  for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
    const Words gap = load(&gaps[lane]);
    const Words before_gap = gap - splat(1U);
    Words left = splat(absent);
    Words right = left;
    for (std::size_t i = 1; i < list.size(); ++i) {
      const Words member = splat(list[i - static_cast<std::size_t>(i <= self)]);
      left = hn::Min(left, before_gap - member);
      right = hn::Min(right, member - gap);
    }
    store(left, &clearance.left[lane]);
    store(right, &clearance.right[lane]);
  }
}

/// For each gap, the number of members before it. Evenly spaced members narrow all lanes at once, halving narrows each
/// to one row of members, and a vector comparison counts within that row.
HWY_INLINE void count_below(std::span<const Node> list, const Row<Node>& gaps, Row<std::uint32_t>& below) {
  const auto size = static_cast<std::uint32_t>(list.size());
  const std::uint32_t step = std::max<std::uint32_t>(row_lanes, (size + 31) / 32);
  for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
    const Words gap = load(&gaps[lane]);
    Words start = splat(0U);
    for (std::uint32_t i = step; i < size; i += step) start = hn::IfThenElse(splat(list[i]) < gap, splat(i), start);
    store(hn::Min(start, splat(size - step)), &below[lane]);
  }
  for (std::uint32_t width = step; width > row_lanes; width -= width / 2) {
    for (std::size_t lane = 0; lane < row_lanes; ++lane) {
      below[lane] += static_cast<std::uint32_t>(list[below[lane] + width / 2] < gaps[lane]) * (width / 2);
    }
  }
  for (std::size_t lane = 0; lane < row_lanes; ++lane) {
    const std::uint32_t start = std::min<std::uint32_t>(below[lane], size - row_lanes);
    below[lane] = start;
    for (std::size_t i = 0; i < row_lanes; i += lanes()) {
      below[lane] += static_cast<std::uint32_t>(hn::CountTrue(WordTag(), load(&list[start + i]) < splat(gaps[lane])));
    }
  }
}

HWY_INLINE void search_list(std::span<const Node> list, std::size_t self, const Row<Node>& gaps, Clearance& clearance) {
  alignas(64) Row<std::uint32_t> below;
  count_below(list, gaps, below);
  const Ints own_index = splat(static_cast<std::int32_t>(self));
  const Ints last = splat(static_cast<std::int32_t>(list.size() - 1));
  const auto member_at = [&](Ints index) HWY_ATTR {
    return hn::GatherIndex(WordTag(), list.data(), hn::Clamp(index, splat(0), last));
  };
  for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
    Ints after = hn::BitCast(IntTag(), load(&below[lane]));
    Ints before = after - splat(1);
    before += hn::VecFromMask(IntTag(), before == own_index);
    after -= hn::VecFromMask(IntTag(), after == own_index);
    const Words gap = load(&gaps[lane]);
    store(hn::IfThenElse(hn::RebindMask(WordTag(), before < splat(0)), splat(absent),
                         gap - splat(1U) - member_at(before)),
          &clearance.left[lane]);
    store(hn::IfThenElse(hn::RebindMask(WordTag(), after > last), splat(absent), member_at(after) - gap),
          &clearance.right[lane]);
  }
}

/// Adds one list's cost at each gap, less what the stretch table has already charged there for this list.
HWY_INLINE void add_list_cost(const Clearance& clearance, Node rank, Candidates& node) {
  const auto as_float = [](Words values) HWY_ATTR { return to_float(hn::BitCast(IntTag(), values)); };
  const Floats one = splat(1.0F);
  for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
    const Words gap = load(&node.gap[lane]);
    const Words left = load(&clearance.left[lane]);
    const Words right = load(&clearance.right[lane]);
    // If the node itself is the nearest member now, the gap that it leaves closes up by one.
    const Words left_now = hn::Min(left, gap - splat(rank + 1));
    const Words right_now = hn::Min(right, splat(rank) - gap);
    const Floats a = as_float(left) + hn::IfThenElseZero(hn::RebindMask(FloatTag(), left_now == left), one);
    const Floats b = as_float(right) + hn::IfThenElseZero(hn::RebindMask(FloatTag(), right_now == right), one);
    const Floats spanning = as_float(left_now) + as_float(right_now) + one;
    const auto staying = hn::RebindMask(FloatTag(), gap == splat(rank));
    const Floats charged = hn::IfThenElse(staying, one, one + one / spanning);
    store(load(&node.cost[lane]) + fast_log2(a * b / ((a + b - one) * charged)), &node.cost[lane]);
    store(load(&node.pull[lane]) + (a - b) / (a * b), &node.pull[lane]);
  }
}

}  // namespace

void choose_list_moves(const GapSweep& sweep, Range ranks, Moves& moves, std::span<float> gain) {
  Array<Candidates> nodes(ranks.size());
  draw_lists(sweep, ranks, nodes);
  draw_gaps(sweep, ranks, nodes);
  sweep.blocks.for_each_membership(ranks, true, [&](Node, std::span<const Node> list, std::size_t self) HWY_ATTR {
    Candidates& node = nodes[list[self] - ranks.begin];
    Clearance clearance;
    if (list.size() <= longest_scanned_list) {
      scan_list(list, self, node.gap, clearance);
    } else {
      search_list(list, self, node.gap, clearance);
    }
    add_list_cost(clearance, list[self], node);
  });
  for (auto rank = static_cast<Node>(ranks.begin); rank < ranks.end; ++rank) {
    Candidates& node = nodes[rank - ranks.begin];
    const float staying = node.cost[0];
    for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
      const auto goes_nowhere = hn::RebindMask(FloatTag(), load(&node.gap[lane]) - splat(rank) < splat(2U));
      store(hn::IfThenElse(goes_nowhere, splat(staying), load(&node.cost[lane])), &node.cost[lane]);
    }
    const std::size_t best = lowest_lane(node.cost.data());
    gain[rank] = staying - node.cost[best];
    if (best == 0) {
      moves.stay(rank, rank);
    } else {
      moves.go(rank, node.gap[best], node.pull[best]);
    }
  }
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mloga {

HWY_EXPORT(choose_list_moves);

void price_list_gaps(const ListBlocks& blocks, StretchTable& table) {
  resize_table(blocks.lists().nodes(), table);
  table.gaps[0].coordinate = 0;
  for_each_chunk(blocks.blocks(), [&](Range ranks) {
    for (std::size_t rank = ranks.begin; rank < ranks.end; ++rank) {
      table.edges[rank] = EdgesAtRank{};
      table.gaps[rank + 1].coordinate = static_cast<Ticks>(rank + 1);
    }
    blocks.for_each_membership(ranks, false, [&](Node, std::span<const Node> list, std::size_t k) {
      EdgesAtRank edges = table.edges[list[k]];
      for (const std::size_t other :
           {k - static_cast<std::size_t>(k > 0), k + static_cast<std::size_t>(k + 1 < list.size())}) {
        // At a list's end there is no link: one of weight 0 stands in.
        const auto offset = static_cast<std::int32_t>(list[other] - list[k]);
        edges.add(offset + static_cast<Ticks>(other == k), static_cast<float>(other != k), 1);
      }
      table.edges[list[k]] = edges;
    });
  });
  sum_edges(table);
}

void choose_gap_moves(const GapSweep& sweep, Range ranks, Moves& moves, std::span<float> gain) {
  HWY_DYNAMIC_DISPATCH(choose_list_moves)(sweep, ranks, moves, gain);
}

Array<Node> sweep_gap_moves(const GapLists& lists, Random random) {
  const ListBlocks blocks(lists);
  StretchTable table;
  price_list_gaps(blocks, table);
  constexpr double longest_jump = 32;  // good places are close to the members of a list
  const Jumps jumps(table, longest_jump, random.fork(0));
  const GapSweep sweep{blocks, table, jumps, random.fork(1)};
  Moves moves(lists.nodes());
  Array<float> gain(lists.nodes());
  for_each_chunk(blocks.blocks(), [&](Range ranks) { choose_gap_moves(sweep, ranks, moves, gain); });
  return moves.order();
}

}  // namespace mloga
#endif
