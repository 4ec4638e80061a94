// The multiscale solver from start to end.
#pragma once

#include "graph/stored_graph.hpp"
#include "solver/settings.hpp"

namespace mloga {

/// Returns positions that are no worse on the objective than the input order, or than the initial one. `own` is the
/// graph's storage if nothing else reads it, or else null.
Array<Node> multiscale_positions(const Graph& graph, StoredGraph* own, const Options& options, const Settings& settings,
                                 Context& context);

}  // namespace mloga
