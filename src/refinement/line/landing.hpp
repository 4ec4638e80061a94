// Turning "next to that node" into an order, when many nodes ask for the same spot.
#pragma once

#include <bit>
#include <cmath>

#include "refinement/line/layout.hpp"

namespace mloga {

/// Where each node wants to be, among spots numbered along the line.
class Landings {
 public:
  Landings(const Level& level, Metric metric);

  /// The node holds the spot, and others gather round it.
  void hold(Node node, Node spot);
  /// The node is tied to the spot's holder by `weight`, and its other edges pull it to the right with force `pull`.
  void join(Node node, Node spot, float weight, float pull);

  /// The force to the right of an edge whose other end is `offset` away, and which will be at least `least` long.
  float pull_of(float weight, Ticks offset, float least) const {
    // In bits, or the compiler would branch on the sign.
    const auto size = std::bit_cast<std::int32_t>(
        weight / (metric_ == Metric::linear ? 1 : std::max(std::abs(static_cast<float>(offset)), least)));
    return std::bit_cast<float>((size | (offset & INT32_MIN)) & -static_cast<std::int32_t>(offset != 0));
  }

  /// The highest weight per volume goes nearest the holder, each node on the side that costs it less. Needs hold() or
  /// join() for every node.
  Array<Node> order(std::size_t spots) const;

 private:
  void line_up(std::span<Node> group, std::vector<Node>& right) const;

  const Level& level_;
  Metric metric_;
  Array<Node> spot_;
  Array<float> looseness_;  ///< volume per weight
  Array<float> pull_;       ///< per weight
};

}  // namespace mloga
