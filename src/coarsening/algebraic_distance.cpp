#include "coarsening/algebraic_distance.hpp"

#include <array>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "coarsening/algebraic_distance.cpp"
#include <hwy/foreach_target.h>

#include "runtime/base/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {
namespace {

/// Values stay between -1/2 and 1/2, so this many steps fit 16 bits.
constexpr float rounding_steps = 65'534;

/// Calls body(tag, stride) with the widest vectors that divide the stride. The usual stride is passed as a constant.
template <class Body>
void with_lanes(std::size_t stride, const Body& body) {
  if (stride == 4) return body(hn::CappedTag<float, 4>(), std::integral_constant<std::size_t, 4>());
  if (stride % 8 == 0) return body(hn::CappedTag<float, 8>(), stride);
  body(hn::CappedTag<float, 4>(), stride);
}

/// Relaxes one vector's worth of lanes. values_of(node, later) gives a node's, and may prefetch those of a later one.
template <class Tag, class Stride, class ValuesOf>
HWY_INLINE void relax_lanes(Tag tag, Stride stride, const Level& level, const ValuesOf& values_of, float omega,
                            Range range, float* to) {
  const ArcIndex* offsets = level.offsets.data();
  const Node* targets = level.targets.data();
  const Node* ahead = level.targets_ahead(range);
  level.weights.specialise([&](auto weights) HWY_ATTR {
    for (std::size_t node = range.begin; node < range.end; ++node) {
      auto sum = hn::Zero(tag);
      float total = 0;
      for (ArcIndex arc = offsets[node], end = offsets[node + 1]; arc < end; ++arc) {
        sum = hn::MulAdd(hn::Set(tag, weights[arc]), values_of(targets[arc], ahead[arc]), sum);
        total += weights[arc];
      }
      const auto kept = values_of(node, node) * hn::Set(tag, 1 - omega);
      hn::StoreU(hn::MulAdd(sum, hn::Set(tag, total > 0 ? omega / total : 0), kept), tag, to + node * stride);
    }
  });
}

/// A float's bits are nearly its logarithm, so the mean of the bits is nearly the geometric mean.
template <class Tag, class Stride>
void couple_lanes(Tag tag, Stride stride, const TestVectors& vectors, std::span<const Edge> edges, float* coupling) {
  const hn::RebindToSigned<Tag> bits_tag;
  constexpr float least_difference = 0x1p-30F;
  constexpr int headroom = 6;  // for a sum of up to 64 lanes
  constexpr std::int32_t bits_of_one = 0x3f800000;
  const auto padding =
      static_cast<std::int32_t>(stride - vectors.count) * (std::bit_cast<std::int32_t>(least_difference) >> headroom);
  const float to_mean = (1 << headroom) / static_cast<float>(vectors.count);
  const float* values = vectors.values.data();
  for (std::size_t i = 0; i < edges.size(); ++i) {
    prefetch(values + edges[std::min(i + 32, edges.size() - 1)].target * stride);
    auto sum = hn::Zero(bits_tag);
    for (std::size_t lane = 0; lane < stride; lane += hn::Lanes(tag)) {
      const auto difference = hn::AbsDiff(hn::LoadU(tag, values + edges[i].source * stride + lane),
                                          hn::LoadU(tag, values + edges[i].target * stride + lane));
      sum += hn::ShiftRight<headroom>(hn::BitCast(bits_tag, hn::Max(difference, hn::Set(tag, least_difference))));
    }
    const float mean = static_cast<float>(hn::GetLane(hn::SumOfLanes(bits_tag, sum)) - padding) * to_mean;
    coupling[i] = std::bit_cast<float>(2 * bits_of_one - static_cast<std::int32_t>(mean));
  }
}

}  // namespace

/// The first iteration. Drawing a neighbour's values again is quicker than fetching them from memory.
void relax_draws(const Level& level, Random random, float omega, Range range, TestVectors& to) {
  const hn::CappedTag<float, 4> tag;
  const hn::Rebind<std::int16_t, decltype(tag)> short_tag;
  for (std::size_t lane = 0; lane < to.stride; lane += hn::Lanes(tag)) {
    const auto scale = hn::IfThenElseZero(hn::FirstN(tag, to.count - std::min(lane, to.count)), hn::Set(tag, 0x1p-16F));
    const auto draw = [=, stride = to.stride](std::size_t node, std::size_t /*later*/) HWY_ATTR {
      const auto draws = std::bit_cast<std::array<std::int16_t, 4>>(random.bits(node * stride + lane / 4 * 4));
      const auto own = hn::LoadU(short_tag, &draws[hn::Lanes(tag) == 4 ? 0 : lane % 4]);
      return hn::ConvertTo(tag, hn::PromoteTo(hn::RebindToSigned<decltype(tag)>(), own)) * scale;
    };
    relax_lanes(tag, to.stride, level, draw, omega, range, to.values.data() + lane);
  }
}

