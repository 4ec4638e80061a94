// Minimising the distances on a level: a V-cycle, and then repeat cycles.
#pragma once

#include "solver/v_cycle.hpp"

namespace mloga {

/// It goes on from `initial`, if that is not empty and is better than the V-cycle's order. With
/// `until_stopped`, cycles fill the time limit.
Arrangement minimise_distances(Level level, std::span<const Node> initial, const Settings& settings, Steps cycles,
                               bool until_stopped, Random random, Context& context);

/// Some sweeps of far moves from `order`; on a sparse graph, within a repeat cycle.
Arrangement mend_distances(Level level, Array<Node> order, const Settings& settings, int sweeps, Random random,
                           Context& context);

}  // namespace mloga
