// Algebraic distance: random vectors are smoothed by Jacobi over-relaxation, and an edge whose ends have come to
// agree in all of them is strong.
#pragma once

#include "levels/level.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

struct JorOptions {
  int vectors = 5;
  int iterations = 20;
  float omega = 0.5F;
  /// More values than this are read rounded to 16 bits. It is 12 MiB, about what a shared last-level cache keeps.
  std::size_t most_cached_values = std::size_t{3} << 20;
};

/// Stored side by side for each node, so that one pass over the arcs relaxes all of them in vector lanes.
struct TestVectors {
  std::size_t count;
  std::size_t stride;  ///< count rounded up to a multiple of 4; the padding is 0
  Array<float> values;
};

/// They start uniform in [-1/2, 1/2). If they outgrow the cache and there are few iterations, each iteration reads the
/// last one's values rounded to 16 bits.
TestVectors test_vectors(const Level& level, const JorOptions& options, Random random);

/// For each edge, the inverse geometric mean of the vectors' differences across it, to within 7%. On the calling
/// thread.
void couple(const TestVectors& vectors, std::span<const Edge> edges, std::span<float> coupling);

/// The same for all the arcs of a level.
Array<float> couplings(const Level& level, const TestVectors& vectors);

}  // namespace mloga
