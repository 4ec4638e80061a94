// Seeded test graphs. All are undirected and have no loops or repeats.
#pragma once

#include <cstdint>

#include "mloga/graph.hpp"

namespace mloga {

enum class GraphKind {
  grid,         ///< a square lattice, filled row by row
  rmat,         ///< skewed degrees and little structure, with the Graph 500 parameters
  communities,  ///< groups within groups, with most edges in the smallest
};

struct GenerateOptions {
  GraphKind kind = GraphKind::communities;
  std::uint64_t nodes = 100'000;
  /// Arcs drawn for each node, both directions counted. Repeats are merged, so somewhat fewer remain. Not for a grid.
  double degree = 16;
  std::uint64_t seed = 1;
  /// Gives the nodes random numbers, which hides the structure.
  bool shuffle = false;
  Execution execution = {};
};

Graph generate(const GenerateOptions& options);

}  // namespace mloga
