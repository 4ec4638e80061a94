// Minimising the distances on a level: a V-cycle, and then repeat cycles.
#pragma once

#include "solver/settings.hpp"

namespace mloga {

/// Returns positions. It goes on from `initial`, if that is not empty and is better than the V-cycle's order. With
/// `until_stopped`, cycles fill the time limit.
Array<Node> minimise_distances(Level level, std::span<const Node> initial, const Settings& settings, Steps cycles,
                               bool until_stopped, Random random, Context& context);

/// Returns the positions after some sweeps of far moves from `order`.
Array<Node> mend_distances(Level level, Array<Node> order, const Settings& settings, int sweeps, Random random,
                           Context& context);

}  // namespace mloga
