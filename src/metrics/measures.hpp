// The two objectives, measured exactly on the input graph, with node u at position[u]. No positions mean the input
// order.
#pragma once

#include <span>

#include "graph/digraph.hpp"

namespace mloga {

/// Throws std::invalid_argument if the volumes differ so much that the small ones would vanish from the line.
void require_measurable(std::span<const double> volumes);

/// The weighted mean of log2 of the distance between the centres of an arc's ends, loops left out. No `volumes`
/// means that all are 1.
double beta(const Digraph& graph, std::span<const double> volumes, std::span<const Node> position);

/// The mean of log2 of the differences between consecutive entries of the sorted lists.
double log_gap(const Adjacency& lists, std::span<const Node> position = {});

struct PlainMeasures {
  double beta;  ///< with no weights or volumes
  double log_gap;
  std::uint64_t loops;
};

/// Of the input order, in one pass.
PlainMeasures plain_measures(const Adjacency& lists);

}  // namespace mloga
