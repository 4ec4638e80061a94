#include "refinement/distance/far_moves.hpp"

#include <cmath>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "refinement/distance/far_moves.cpp"
#include <hwy/foreach_target.h>

#include "refinement/line/jumps-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {
namespace {

/// One node's sites. Lane 0 is staying put.
struct alignas(64) Candidates {
  std::array<std::int32_t, row_lanes> entry;
  std::array<std::int32_t, 2 * row_lanes> site;  ///< the bytes of each Site

  void set_site(std::size_t lane, Site value) { std::memcpy(&site[2 * lane], &value, sizeof value); }
  Ticks coordinate(std::size_t lane) const { return site[2 * lane]; }
};

/// Staying put, and the jumps that start from the node itself.
constexpr float own_lanes = 3;

/// In bits for each unit of a node's weight. Around a hub every site is about as good for a leaf, and without this the
/// leaves would all follow the same small error of the estimate to one place.
constexpr float least_gain = 0.02F;

/// The neighbours of a task's nodes, in turn. Scoring is all arithmetic, so it prefetches the places for later batches.
class Upcoming {
 public:
  Upcoming(std::span<const Node> neighbours, const Place* place) : neighbours_(neighbours), place_(place) {}

  /// Prefetches what scoring has not reached of the next `count`.
  void start_batch(std::size_t count) {
    constexpr std::size_t longest_lead = 1024;
    for (needed_ += count; fetched_ < needed_; ++fetched_) prefetch(place_ + neighbours_[fetched_]);
    fetched_ = std::min(fetched_, needed_ + longest_lead);
  }

  /// The caller is to prefetch for these `count`, which is the length of a row in the list.
  const Node* take(std::size_t count) {
    fetched_ = std::min(fetched_ + count, neighbours_.size());
    return neighbours_.data() + (fetched_ - count);
  }

