// A repeat cycle coarsens along the current order, so that refining the coarse levels moves whole blocks of it.
#pragma once

#include "coarsening/coarsen.hpp"
#include "refinement/line/runs.hpp"
#include "solver/refine.hpp"

namespace mloga {

struct CycleOptions {
  ArcBudget budget;
  int reach = 7;         ///< of node-by-node minimisation
  int finest_reach = 7;  ///< the same on the level itself
  int far_sweeps = 2;
  /// That a shortlisted node moves. The leaves of a hub all see the same cheap site, and would overfill it.
  float chance = 0.65F;
  std::size_t longest_run = usual_longest_run;
};

/// `refiner` must be for the same level. The cost does not rise.
void repeat_cycle(const Level& level, Layout& layout, Refiner& refiner, const CycleOptions& options, Random random,
                  Context& context);

}  // namespace mloga