template <class Tag>
HWY_INLINE hn::Vec<Tag> load_values(Tag tag, const float* from) {
  return hn::LoadU(tag, from);
}

template <class Tag>
HWY_INLINE hn::Vec<Tag> load_values(Tag tag, const std::int16_t* from) {
  const auto steps = hn::PromoteTo(hn::RebindToSigned<Tag>(), hn::LoadU(hn::Rebind<std::int16_t, Tag>(), from));
  return hn::ConvertTo(tag, steps) * hn::Set(tag, 1 / rounding_steps);
}

template <class Value>
void relax_from(const Level& level, const Value* from, float omega, Range range, TestVectors& to) {
  with_lanes(to.stride, [&](auto tag, auto stride) HWY_ATTR {
    for (std::size_t lane = 0; lane < stride; lane += hn::Lanes(tag)) {
      const auto fetch = [=, values = from + lane](std::size_t node, std::size_t later) HWY_ATTR {
        prefetch(values + later * stride);
        return load_values(tag, values + node * stride);
      };
      relax_lanes(tag, stride, level, fetch, omega, range, to.values.data() + lane);
    }
  });
}

void relax_exact(const Level& level, const float* from, float omega, Range range, TestVectors& to) {
  relax_from(level, from, omega, range, to);
}

void relax_rounded(const Level& level, const std::int16_t* from, float omega, Range range, TestVectors& to) {
  relax_from(level, from, omega, range, to);
}

void round_values(const float* from, Range range, std::int16_t* to) {
  for (std::size_t i = range.begin; i < range.end; ++i) {
    to[i] = static_cast<std::int16_t>(static_cast<int>(from[i] * rounding_steps + 32'768.5F) - 32'768);
  }
}

void couple_edges(const TestVectors& vectors, std::span<const Edge> edges, float* coupling) {
  with_lanes(vectors.stride, [&](auto tag, auto stride) { couple_lanes(tag, stride, vectors, edges, coupling); });
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mloga {

HWY_EXPORT(relax_draws);
HWY_EXPORT(relax_exact);
HWY_EXPORT(relax_rounded);
HWY_EXPORT(round_values);
HWY_EXPORT(couple_edges);

namespace {

/// More iterations would bring the values too close together for 16 bits to tell apart.
constexpr int most_rounded_iterations = 7;

void iterate_exactly(const Level& level, int iterations, float omega, TestVectors& vectors) {
  Array<float> last(vectors.values.size());
  for (int i = 0; i < iterations; ++i) {
    vectors.values.swap(last);
    for_each_chunk(level.chunks(), [&](Range rows) {
      HWY_DYNAMIC_DISPATCH(relax_exact)(level, last.data(), omega, rows, vectors);
    });
  }
}

void iterate_roughly(const Level& level, int iterations, float omega, TestVectors& vectors) {
  Array<std::int16_t> last(vectors.values.size());
  for (int i = 0; i < iterations; ++i) {
    for_each_chunk(Chunks(last.size()), [&](Range range) {
      HWY_DYNAMIC_DISPATCH(round_values)(vectors.values.data(), range, last.data());
    });
    for_each_chunk(level.chunks(), [&](Range rows) {
      HWY_DYNAMIC_DISPATCH(relax_rounded)(level, last.data(), omega, rows, vectors);
    });
  }
}

}  // namespace

TestVectors test_vectors(const Level& level, const JorOptions& options, Random random) {
  const auto count = static_cast<std::size_t>(options.vectors);
  const std::size_t stride = (count + 3) / 4 * 4;
  TestVectors vectors{count, stride, Array<float>(level.nodes() * stride)};
  for_each_chunk(level.chunks(), [&](Range rows) {
    HWY_DYNAMIC_DISPATCH(relax_draws)(level, random, options.iterations > 0 ? options.omega : 0, rows, vectors);
  });
  const bool rounds =
      vectors.values.size() > options.most_cached_values && options.iterations <= most_rounded_iterations;
  (rounds ? iterate_roughly : iterate_exactly)(level, options.iterations - 1, options.omega, vectors);
  return vectors;
}

void couple(const TestVectors& vectors, std::span<const Edge> edges, std::span<float> coupling) {
  HWY_DYNAMIC_DISPATCH(couple_edges)(vectors, edges, coupling.data());
}

Array<float> couplings(const Level& level, const TestVectors& vectors) {
  Array<float> coupling(level.arcs());
  PerThread<Array<Edge>> scratch;
  for_each_chunk(level.chunks(), [&](Range rows) {
    const ArcIndex first = level.offsets[rows.begin];
    const std::span<Edge> edges = at_least(scratch.local(), level.arcs_of(rows));
    for_each_arc(level, rows, [&](Node node, ArcIndex arc) { edges[arc - first] = {node, level.targets[arc]}; });
    couple(vectors, edges, std::span(coupling).subspan(first, edges.size()));
  });
  return coupling;
}

}  // namespace mloga
#endif