 private:
  std::span<const Node> neighbours_;
  const Place* place_;
  std::size_t needed_ = 0;
  std::size_t fetched_ = 0;
};

HWY_INLINE void prefetch_ahead(const FarSweep& sweep, const Place* place, std::span<const Node> nodes) {
  if (nodes.size() <= 12) return;
  prefetch(&place[nodes[12]]);
  prefetch(&sweep.incidence[nodes[12]]);
  prefetch(&sweep.table.removal_gain[place[nodes[6]].rank]);
}

/// The other jumps start from neighbours, drawn by weight: each lane has a threshold on the running sum of weights.
HWY_INLINE void draw_sites(const FarSweep& sweep, const Place* place, Node node, Candidates& candidates) {
  const Level& level = sweep.level;
  const auto weights = level.weights.view();
  const std::uint64_t bits = sweep.random.bits(node);
  const float phase = static_cast<float>(bits >> 48) * 0x1p-16F - own_lanes;
  const Floats weight_per_lane = splat(sweep.incidence[node].strength / (row_lanes - own_lanes));
  Parts<Floats> threshold;
  Parts<Ints> anchor;
  for (std::size_t part = 0; part < row_parts; ++part) {
    threshold[part] = (to_float(lane_numbers(part)) + splat(phase)) * weight_per_lane;
    anchor[part] = splat(static_cast<std::int32_t>(place[node].rank));
  }
  Floats weight_before = splat(0.0F);
  for (ArcIndex arc = level.offsets[node], end = level.offsets[node + 1]; arc < end; ++arc) {
    const Ints rank = splat(static_cast<std::int32_t>(place[level.targets[arc]].rank));
    for (std::size_t part = 0; part < row_parts; ++part) {
      anchor[part] = hn::IfThenElse(for_ints(weight_before <= threshold[part]), rank, anchor[part]);
    }
    weight_before += splat(weights[arc]);
  }
  for (std::size_t part = 0; part < row_parts; ++part) {
    const std::size_t lane = part * lanes();
    store(jump_from(anchor[part], sweep.jumps, bits % Jumps::stock + lane), &candidates.entry[lane]);
  }
}

HWY_INLINE void look_up_sites(const FarSweep& sweep, Place here, Candidates& candidates) {
  const Site* sites = sweep.table.sites.data();
  candidates.set_site(0, {sites[here.rank].coordinate, sweep.table.removal_gain[here.rank]});
  for (std::size_t lane = 1; lane < row_lanes; ++lane) candidates.set_site(lane, sites[candidates.entry[lane]]);
}

/// Sums over a node's edges, for each of its sites.
struct EdgeSums {
  Parts<Floats> cost;
  Parts<Floats> stretch_beyond;  ///< of the edges that end to the right of the site
  Floats stretch;
};

/// Lengths are measured on the line with the node taken out, so everything to its right is nearer by its volume. A
/// neighbour that has just moved to a site is taken to be of the node's size, which saves a cache miss for its own.
HWY_INLINE EdgeSums sum_over_row(const FarSweep& sweep, const Place* place, Node node, const Parts<Ints>& site,
                                 const Node* later) {
  const Level& level = sweep.level;
  const auto weights = level.weights.view();
  const Ints centre = splat(place[node].centre);
  const Ints radius = splat(level.radii[node]);
  const Floats softening = splat(sweep.table.softening);
  EdgeSums sums;
  sums.stretch = splat(0.0F);
  for (std::size_t part = 0; part < row_parts; ++part) sums.cost[part] = sums.stretch_beyond[part] = splat(0.0F);
  // Edges of one weight can share a logarithm, and a float holds the product of four lengths.
  constexpr std::integral_constant<std::size_t, 4> four;
  const auto add_edges = [&](ArcIndex first, auto count) HWY_ATTR {
    const Floats weight = splat(weights[first]);
    Parts<Floats> product;
    for (std::size_t i = 0; i < count; ++i) {
      prefetch(place + *later++);
      const Ints there = splat(place[level.targets[first + i]].centre);
      const Ints end = there - hn::IfThenElseZero(there > centre, radius + radius);
      const Floats stretch = weight / (to_float(hn::Abs(there - centre)) + softening);
      sums.stretch += stretch;
      for (std::size_t part = 0; part < row_parts; ++part) {
        const Floats length = to_float(hn::Max(hn::Abs(end - site[part]), radius) + radius);
        product[part] = i == 0 ? length : product[part] * length;
        sums.stretch_beyond[part] += hn::IfThenElseZero(for_floats(end > site[part]), stretch);
      }
    }
    for (std::size_t part = 0; part < row_parts; ++part) {
      sums.cost[part] = hn::MulAdd(weight, rough_log2(product[part]), sums.cost[part]);
    }
  };
  ArcIndex arc = level.offsets[node];
  const ArcIndex last = level.offsets[node + 1];
  for (; level.weights.uniform() && arc + four <= last; arc += four) add_edges(arc, four);
  for (; arc < last; ++arc) add_edges(arc, std::integral_constant<std::size_t, 1>());
  return sums;
}

HWY_INLINE void score_sites(const FarSweep& sweep, const Place* place, Node node, const Candidates& candidates,
                            const Node* later, float* cost) {
  const Ints centre = splat(place[node].centre);
  const Ints radius = splat(sweep.level.radii[node]);
  const Ints volume = radius + radius;
  Parts<Ints> coordinate;
  Parts<Ints> price_bits;
  Parts<Ints> site;
  for (std::size_t part = 0; part < row_parts; ++part) {
    hn::LoadInterleaved2(IntTag(), &candidates.site[2 * part * lanes()], coordinate[part], price_bits[part]);
    site[part] = coordinate[part] - hn::IfThenElseZero(coordinate[part] > centre, volume);
  }
  const EdgeSums own = sum_over_row(sweep, place, node, site, later);
  for (std::size_t part = 0; part < row_parts; ++part) {
    const auto staying = lane_numbers(part) == splat(0);
    const Floats beyond = own.stretch_beyond[part];
    const Floats own_stretch = hn::IfThenZeroElse(
        for_floats(staying), hn::IfThenElse(for_floats(coordinate[part] > centre), beyond, own.stretch - beyond));
    const Floats stretch =
        hn::ZeroIfNegative(hn::NegMulAdd(own_stretch, splat(per_ln2), hn::BitCast(FloatTag(), price_bits[part])));
    const Floats total = hn::MulAdd(stretch, to_float(volume), own.cost[part]);
    const auto goes_nowhere = hn::AndNot(staying, site[part] == centre - radius);
    store(hn::IfThenElse(for_floats(goes_nowhere), splat(HUGE_VALF), total), cost + part * lanes());
  }
}

float pull_at(const Level& level, const Place* place, Node node, Ticks coordinate) {
  const auto radius = static_cast<float>(level.radii[node]);
  float pull = 0;
  for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
    const auto offset = static_cast<float>(place[level.targets[arc]].centre - coordinate);
    const float length = std::abs(offset) + radius;
    pull += level.weights[arc] * offset / (std::max(std::abs(offset), 1.0F) * length);
  }
  return pull / radius;
}

}  // namespace

