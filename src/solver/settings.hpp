// Everything that the multiscale solver can be told, and the presets that fill it in.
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
  /// On the finest level. Others get more, by the square root of how much smaller they are, up to `most_growth` times.
  double far_sweeps = 0;
  double most_growth = 4;
  FarOptions far_moves;
  NodeByNodeOptions node_by_node;
  /// Whether it follows the finest level's far sweeps too. There it costs most, and moves only single nodes.
  bool tidies_finest = true;
  /// Rounds of strict minimisation: each is checked against the true cost, and undone if it raised it.
  int strict_rounds = 0;
  int window_size = 0;
};

/// Settings::cycle_tolerance for the best preset, and for whatever a time limit leaves room for.
inline constexpr double long_run_tolerance = 0.01;

struct Settings {
  Metric metric = Metric::logarithmic;
  CoarseningOptions coarsening;
  int coarsest_nodes = 9;
  bool grow_on_coarse_levels = false;
  Placement placement = Placement::own_seed;
  RefinementSettings refinement;

  int repeat_cycles = 0;
  /// Many cycles end in a local minimum. So the first may raise beta by this much, and later ones by less and less.
  double cycle_tolerance = 0;
  RefinementSettings cycle_refinement;

  /// For the gap objective. A stage is two sweeps of gap moves and a repeat cycle on the chain graph.
  int gap_stages = 2;
  Turnout gap_turnout;
  /// Of bit moves, after those stages.
  int bit_sweeps = 0;
};

/// Rough costs of a solve's steps, for showing progress. Level d takes 2^-(d+1) of a V-cycle's two.
struct StepCost {
  static constexpr double coarsening = 1;
  static constexpr double refining = 1.5;
  static constexpr double cycle = 1.5;
  static constexpr double gap_stage = 2.5;
  static constexpr double bit_sweep = 3.5;
};

/// A measure of the time that a sweep takes.
inline double sweep_work(std::uint64_t nodes, std::uint64_t arcs) { return static_cast<double>(20 * nodes + arcs); }
inline double sweep_work(const Level& level) { return sweep_work(level.nodes(), level.arcs()); }

/// The preset's settings for a graph of this size, with the caller's overrides. Throws std::invalid_argument for a
/// value out of range.
Settings settings_for(const Options& options, std::uint64_t nodes, std::uint64_t arcs);

/// The paper's parameters as `settings` has them.
PaperParameters paper_parameters(const Settings& settings);

}  // namespace mloga
