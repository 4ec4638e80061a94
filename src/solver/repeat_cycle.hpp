// A repeat cycle coarsens along the current order, so that refining the coarse levels moves whole blocks of it.
#pragma once

#include "solver/refine.hpp"

namespace mloga {

/// Each level keeps its new order unless that raises the cost by `tolerance` or more. `refiner` must be for the same
/// level. Returns the fall in cost that the cycle found.
double repeat_cycle(const Level& level, Layout& layout, Refiner& refiner, const Settings& settings, double tolerance,
                    Random random, Context& context);

}  // namespace mloga
