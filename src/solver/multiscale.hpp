// The multiscale solver from start to end.
#pragma once

#include "solver/settings.hpp"

namespace mloga {

/// Returns positions that are no worse on the objective than the input order, or than the initial one. `own` is the
/// graph's lists if they may be taken on loan, or else null.
Array<Node> multiscale_positions(const Graph& graph, Adjacency* own, Options options, Context& context);

}  // namespace mloga
