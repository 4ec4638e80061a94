// A segment of the order is copied into arrays by position, so that the places within a node's reach are consecutive
// vector lanes. Each position keeps its tight edges as (coordinate of the other end, weight), without node ids: a move
// shifts an interval of the line, and the same shift applied to the stored coordinates keeps them true.
#include "refinement/distance/node_by_node.hpp"

#include <cmath>

#include "refinement/line/segments.hpp"
#include "refinement/line/stretch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "refinement/distance/node_by_node.cpp"
#include <hwy/foreach_target.h>

#include "runtime/base/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {
namespace {

constexpr std::size_t edge_slots = 16;
constexpr std::size_t max_window = 2 * NodeByNodeOptions::max_reach + row_lanes;

struct TightEdge {
  Ticks end;
  float weight;
};

template <Metric metric>
class Segment {
 public:
  Segment(const Level& level, const Layout& layout, Range ranks, std::size_t reach, SegmentScratch& scratch)
      : reach_(reach),
        horizon_(2 * reach + 2),
        first_(reach + horizon_ + row_lanes),
        last_(first_ + ranks.size()),
        stride_((last_ + first_ + 2 * row_lanes) | row_lanes),
        node_(stride_),
        centre_(stride_, 0),
        radius_(stride_, 1),
        force_(stride_, 0.0F),
        count_(stride_, 0),
        home_(stride_, 0),
        settled_(stride_, 0),
        ends_(at_least(scratch.ends, edge_slots * stride_)),
        weights_(at_least(scratch.weights, edge_slots * stride_)) {
    std::vector<TightEdge> tight(2 * horizon_ + 2);
    const std::span<const Node> nodes = std::span(layout.order).subspan(ranks.begin, ranks.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i + 12 < nodes.size()) {
        prefetch(&level.offsets[nodes[i + 12]]);
        level.prefetch_row(nodes[i + 6]);
        for (const Node neighbour : level.row(nodes[i + 2])) prefetch(&layout.place[neighbour]);
      }
      load_node(level, layout, nodes[i], first_ + i, tight);
    }
  }

  double pass() {
    double gain = 0;
    for (std::size_t i = first_; i < last_; ++i) {
      if (settled_[i] == 0) gain += improve(i);
    }
    return gain;
  }

  std::span<const Node> order() const { return std::span(node_).subspan(first_, last_ - first_); }

 private:
  /// The fall in an edge's cost for each tick that a node moves to the right.
  static float force_of(float offset, float weight) {
    if constexpr (metric == Metric::linear) return std::copysign(weight, offset);
    return per_ln2 * weight / offset;
  }

  static Floats cost_of(Floats length) { return metric == Metric::linear ? length : fast_log2(length); }

  static Floats cost_of_growth(Floats length, Floats growth) {
    return metric == Metric::linear ? growth : fast_log2(splat(1.0F) + growth / length);
  }

  void load_node(const Level& level, const Layout& layout, Node node, std::size_t i, std::vector<TightEdge>& tight) {
    const Place here = layout.place[node];
    const auto weights = level.weights.view();
    const auto horizon = static_cast<Node>(horizon_);
    std::size_t count = 0;
    float force = 0;
    for (ArcIndex arc = level.offsets[node], end = level.offsets[node + 1]; arc < end; ++arc) {
      const Place there = layout.place[level.targets[arc]];
      const bool is_tight = there.rank - here.rank + horizon <= 2 * horizon;
      tight[count] = {there.centre, weights[arc]};
      count += static_cast<std::size_t>(is_tight);
      force += static_cast<float>(!is_tight) * force_of(static_cast<float>(there.centre - here.centre), weights[arc]);
    }
    const auto offset = [&](const TightEdge& edge) { return static_cast<float>(edge.end - here.centre); };
    if (count > edge_slots) {
      std::nth_element(tight.data(), tight.data() + edge_slots, tight.data() + count,
                       [&](const TightEdge& a, const TightEdge& b) {
                         return a.weight * offset(b) * offset(b) > b.weight * offset(a) * offset(a);
                       });
      for (; count > edge_slots; --count) force += force_of(offset(tight[count - 1]), tight[count - 1].weight);
    }
    for (; cleared_slots_ < count; ++cleared_slots_) {
      std::fill_n(&ends_[cleared_slots_ * stride_], stride_, 0);
      std::fill_n(&weights_[cleared_slots_ * stride_], stride_, 0.0F);
    }
    for (std::size_t slot = 0; slot < count; ++slot) {
      ends_[slot * stride_ + i] = tight[slot].end;
      weights_[slot * stride_ + i] = tight[slot].weight;
    }
    node_[i] = node;
    home_[i] = static_cast<std::int32_t>(i);
    centre_[i] = here.centre;
    radius_[i] = level.radii[node];
    force_[i] = force;
    count_[i] = static_cast<std::int32_t>(count);
  }