/// Works in batches, a stage at a time, so that the cache misses of many nodes overlap.
double choose_moves(const FarSweep& sweep, std::span<const Node> nodes, const Place* place, Moves& moves,
                    Updates<Place>& updates) {
  constexpr std::size_t batch_size = 16;
  std::array<Candidates, batch_size> candidates;
  Upcoming upcoming(list_rows(sweep.level, nodes, sweep.rows.local()), place);
  double gain = 0;
  for (std::size_t first = 0; first < nodes.size(); first += batch_size) {
    const std::span<const Node> batch = nodes.subspan(first, std::min(batch_size, nodes.size() - first));
    std::size_t arcs = 0;
    for (const Node node : batch) arcs += sweep.level.degree(node);
    upcoming.start_batch(arcs);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      prefetch_ahead(sweep, place, nodes.subspan(first + i));
      draw_sites(sweep, place, batch[i], candidates[i]);
    }
    for (std::size_t i = 0; i < batch.size(); ++i) look_up_sites(sweep, place[batch[i]], candidates[i]);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const Node node = batch[i];
      alignas(64) std::array<float, row_lanes> cost;
      score_sites(sweep, place, node, candidates[i], upcoming.take(sweep.level.degree(node)), cost.data());
      const std::size_t best = lowest_lane(cost.data());
      if (!(cost[0] - cost[best] > least_gain * sweep.incidence[node].strength)) continue;
      const Place site{candidates[i].coordinate(best),
                       sweep.table.site_of(static_cast<Node>(candidates[i].entry[best]))};
      moves.go(node, site.rank, pull_at(sweep.level, place, node, site.centre));
      updates.emplace_back(node, site);
      gain += cost[0] - cost[best];
    }
  }
  return gain;
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mloga {

HWY_EXPORT(choose_moves);

double choose_far_moves(const FarSweep& sweep, std::span<const Node> nodes, std::span<const Place> place, Moves& moves,
                        Updates<Place>& updates) {
  return HWY_DYNAMIC_DISPATCH(choose_moves)(sweep, nodes, place.data(), moves, updates);
}

namespace {

/// A greater hub stays. It would be the longest task of its class, and its neighbours have gathered round it already.
constexpr std::size_t most_edges_to_move = 1024;
/// Below that of any edge, so that a node without edges has a finite priority.
constexpr float least_stiffness = 0x1p-32F;

Moves choose_all_moves(const Level& level, const Colouring& colouring, Layout& layout, const FarOptions& options,
                       Random random) {
  Array<Incidence> incidence(level.nodes());
  const StretchTable table = price_sites(level, layout, incidence);
  const Jumps jumps(table, level.nodes() / 4.0, options.skew, random.fork(0));
  const FarSweep sweep{level, incidence, table, jumps, random.fork(1)};
  const Shortlist shortlist(level.offsets, options.shortlist, random.fork(2), [&](std::size_t node) {
    return table.removal_gain[layout.place[node].rank] / (incidence[node].stiffness + least_stiffness);
  });
  Moves moves(level.nodes());
  const auto takes_part = tabulate<std::uint8_t>(level.nodes(), [&](std::size_t node) {
    moves.stay(static_cast<Node>(node), layout.place[node].rank);
    return level.degree(node) <= most_edges_to_move && shortlist.takes_part(node);
  });
  colouring.sweep(layout.place, [&](std::span<const Node> nodes, Updates<Place>& updates) {
    auto movers = items_that<Node>({0, nodes.size()}, [&](std::size_t i) { return takes_part[nodes[i]]; });
    for (Node& mover : movers) mover = nodes[mover];
    choose_far_moves(sweep, movers, layout.place, moves, updates);
  });
  return moves;
}

}  // namespace

void sweep_far_moves(const Level& level, const Colouring& colouring, Layout& layout, const FarOptions& options,
                     Random random) {
  const Moves moves = choose_all_moves(level, colouring, layout, options, random);
  layout = lay_out(level, moves.order());
}

}  // namespace mloga
#endif
