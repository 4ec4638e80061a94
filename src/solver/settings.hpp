// Everything that the multiscale solver can be told. A preset fills it in, the caller's parameters override that, and
// nothing changes it afterwards.
#pragma once

#include "coarsening/coarsen.hpp"
#include "mloga/order.hpp"
#include "refinement/distance/far_moves.hpp"
#include "refinement/distance/node_by_node.hpp"
#include "refinement/distance/relaxation.hpp"

namespace mloga {

/// The steps of refining one level, in the order that they run.
struct RefinementSettings {
  /// The paper's relaxations. A sweep that raises the cost is undone and ends them.
  int compatible_sweeps = 0;
  int gauss_seidel_sweeps = 0;
  int far_sweeps = 0;
  FarOptions far_moves;
  NodeByNodeOptions node_by_node;
  /// Rounds of strict minimisation: each is checked against the true cost, and undone if it raised it.
  int strict_rounds = 0;
  int window_size = 0;
};

/// Work is counted, never timed, so that orders are repeatable. Its unit is about the work of a V-cycle.
struct Effort {
  /// The share of the cost that a unit of work must gain.
  double price = 0;
  /// The most work for the steps that shorten edges, and for those that then shorten gaps.
  double for_edges = 0;
  double for_gaps = 0;
};

struct Settings {
  CoarseningOptions coarsening;
  int coarsest_nodes = 9;
  bool grow_on_coarse_levels = false;
  Placement placement = Placement::own_seed;
  RefinementSettings refinement;  ///< in the V-cycle
  int cycle_reach = 7;            ///< of node-by-node minimisation in repeat cycles
  ShortlistOptions gap_movers{.priority = HUGE_VALF, .share = 0.5F};
  Effort effort;
};

/// Throws std::invalid_argument for a value out of range.
Settings settings_for(const Options& options);

/// The paper's parameters as `settings` has them.
PaperParameters paper_parameters(const Settings& settings);

}  // namespace mloga
