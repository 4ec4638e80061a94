// Seeds: the nodes that become the centres of the next level's aggregates.
#pragma once

#include <cmath>
#include <cstdint>
#include <span>

#include "levels/level.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

/// A node need not be a seed once seeds hold these shares of its coupling and of its weight.
struct SeedOptions {
  /// A coupling threshold this low counts as none.
  static constexpr float least_threshold = 1e-6F;

  float coupling_threshold = 0.5F;
  float weight_threshold = 0.5F;
  /// Or once they hold this many of its edges' worth of weight, since it then has plenty to choose from.
  float enough_edges = HUGE_VALF;
};

/// How large each node's aggregate could grow: its volume, and a share of each neighbour's by weight.
Array<float> future_volumes(const Level& level);

/// 1 for each seed. Nodes are decided in rounds by falling future volume, each round in parallel and against the
/// seeds of earlier rounds. Every other node that has an edge is next to a seed; a node without edges is no seed.
/// With no `coupling`, weight alone decides.
Array<std::uint8_t> select_seeds(const Level& level, std::span<const float> coupling,
                                 std::span<const float> future_volume, const SeedOptions& options, Random random);

}  // namespace mloga
