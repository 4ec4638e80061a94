// Everything that the multiscale solver can be told, and the presets that fill it in.
#pragma once

#include <cmath>

#include "coarsening/coarsen.hpp"
#include "mloga/order.hpp"
#include "refinement/distance/far_moves.hpp"
#include "refinement/distance/node_by_node.hpp"
#include "refinement/distance/relaxation.hpp"
#include "refinement/line/runs.hpp"
#include "solver/effort.hpp"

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

/// How much of its refinement a cycle gives the finest level, where that gains least for its time.
enum class FinestRefinement : std::uint8_t { none, without_node_by_node, whole };

/// For any extent but none.
RefinementSettings cut_back(RefinementSettings settings, FinestRefinement extent);

/// A stage is two sweeps of gap moves, and then a repeat cycle on the chain graph.
struct StageSettings {
  static constexpr int usual_sweeps = 2;

  int least = 2;
  int least_cycles_before = 0;  ///< for distance
  ShortlistOptions shortlist;
  std::size_t longest_run = usual_longest_run;        ///< in that cycle
  FinestRefinement finest = FinestRefinement::whole;  ///< likewise
  bool skips_last_cycle = false;
  /// Where lists copy, the V-cycles only give the stages a start, and may coarsen as quickly as this threshold allows.
  float quick_weight_threshold = 1;
  int sweeps_after_v_cycle = usual_sweeps;  ///< in a stage that has solved its chain graph afresh
};

/// With lists this long, another sweep gains more for its time than coarsening along the order does.
inline bool has_long_lists(std::uint64_t nodes, std::uint64_t arcs) { return arcs >= 40 * nodes; }

struct Settings {
  Metric metric = Metric::logarithmic;
  CoarseningOptions coarsening;
  bool lightens_hub_edges = true;  ///< for the size objective
  int coarsest_nodes = 9;
  bool grow_on_coarse_levels = false;
  Placement placement = Placement::own_seed;
  RefinementSettings refinement;  ///< in the first V-cycle
  FinestRefinement finest = FinestRefinement::whole;
  /// Whether the finest level too is copied into its first order before it is refined. That saves time.
  bool renumbers_finest = true;
  /// Levels of that V-cycle below this share of the finest one's size get a repeat cycle of their own.
  double cycled_share = 0;
  RefinementSettings cycle_refinement;  ///< in repeat cycles
  /// So many repeat cycles on the finest level, at first, have one more sweep in place of coarsening it.
  int cycles_without_runs = 0;
  StageSettings stages;
  Effort effort;
  double rounds = 0;  ///< that the effort comes to on this graph
  /// Many cycles end in a local minimum. So the first may raise beta by this much, and later ones by less and less.
  double cycle_tolerance = 0;

  double cycles_before_stages() const { return std::max<double>(stages.least_cycles_before, 0.5 * rounds); }
};

/// See StageSettings::quick_weight_threshold.
Settings with_quick_coarsening(Settings settings);
/// A finest level that neither the V-cycle nor a repeat cycle will refine need not be renumbered.
Settings before_cycles(Settings settings, Steps cycles);

/// Settings::cycle_tolerance for the best preset, and for whatever a time limit leaves room for.
inline constexpr double long_run_tolerance = 0.01;

/// The order that the stages start from.
enum class Start : std::uint8_t {
  refined,  ///< a V-cycle, and then any repeat cycles
  rough,    ///< a quick V-cycle that leaves the finest level unrefined
  sorted    ///< the lists in lexicographic order
};

/// Whether the order is for a file in which a list can copy from another.
bool format_copies(const Options& options);

/// For lists that, when sorted, share this part of their entries with the one before.
Start start_for(const Options& options, double common_entries);

/// How a graph's rounds of effort are spent under an objective.
struct Schedule {
  double rounds;
  Start start;
  Steps cycles;
  Steps stages;
  int bit_sweeps;
  int update_steps;  ///< stages, or else cycles, for about a quarter of the time. With none, an update only mends.

  /// Whether to take an optional step that may gain this share of the cost.
  bool pays_for(double gain) const { return gain >= least_share_to_gain(rounds); }
  /// Grouping by degree is a short cut. Many stages do better without it.
  bool groups_by_degree() const { return stages.whole() < 32; }
  /// For an order in which copying could save this share of the bits.
  Schedule for_copying(double share) const;
  int update_stages(bool copies) const { return std::max(update_steps, copies ? 1 : 0); }

  /// Rough times of the steps, for showing progress. Level d takes 2^-(d+1) of a V-cycle's two.
  static constexpr double coarsening_cost = 1;
  static constexpr double refining_cost = 1.5;
  static constexpr double cycle_cost = 1.5;
  static constexpr double stage_cost = 2.5;
  static constexpr double bit_sweep_cost = 3.5;

  double cost() const {
    return (start == Start::sorted ? 0 : coarsening_cost + refining_cost) + cycles.whole() * cycle_cost +
           stages.whole() * stage_cost + bit_sweeps * bit_sweep_cost;
  }
};

/// The preset's settings for this graph, with the caller's overrides. Throws std::invalid_argument for a value out of
/// range.
Settings settings_for(const Options& options, std::uint64_t nodes, std::uint64_t arcs, bool chain_graph_fits = true);

Schedule schedule_for(const Settings& settings, const Options& options, Start start = Start::refined);

/// The paper's parameters as `settings` has them.
PaperParameters paper_parameters(const Settings& settings);

}  // namespace mloga
