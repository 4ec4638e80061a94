// Everything that the multiscale solver can be told. A preset fills it in, the caller's parameters override that, and
// nothing changes it afterwards.
#pragma once

#include "coarsening/coarsen.hpp"
#include "mloga/order.hpp"
#include "solver/refine.hpp"

namespace mloga {

struct Settings {
  // The paper's parameters, as in PaperParameters.
  int test_vectors = 5;
  int jor_iterations = 20;
  double jor_omega = 0.5;
  double coupling_threshold = 0.5;
  double weight_threshold = 0.5;
  int interpolation_order = 1;
  bool grow_on_coarse_levels = false;
  int coarsest_nodes = 9;
  int compatible_sweeps = 0;
  int gauss_seidel_sweeps = 0;
  int node_by_node_reach = 7;
  int window_size = 0;

  float enough_edges = HUGE_VALF;  ///< as in SeedOptions
  double share_of_arcs = 1;        ///< these two as in ArcBudget
  double least_arcs = 200'000;
  Metric metric = Metric::logarithmic;
  int far_sweeps = 0;   ///< on each coarse level. With none, levels are placed and minimised as in the paper
  float movers = 1;     ///< the share of a sweep's work that is done, for the nodes that may gain most
  int cycle_reach = 7;  ///< of node-by-node minimisation in repeat cycles

  // Work is counted, never timed, so that orders are repeatable. Its unit is about the work of a V-cycle.
  double price = 0;        ///< the share of the cost that a unit of work must gain
  double edge_budget = 0;  ///< the most work for the steps that shorten edges
  double gap_budget = 0;   ///< and for those that then shorten gaps

  ArcBudget arc_budget(double memory = HUGE_VAL) const {
    return {.share_of_fine = share_of_arcs, .least = least_arcs, .memory = memory};
  }

  /// For a level that is e^`depth` times smaller than the finest. Coarse levels are cheap, so where asked they get
  /// more.
  CoarseningOptions coarsening(const Level& level, int depth, const ArcBudget& budget) const;
  RefinementSettings refinement(int depth) const;
};

/// Throws std::invalid_argument for a value out of range.
Settings settings_for(const Options& options);

/// The paper's parameters as `settings` has them.
PaperParameters paper_parameters(const Settings& settings);

}  // namespace mloga
