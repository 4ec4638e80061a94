// Minimising the distances on a level: a V-cycle, and then repeat cycles.
#pragma once

#include "solver/v_cycle.hpp"

namespace mloga {

/// It goes on from `initial`, if that is not empty and is better than the V-cycle's order. With
/// `until_stopped`, cycles fill the time limit.
Arrangement minimise_distances(Level level, std::span<const Node> initial, const Settings& settings, Steps cycles,
                               bool until_stopped, Random random, Context& context);

/// More repeat cycles, for an order that has been through them before.
void resume_cycles(Arrangement& current, const Settings& settings, int cycles, Random random, Context& context);

/// Less than a cycle: one sweep, which on a sparse graph is part of a quick cycle.
void mend_distances(Arrangement& current, const Settings& settings, Random random, Context& context);

}  // namespace mloga
