// An order of a level's nodes, with their coordinates on the line.
#pragma once

#include "levels/level.hpp"

namespace mloga {

struct Place {
  Ticks centre;
  Node rank;
};

struct Layout {
  Array<Node> order;   ///< nodes by rank
  Array<Place> place;  ///< by node
};

/// Legalisation: puts the nodes side by side in this order, each taking up its volume.
Layout lay_out(const Level& level, Array<Node> order);

inline Layout copy_of(const Layout& layout) { return {copy_of(layout.order), copy_of(layout.place)}; }

/// What an edge of a given length costs. The linear metric serves the minimum linear arrangement baseline.
enum class Metric { logarithmic, linear };

/// The sum over the edges of weight x cost of length, with lengths in ticks.
double layout_cost(const Level& level, const Layout& layout, Metric metric = Metric::logarithmic);

}  // namespace mloga
