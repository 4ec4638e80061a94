#include "solver/settings.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "refinement/distance/windows.hpp"
#include "solver/exact.hpp"

namespace mloga {
namespace {

Settings paper() {
  Settings settings;
  settings.placement = Placement::one_node_rule;
  settings.refinement.compatible_sweeps = 20;
  settings.refinement.gauss_seidel_sweeps = 20;
  settings.refinement.node_by_node.reach = 5;
  settings.refinement.strict_rounds = 20;
  settings.cycle_refinement.node_by_node.reach = 5;
  settings.cycle_refinement.strict_rounds = 2;  // only if a time limit, an initial order or the gap objective asks
  return settings;
}

Settings paper_fast() {
  Settings settings = paper();
  settings.refinement.compatible_sweeps = 5;
  settings.refinement.gauss_seidel_sweeps = 5;
  settings.refinement.node_by_node.reach = settings.cycle_refinement.node_by_node.reach = 0;
  return settings;
}

Settings paper_slow() {
  Settings settings = paper();
  settings.refinement.compatible_sweeps = 40;
  settings.refinement.gauss_seidel_sweeps = 40;
  settings.refinement.node_by_node.reach = settings.cycle_refinement.node_by_node.reach = 25;
  settings.refinement.strict_rounds = 40;
  return settings;
}

/// As many repeats as `budget` pays for at `work` each. Small graphs get more, since they cost no time that matters.
int repeats(double budget, double work, int least, int most) {
  return static_cast<int>(std::clamp<double>(budget / work, least, most));
}

/// Of a node's taking part in a cycle's far sweep. In the chain graph a hub's leaves are strung out, and do not crowd
/// to one gap.
float chance_in_cycles(Objective objective) { return objective == Objective::gap ? 0.8F : 0.5F; }

/// About a million arcs. From here on, time matters.
constexpr double large_work = 5e6;

/// Gentler coarsening buys more, for its time, than the refinement that this leaves out.
void economise(Settings& settings, Objective objective, float weight_threshold) {
  settings.coarsening.jor.omega = 0.85F;
  settings.coarsening.seeds = {.coupling_threshold = SeedOptions::least_threshold,
                               .weight_threshold = weight_threshold};
  settings.coarsening.budget.dense_per_node = 24;
  settings.refinement.far_sweeps = settings.refinement.most_growth = 1;
  settings.refinement.far_moves = {.turnout = {.enough = 4, .share = 0.5F}, .skew = 4};
  settings.refinement.tidies_finest = false;
  settings.cycle_refinement.far_moves = {.turnout = objective == Objective::gap
                                                        ? Turnout{.enough = 4, .share = 0.3F, .chance = 0.9F}
                                                        : Turnout{.enough = 16, .share = 0.6F, .chance = 0.6F},
                                         .skew = 4};
  settings.cycle_refinement.node_by_node.reach = 3;
  settings.repeat_cycles = std::min(settings.repeat_cycles, 1);
  settings.gap_turnout = {.enough = 2.1F, .share = 0.4F};  // the share is for graphs whose gaps are all short
}

/// What the default and fast presets share.
Settings lean() {
  Settings settings;
  settings.coarsening.budget.share_of_fine = 0.35;
  settings.refinement.node_by_node = {.reach = 3, .passes = 1};
  settings.cycle_refinement.far_sweeps = 1;
  settings.cycle_refinement.most_growth = 2;
  settings.cycle_refinement.far_moves = {.turnout = {.chance = 0.5F}, .skew = 3};
  return settings;
}

Settings standard(Objective objective, double work) {
  Settings settings = lean();
  settings.coarsening.jor = {.vectors = 4, .iterations = 4, .omega = 0.8F};
  settings.coarsening.seeds = {.coupling_threshold = 0.1F, .weight_threshold = 0.35F};
  settings.refinement.far_sweeps = repeats(1e7, work, 2, 4);
  settings.refinement.most_growth = 1;  // the repeat cycles redo what more sweeps of the coarse levels would gain
  settings.cycle_refinement.far_moves.turnout.chance = chance_in_cycles(objective);
  settings.repeat_cycles = objective == Objective::gap ? repeats(5e6, work, 0, 12) : repeats(1.5e7, work, 1, 16);
  settings.gap_stages = repeats(1.4e7, work, 2, 14);
  if (work > large_work) economise(settings, objective, 0.58F);
  return settings;
}

Settings fast(Objective objective, double work) {
  Settings settings = lean();
  settings.coarsening.jor = {.vectors = 4, .iterations = 2, .omega = 0.85F};
  settings.coarsening.seeds = {.coupling_threshold = 0.05F, .weight_threshold = 0.2F};
  settings.refinement.far_sweeps = 1;
  settings.refinement.most_growth = 2;
  settings.cycle_refinement.node_by_node.reach = 3;
  settings.gap_stages = 1;
  if (work > large_work) economise(settings, objective, 0.26F);
  return settings;
}

Settings best(Objective objective, double work) {
  Settings settings;
  settings.coarsening.jor = {.vectors = 8, .iterations = 12, .omega = 0.6F};
  settings.coarsening.seeds = {0.5F, 0.5F};
  settings.coarsening.budget = {.share_of_fine = 0.65, .always = 2e6};
  settings.refinement.far_sweeps = 8;
  settings.cycle_tolerance = long_run_tolerance;
  settings.cycle_refinement.far_sweeps = 2;
  settings.cycle_refinement.far_moves.turnout.chance = chance_in_cycles(objective);
  settings.repeat_cycles = objective == Objective::gap ? repeats(3e7, work, 4, 40) : repeats(2e8, work, 10, 600);
  settings.gap_stages = repeats(1.8e8, work, 14, 180);
  return settings;
}

Settings preset_settings(const Options& options, double work) {
  switch (options.preset) {
    case Preset::fast:
      return fast(options.objective, work);
    case Preset::best:
      return best(options.objective, work);
    case Preset::paper:
      return paper();
    case Preset::paper_fast:
      return paper_fast();
    case Preset::paper_slow:
      return paper_slow();
    default:
      return standard(options.objective, work);
  }
}

int bit_sweeps(Preset preset, int gap_stages, double work) {
  if (preset == Preset::best) return repeats(5e7, work, 6, 50);
  return preset == Preset::standard ? (gap_stages - 2) / 4 : 0;
}

template <class Field, class Value>
void override_with(Field& field, const std::optional<Value>& value, const char* name, Value least, Value most) {
  if (!value) return;
  if (!(*value >= least && *value <= most)) {
    throw std::invalid_argument(fmt::format("{} is {}; it must be from {} to {}", name, *value, least, most));
  }
  field = static_cast<Field>(*value);
}

}  // namespace

Settings settings_for(const Options& options, std::uint64_t nodes, std::uint64_t arcs) {
  const double work = sweep_work(nodes, arcs) + 1;
  Settings settings = preset_settings(options, work);
  if (options.compression && options.objective == Objective::gap) {
    settings.bit_sweeps = bit_sweeps(options.preset, settings.gap_stages, work);
  }
  const PaperParameters& given = options.paper;
  CoarseningOptions& coarsening = settings.coarsening;
  RefinementSettings& refinement = settings.refinement;
  constexpr int many = 10'000;
  constexpr double tiny = 1e-6;
  override_with(coarsening.jor.vectors, given.test_vectors, "the number of test vectors", 1, 64);
  override_with(coarsening.jor.iterations, given.jor_iterations, "the number of JOR iterations", 0, many);
  override_with(coarsening.jor.omega, given.jor_omega, "omega", tiny, 1.0);
  override_with(coarsening.seeds.coupling_threshold, given.coupling_threshold, "the coupling threshold", tiny, 1.0);
  override_with(coarsening.seeds.weight_threshold, given.weight_threshold, "the weight threshold", tiny, 1.0);
  override_with(coarsening.interpolation_order, given.interpolation_order, "the interpolation order", 1,
                int{max_interpolation_order});
  override_with(settings.coarsest_nodes, given.coarsest_nodes, "the coarsest size", 2, max_exact_nodes);
  override_with(refinement.compatible_sweeps, given.compatible_sweeps, "the number of compatible sweeps", 0, many);
  override_with(refinement.gauss_seidel_sweeps, given.gauss_seidel_sweeps, "the number of Gauss-Seidel sweeps", 0,
                many);
  override_with(refinement.node_by_node.reach, given.node_by_node_reach, "the node-by-node reach", 0,
                NodeByNodeOptions::max_reach);
  override_with(refinement.window_size, given.window_size, "the window size", 0, max_window_size);
  settings.grow_on_coarse_levels = given.grow_on_coarse_levels.value_or(settings.grow_on_coarse_levels);
  if (given.node_by_node_reach) {
    settings.cycle_refinement.node_by_node.reach = *given.node_by_node_reach;
    refinement.tidies_finest = true;
  }
  return settings;
}

PaperParameters paper_parameters(const Settings& settings) {
  const auto decimal = [](float value) { return std::round(value * 1e6) / 1e6; };
  return {.test_vectors = settings.coarsening.jor.vectors,
          .jor_iterations = settings.coarsening.jor.iterations,
          .jor_omega = decimal(settings.coarsening.jor.omega),
          .coupling_threshold = decimal(settings.coarsening.seeds.coupling_threshold),
          .weight_threshold = decimal(settings.coarsening.seeds.weight_threshold),
          .interpolation_order = settings.coarsening.interpolation_order,
          .grow_on_coarse_levels = settings.grow_on_coarse_levels,
          .coarsest_nodes = settings.coarsest_nodes,
          .compatible_sweeps = settings.refinement.compatible_sweeps,
          .gauss_seidel_sweeps = settings.refinement.gauss_seidel_sweeps,
          .node_by_node_reach = settings.refinement.node_by_node.reach,
          .window_size = settings.refinement.window_size};
}

}  // namespace mloga
