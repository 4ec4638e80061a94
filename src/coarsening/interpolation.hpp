// The interpolation matrix P: how each fine node is shared out among the aggregates.
#pragma once

#include <cstdint>
#include <span>

#include "coarsening/algebraic_distance.hpp"

namespace mloga {

/// `order` entries for each fine node, the strongest first. Unused entries hold no_node, and so do all entries of a
/// node that is left out of the coarse level because it has no edges.
struct Interpolation {
  std::size_t order = 1;
  Node aggregates = 0;
  Array<Node> aggregate;
  Column<float> share;  ///< a node's entries add up to 1
};

/// Seeds are numbered in node order, and each other node joins up to `order` of the seeds beside it, sharing itself
/// by weight. It prefers strong edges to seeds that will not grow large: weight x coupling / sqrt(future volume).
Interpolation interpolate(const Level& level, std::span<const std::uint8_t> is_seed, const TestVectors& vectors,
                          std::span<const float> future_volume, std::size_t order);

inline constexpr std::size_t max_interpolation_order = 8;

}  // namespace mloga
