// Measuring an order.
#pragma once

#include <cstdint>
#include <span>

#include "mloga/graph.hpp"

namespace mloga {

/// WebGraph's settings, with its defaults.
struct BvOptions {
  int window = 7;          ///< earlier lists that a list may copy from, 0 to 4096
  int max_references = 3;  ///< longest chain of copies; -1 for no limit
  int min_interval = 4;    ///< shortest run stored as an interval; 0 for no intervals
  int zeta = 3;            ///< parameter of the residuals' code, 1 to 7
};

/// A mean over nothing is 0.
struct Score {
  std::uint64_t nodes = 0;
  std::uint64_t arcs = 0;  ///< distinct, loops included
  std::uint64_t loops = 0;
  double beta = 0;              ///< weighted mean of log2 of the arcs' lengths, loops left out
  double log_gap = 0;           ///< mean of log2 of the differences between consecutive out-neighbours
  double bv_bits_per_link = 0;  ///< size of WebGraph's .graph stream over `arcs`
};

/// Scores the order in which node u is at position[u]. No positions means the input order.
Score score(const Graph& graph, std::span<const Node> position = {}, const BvOptions& bv = {},
            const Execution& execution = {});

}  // namespace mloga
