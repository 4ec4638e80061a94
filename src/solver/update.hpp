// A first order for a graph that has changed, from the order of its earlier version.
#pragma once

#include "solver/repeat_cycle.hpp"

namespace mloga {

/// Takes positions, or `new_node`, and returns the nodes in order. Those that had a place keep their
/// order, and a new one goes beside the neighbour that suits it best, or last if no path leads to one that has a place.
Array<Node> place_new_nodes(const Level& level, std::span<const Node> earlier);
/// The same without weights, for a caller who has no need of the whole undirected graph.
Array<Node> place_new_nodes(const Adjacency& lists, std::span<const Node> earlier);

/// The fewer neighbours nodes have, the more often a new one joins stretches of the order that lay apart. Moves of
/// single nodes cannot mend that, so a sparse graph gets coarse cycles. Most of its order is sound, so runs may be
/// long.
CycleOptions mending_cycle(const Settings& settings, Node nodes, ArcIndex arcs, int least_coarse_cycles = 0);

}  // namespace mloga
