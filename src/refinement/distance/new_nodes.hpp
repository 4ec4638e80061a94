// A first order for a graph that has changed, from the order of its earlier version.
#pragma once

#include "levels/level.hpp"

namespace mloga {

/// Takes positions, or `new_node`, and returns the nodes in order. Those that had a place keep their
/// order, and a new one goes beside the neighbour that suits it best, or last if no path leads to one that has a place.
Array<Node> place_new_nodes(const Adjacency& lists, std::span<const Node> earlier);

}  // namespace mloga
