// A first order for a graph that has changed, from the order of its earlier version.
#pragma once

#include "graph/level.hpp"

namespace mloga {

/// Takes positions without gaps, or `new_node`, and returns the nodes in order. Those that had a place keep their
/// order, and a new one goes beside the neighbour that suits it best, or last if no path leads to one that has a place.
Array<Node> place_new_nodes(const Level& level, std::span<const Node> earlier);

/// Where nodes have so few neighbours, a new one joins stretches of the order that lay apart. Moves of single nodes
/// cannot mend that, so an update then runs a repeat cycle.
template <class Lists>
bool is_sparse(const Lists& lists) {
  return lists.arcs() < 6 * ArcIndex{lists.nodes()};
}

}  // namespace mloga
