// Sorts loose arcs into a CSR graph, in parallel.
#pragma once

#include <vector>

#include "graph/digraph.hpp"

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

/// Adds up the weights of repeats. Frees the blocks as it goes: the peak is 16 bytes an arc, or 24 with weights.
Digraph build_digraph(std::size_t nodes, std::vector<EdgeBlock> blocks, Direction direction);

}  // namespace mloga
