// A repeat cycle coarsens along the current order, so that refining the coarse levels moves whole blocks of it.
#pragma once

#include "refinement/line/runs.hpp"
#include "solver/refine.hpp"

namespace mloga {

struct CycleOptions {
  ArcBudget budget;
  RefinementSettings refinement;
  /// Each level keeps its new order unless that raises the cost by this much.
  double tolerance = 0;
  std::size_t longest_run = usual_longest_run;
  /// On the first coarse level. With none, the finest level is only refined.
  int coarse_cycles = 1;
  FinestRefinement finest = FinestRefinement::whole;
};

/// `refiner` must be for the same level. Takes and returns the layout's cost.
double repeat_cycle(const Level& level, Layout& layout, double cost, Refiner& refiner, const CycleOptions& options,
                    Random random, Context& context);

}  // namespace mloga
