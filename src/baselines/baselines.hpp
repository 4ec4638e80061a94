// The orderings that the multiscale solver competes with. Each returns the nodes in order.
#pragma once

#include "levels/level.hpp"
#include "runtime/base/random.hpp"
#include "runtime/tasks/context.hpp"

namespace mloga {

/// By the least hash among a node's successors, and with two shingles, ties by a second one (Chierichetti et al., "On
/// compressing social networks").
Array<Node> shingle_order(const Adjacency& graph, int shingles, Random random);

struct Traversal {
  Array<Node> order;
  Array<ArcIndex> component_starts;  ///< in `order`, and then its end
};

/// Breadth first, each component from its lowest node.
Traversal breadth_first(const Level& graph);
/// From a far end of each component, with each node's new neighbours by rising degree, and the whole reversed.
Array<Node> reverse_cuthill_mckee(const Level& graph);

/// Boldi, Rosa, Santini and Vigna, "Layered label propagation".
Array<Node> layered_label_propagation(Level graph, Random random, Context& context);

/// Dhulipala et al., "Compressing graphs and indexes with recursive graph bisection", started from the order `start`.
Array<Node> recursive_bisection(const Adjacency& graph, std::span<const Node> start, Context& context);

struct SpectralOrder {
  Array<Node> order;
  bool converged;
};

/// Each component by its Fiedler vector. The work is bounded, and so the vectors of large components may be rough.
SpectralOrder spectral_order(Level graph, Random random, Context& context);

/// The paper's MinLA+N-N: the V-cycle on linear cost, then node-by-node minimisation of the logarithmic cost.
Array<Node> minimum_linear_arrangement(Level graph, Random random, Context& context);

}  // namespace mloga