  static std::size_t most_edges(const std::int32_t* counts) {
    return static_cast<std::size_t>(hn::GetLane(hn::MaxOfLanes(IntTag(), load(counts))));
  }

  /// For the positions from `from` on: `own` is what the edges of the node at `i` cost just beyond that position, and
  /// `passing` is the change in the other edges' cost when the node hops over that position from left to right.
  HWY_INLINE void price_lanes(std::size_t i, std::size_t from, float* own, float* passing) const {
    const Ints centre = splat(centre_[i]);
    const Ints radius = splat(radius_[i]);
    const Ints volume = radius + radius;
    const auto without_node = [&](Ints x) HWY_ATTR { return x - hn::IfThenElseZero(x > centre, volume); };
    const Ints there = without_node(load(&centre_[from]));
    const Ints their_radius = load(&radius_[from]);

    Floats change = load(&force_[from]) * to_float(volume);
    for (std::size_t slot = 0, slots = most_edges(&count_[from]); slot < slots; ++slot) {
      const Ints end = load(&ends_[slot * stride_ + from]);
      const Floats offset = to_float(without_node(end) - there);
      const Floats weight = hn::IfThenZeroElse(for_floats(end == centre), load(&weights_[slot * stride_ + from]));
      const Floats growth = cost_of_growth(hn::Max(hn::Abs(offset), to_float(their_radius)), to_float(volume));
      change = hn::MulAdd(hn::CopySignToAbs(weight, offset), growth, change);
    }
    // A node that has been pushed as far from home as its force is good for cannot be passed again.
    const Ints drift = lane_numbers() + splat(static_cast<std::int32_t>(from)) - load(&home_[from]);
    const Ints outward = hn::IfThenElse(load(&centre_[from]) > centre, hn::Neg(drift), drift);
    const Floats wall = hn::CopySignToAbs(splat(1e37F), to_float(load(&centre_[from]) - centre));
    store(hn::IfThenElse(for_floats(outward < splat(static_cast<std::int32_t>(reach_))), change, wall), passing);

    const Ints site = hn::IfThenElse(load(&centre_[from]) > centre, there + their_radius, there - their_radius);
    Floats cost = to_float(site + radius - centre) * splat(-force_[i]);
    for (std::size_t slot = 0; slot < static_cast<std::size_t>(count_[i]); ++slot) {
      const Ints end = splat(ends_[slot * stride_ + i]);
      const Floats length = to_float(hn::Abs(without_node(end) - site) + radius);
      cost = hn::MulAdd(splat(weights_[slot * stride_ + i]), cost_of(length), cost);
    }
    store(cost, own);
  }

  float improve(std::size_t i) {
    alignas(64) std::array<float, max_window> own;
    alignas(64) std::array<float, max_window> passing;
    const std::size_t start = i - reach_;
    for (std::size_t lane = 0; lane <= 2 * reach_; lane += lanes()) {
      price_lanes(i, start + lane, &own[lane], &passing[lane]);
    }
    const float staying = own[reach_];
    const float must_beat = staying - 1e-5F * std::abs(staying);  // more than rounding could account for
    const auto home = static_cast<std::size_t>(home_[i]);
    const Range allowed{std::max(first_, home - reach_), std::min(last_, home + reach_ + 1)};
    std::array<float, max_window> total;
    float lowest = must_beat;
    float right = 0;
    float left = 0;
    for (std::size_t step = 1; step <= reach_; ++step) {
      right += passing[reach_ + step];
      left -= passing[reach_ - step];
      total[reach_ + step] = i + step < allowed.end ? own[reach_ + step] + right : HUGE_VALF;
      total[reach_ - step] = i - step >= allowed.begin ? own[reach_ - step] + left : HUGE_VALF;
      lowest = std::min(lowest, std::min(total[reach_ + step], total[reach_ - step]));
    }
    settled_[i] = 1;
    if (!(lowest < must_beat)) return 0;
    total[reach_] = HUGE_VALF;
    move(i, start + static_cast<std::size_t>(std::find(total.data(), &total[2 * reach_], lowest) - total.data()));
    return staying - lowest;
  }

