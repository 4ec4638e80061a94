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

/// Calls body(tag, stride) with the widest vectors that divide the stride. The usual stride is passed as a constant.
template <class Body>
void with_lanes(std::size_t stride, const Body& body) {
  if (stride == 4) return body(hn::CappedTag<float, 4>(), std::integral_constant<std::size_t, 4>());
  if (stride % 8 == 0) return body(hn::CappedTag<float, 8>(), stride);
  body(hn::CappedTag<float, 4>(), stride);
}

template <class Tag, class Stride, class Weights>
void relax_lanes(Tag tag, Stride stride, Weights weights, const Level& level, const TestVectors& from, float omega,
                 Range range, float* to) {
  const ArcIndex* offsets = level.offsets.data();
  const Node* targets = level.targets.data();
  const Node* ahead = level.targets_ahead(range);
  for (std::size_t lane = 0; lane < stride; lane += hn::Lanes(tag)) {
    const float* values = from.values.data() + lane;
    for (std::size_t node = range.begin; node < range.end; ++node) {
      auto sum = hn::Zero(tag);
      float total = 0;
      for (ArcIndex arc = offsets[node], end = offsets[node + 1]; arc < end; ++arc) {
        prefetch(values + ahead[arc] * stride);
        sum = hn::MulAdd(hn::Set(tag, weights[arc]), hn::LoadU(tag, values + targets[arc] * stride), sum);
        total += weights[arc];
      }
      const auto kept = hn::LoadU(tag, values + node * stride) * hn::Set(tag, 1 - omega);
      hn::StoreU(hn::MulAdd(sum, hn::Set(tag, total > 0 ? omega / total : 0), kept), tag, to + node * stride + lane);
    }
  }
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

void relax_rows(const Level& level, const TestVectors& from, float omega, Range range, float* to) {
  level.weights.specialise([&](auto weights) {
    with_lanes(from.stride,
               [&](auto tag, auto stride) { relax_lanes(tag, stride, weights, level, from, omega, range, to); });
  });
}

void couple_edges(const TestVectors& vectors, std::span<const Edge> edges, float* coupling) {
  with_lanes(vectors.stride, [&](auto tag, auto stride) { couple_lanes(tag, stride, vectors, edges, coupling); });
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mloga {

HWY_EXPORT(relax_rows);
HWY_EXPORT(couple_edges);

TestVectors random_test_vectors(std::size_t nodes, std::size_t count, Random random) {
  const std::size_t stride = (count + 3) / 4 * 4;
  Array<float> values(nodes * stride);
  for_each_chunk(Chunks(nodes), [&, random](Range range) {
    for (std::size_t first = 0; first < stride; first += 4) {
      std::array<float, 4> scale;
      for (std::size_t i = 0; i < 4; ++i) scale[i] = first + i < count ? 0x1p-16F : 0;
      for (std::size_t entry = range.begin * stride + first; entry < range.end * stride; entry += stride) {
        const auto draws = std::bit_cast<std::array<std::int16_t, 4>>(random.bits(entry));
        for (std::size_t i = 0; i < 4; ++i) values[entry + i] = static_cast<float>(draws[i]) * scale[i];
      }
    }
  });
  return {count, stride, std::move(values)};
}

void relax_test_vectors(const Level& level, const JorOptions& options, TestVectors& vectors) {
  Array<float> next(vectors.values.size());
  for (int iteration = 0; iteration < options.iterations; ++iteration) {
    for_each_chunk(level.chunks(), [&](Range range) {
      HWY_DYNAMIC_DISPATCH(relax_rows)(level, vectors, options.omega, range, next.data());
    });
    vectors.values.swap(next);
  }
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
