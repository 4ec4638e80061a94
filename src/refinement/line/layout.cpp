#include "refinement/line/layout.hpp"

#include <array>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "refinement/line/layout.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>

#include "runtime/base/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {

/// Each edge is taken at its lower number. Those arcs are picked out first, so that the others cost no cache miss.
double cost_of_rows(const Level& level, const Layout& layout, Metric metric, Range range) {
  std::array<Node, arcs_per_batch> lower;
  std::array<Node, arcs_per_batch> higher;
  std::array<std::int32_t, arcs_per_batch + row_lanes> length;
  std::array<float, arcs_per_batch + row_lanes> weight;
  const Place* place = layout.place.data();
  double total = 0;
  for_each_batch(level, range, [&](std::span<const Node> sources, ArcIndex first) HWY_ATTR {
    const Node* targets = &level.targets[first];
    const auto weights = level.weights.view();
    std::size_t count = 0;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      lower[count] = sources[i];
      higher[count] = targets[i];
      weight[count] = weights[first + i];
      count += sources[i] < targets[i] ? 1 : 0;
    }
    gather(place, higher.data(), count,
           [&](std::size_t i, const Place& there) { length[i] = there.centre - place[lower[i]].centre; });
    std::fill_n(&length[count], row_lanes, 1);
    std::fill_n(&weight[count], row_lanes, 0.0F);
    Floats sum = splat(0.0F);
    for (std::size_t i = 0; i < count; i += lanes()) {
      const Floats ticks = to_float(hn::Abs(load(&length[i])));
      sum = hn::MulAdd(load(&weight[i]), metric == Metric::linear ? ticks : hn::Log2(FloatTag(), ticks), sum);
    }
    total += hn::GetLane(hn::SumOfLanes(FloatTag(), sum));
  });
  return total;
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mloga {

HWY_EXPORT(cost_of_rows);

Layout lay_out(const Level& level, Array<Node> order) {
  Array<Place> place(order.size());
  const auto radii = level.radii.view();
  const auto put = [&](std::size_t rank, Ticks radii_before) {
    place[order[rank]] = {2 * radii_before + radii[order[rank]], static_cast<Node>(rank)};
  };
  if (level.radii.uniform()) {
    for_each_item(Chunks(order.size()), [&](std::size_t rank) { put(rank, static_cast<Ticks>(rank) * radii[0]); });
  } else {
    scan<Ticks>(
        order.size(), [&](std::size_t rank) { return radii[order[rank]]; }, put);
  }
  return {std::move(order), std::move(place)};
}

double layout_cost(const Level& level, const Layout& layout, Metric metric) {
  const std::vector<double> sums = map_chunks(
      level.chunks(), [&](Range rows) { return HWY_DYNAMIC_DISPATCH(cost_of_rows)(level, layout, metric, rows); });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace mloga
#endif