  template <class T>
  static HWY_INLINE void rotate(T* values, std::size_t from, std::size_t to) {
    const hn::Rebind<T, FloatTag> tag;
    const T moved = values[from];
    if (from < to) {
      for (std::size_t i = from; i < to; i += lanes()) {
        hn::BlendedStore(hn::LoadU(tag, values + i + 1), hn::FirstN(tag, to - i), tag, values + i);
      }
    } else {
      for (std::size_t left = from - to; left > 0; left -= std::min(left, lanes())) {
        const std::size_t i = to + left - std::min(left, lanes());
        hn::BlendedStore(hn::LoadU(tag, values + i), hn::FirstN(tag, left), tag, values + i + 1);
      }
    }
    values[to] = moved;
  }

  void move(std::size_t from, std::size_t to) {
    const std::size_t low = std::min(from, to);
    const std::size_t high = std::max(from, to);
    const Ticks direction = from < to ? 1 : -1;
    const Ints old_centre = splat(centre_[from]);
    const Ints new_centre = splat(centre_[to] + direction * (radius_[to] - radius_[from]));
    const Ints shift = splat(-2 * direction * radius_[from]);
    const Ints after = splat(centre_[low] - 1);
    const Ints before = splat(centre_[high] + 1);
    const auto follow = [&](Ticks* coordinates) HWY_ATTR {
      const Ints x = load(coordinates);
      const Ints shifted = x + hn::IfThenElseZero(hn::And(x > after, x < before), shift);
      store(hn::IfThenElse(x == old_centre, new_centre, shifted), coordinates);
    };
    for (std::size_t i = low - horizon_; i <= high + horizon_; i += lanes()) {
      follow(&centre_[i]);
      for (std::size_t slot = 0, slots = most_edges(&count_[i]); slot < slots; ++slot) {
        follow(&ends_[slot * stride_ + i]);
      }
    }

    const auto slots = static_cast<std::size_t>(*std::max_element(&count_[low], &count_[high + 1]));
    for (std::size_t slot = 0; slot < slots; ++slot) {
      rotate(&ends_[slot * stride_], from, to);
      rotate(&weights_[slot * stride_], from, to);
    }
    rotate(node_.data(), from, to);
    rotate(centre_.data(), from, to);
    rotate(radius_.data(), from, to);
    rotate(force_.data(), from, to);
    rotate(count_.data(), from, to);
    rotate(home_.data(), from, to);
    std::fill(&settled_[low - 2], &settled_[high + 3], 0);
    settled_[to] = 1;
  }

  std::size_t reach_;
  std::size_t horizon_;  ///< an edge is tight up to this many places
  std::size_t first_;    ///< positions outside [first_, last_) are padding without edges
  std::size_t last_;
  std::size_t stride_;
  std::vector<Node> node_;
  std::vector<Ticks> centre_;
  std::vector<Ticks> radius_;
  std::vector<float> force_;  ///< of the edges that are not tight
  std::vector<std::int32_t> count_;
  std::vector<std::int32_t> home_;  ///< the position at which `force_` was found
  std::vector<std::uint8_t> settled_;
  std::span<Ticks> ends_;  ///< slot by slot, and within a slot by position
  std::span<float> weights_;
  std::size_t cleared_slots_ = 0;  ///< no position has more edges
};

template <Metric metric>
double improve_with(const Level& level, Layout& layout, const NodeByNodeOptions& options, Range ranks,
                    SegmentScratch& scratch) {
  Segment<metric> segment(level, layout, ranks, static_cast<std::size_t>(options.reach), scratch);
  double gain = 0;
  for (int pass = 0; pass < options.passes; ++pass) gain += segment.pass();
  std::copy(segment.order().begin(), segment.order().end(), layout.order.data() + ranks.begin);
  return gain;
}

}  // namespace

double improve_segment(const Level& level, Layout& layout, const NodeByNodeOptions& options, Range ranks,
                       SegmentScratch& scratch) {
  if (options.metric == Metric::linear) return improve_with<Metric::linear>(level, layout, options, ranks, scratch);
  return improve_with<Metric::logarithmic>(level, layout, options, ranks, scratch);
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mloga {

HWY_EXPORT(improve_segment);

double node_by_node(const Level& level, Layout& layout, const NodeByNodeOptions& options, Random random) {
  if (options.reach == 0) return 0;
  PerThread<SegmentScratch> scratch;
  return improve_segments(level, layout, random, [&](Range ranks) {
    return HWY_DYNAMIC_DISPATCH(improve_segment)(level, layout, options, ranks, scratch.local());
  });
}

}  // namespace mloga
#endif
