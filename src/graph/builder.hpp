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

std::uint64_t count_edges(std::span<const EdgeBlock> blocks);

/// Empties the blocks into one.
EdgeBlock joined(std::span<EdgeBlock> blocks);

/// Arcs are sorted in bands of 2^band_shift() consecutive nodes, which fit in cache unless that would make too many.
int band_shift(std::size_t nodes, std::uint64_t arcs);

/// Adds up the weights of repeats in the order given, so the two arcs of an undirected edge weigh exactly the same.
/// Frees the blocks as it goes: the peak is 16 bytes for each arc listed, or 24 with weights.
Digraph build_digraph(std::size_t nodes, std::vector<EdgeBlock> blocks, Direction direction);

}  // namespace mloga
