// One preset's course on a graph without isolated nodes: steps 2 to 5 of docs/method.md.
#pragma once

#include "solver/settings.hpp"

namespace mloga {

/// Both return positions. `own` is the graph's lists if they may be taken on loan, or else null. `common_entries` is
/// the share of their entries that the sorted lists have in common. With `until_stopped`, the last step goes on for as
/// long as the time limit lets it.
Array<Node> run_course(const Graph& graph, Adjacency* own, std::span<const Node> initial, const Options& options,
                       double common_entries, bool until_stopped, Context& context);

/// Mends the order of an earlier version of the graph, without a V-cycle.
Array<Node> run_update(const Graph& graph, Adjacency* own, std::span<const Node> earlier, const Options& options,
                       Context& context);

}  // namespace mloga
