// A repeat cycle coarsens along the current order, so that refining the coarse levels moves whole blocks of it.
#pragma once

#include "solver/refine.hpp"

namespace mloga {

/// Improves `layout`, or leaves it as it is. `refiner` must be for the same level.
void repeat_cycle(const Level& level, Layout& layout, Refiner& refiner, const Settings& settings, Random random,
                  Context& context);

}  // namespace mloga
