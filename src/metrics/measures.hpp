// The two objectives, measured exactly on the input graph, with node u at position[u]. No positions mean the input
// order.
#pragma once

#include <span>

#include "graph/sampling.hpp"
#include "graph/stored_graph.hpp"
#include "mloga/score.hpp"

namespace mloga {

/// Throws std::invalid_argument if the volumes differ so much that the small ones would vanish from the line.
void require_measurable(std::span<const double> volumes);

/// The weighted mean of log2 of the distance between the centres of an arc's ends, loops left out. No `volumes`
/// means that all are 1.
double beta(const Digraph& graph, std::span<const double> volumes, std::span<const Node> position);
double beta(const Graph& graph, std::span<const Node> position);

/// Whether it has no volumes, and no weights but a few repeats.
inline bool is_plain(const Graph& graph) { return graph.stored().weights().empty() && graph.volumes().empty(); }

/// The beta of a graph that has this score but for these repeats.
double with_repeats(const Score& plain, std::span<const Repeat> repeats, std::span<const Node> position);

/// The sums of log2 of the arcs' lengths and of the gaps, from a sample, with no weights or volumes.
Estimate estimated_log_lengths(const Renumbered& lists);
Estimate estimated_log_gaps(const Renumbered& lists);

/// The mean of log2 of the differences between consecutive entries of the sorted lists.
double log_gap(const Adjacency& lists, std::span<const Node> position = {});

/// All three measures in one pass, with no weights or volumes.
Score plain_score(const Renumbered& lists, const BvOptions& options);

}  // namespace mloga
