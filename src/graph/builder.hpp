// Sorts loose arcs into a CSR graph, in parallel.
#pragma once

#include <vector>

#include "graph/stored_graph.hpp"

namespace mloga {

struct EdgeBlock {
  Array<Edge> edges;
  Array<double> weights;  ///< one for each edge, or none in any block

  /// Gives up spare capacity, which a vector's own shrink_to_fit() need not do.
  void shrink_to_fit() {
    edges = Array<Edge>(edges);
    weights = Array<double>(weights);
  }
};

/// An undirected edge starts at its lower end.
inline Edge in_standard_form(Edge edge, Direction direction) {
  if (direction == Direction::directed) return edge;
  return {std::min(edge.source, edge.target), std::max(edge.source, edge.target)};
}

std::uint64_t count_edges(std::span<const EdgeBlock> blocks);

/// Empties the blocks into one.
EdgeBlock joined(std::span<EdgeBlock> blocks);

/// Adds up the weights of repeats in the order given, so the two arcs of an undirected edge weigh exactly the same.
/// Frees the blocks as it goes, so the peak is little more than they take, or than the graph does.
Digraph build_digraph(std::size_t nodes, std::vector<EdgeBlock> blocks, Direction direction);

/// The same, but a few repeats of unweighted edges are kept aside.
Graph build_graph(std::size_t nodes, std::vector<EdgeBlock> blocks, Direction direction);

}  // namespace mloga
