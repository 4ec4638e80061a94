// The multiscale solver from start to end.
#pragma once

#include "solver/settings.hpp"

namespace mloga {

/// Returns positions that are no worse on the objective than the input order, or than `initial` if that is not empty.
Array<Node> multiscale_positions(const Graph& graph, Objective objective, std::span<const Node> initial,
                                 const Settings& settings, Random random, Context& context);

}  // namespace mloga
