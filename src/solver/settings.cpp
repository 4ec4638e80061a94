#include "solver/settings.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "refinement/distance/windows.hpp"
#include "solver/exact.hpp"

namespace mloga {
namespace {

/// The paper gives three sets of parameters, which differ in these. Its method ends with the V-cycle.
Settings paper(int sweeps, int reach) {
  return {.placement = Placement::one_node_rule,
          .refinement = {.compatible_sweeps = sweeps,
                         .gauss_seidel_sweeps = sweeps,
                         .node_by_node = {.reach = reach},
                         .strict_rounds = std::max(sweeps, 20)},
          .effort = {.price = 0.01, .for_edges = 0, .for_gaps = 3}};
}

/// Codes have whole bits, so a file gains less from a finely placed node than beta and the log gap do.
Settings standard(bool for_size) {
  return {.coarsening = {.jor = {.vectors = 4, .iterations = 6, .omega = 0.85F},
                         .seeds = {.coupling_threshold = SeedOptions::least_threshold,
                                   .weight_threshold = for_size ? 0.3F : 0.58F,
                                   .enough_edges = 5},
                         .budget = {.share_of_fine = 0.3, .per_node = 22}},
          .refinement = {.far_sweeps = 1,
                         .far_moves = {.shortlist = {.priority = 4, .share = 0.5F}, .skew = 4},
                         .node_by_node = {.reach = 3, .passes = 1}},
          .effort = {.price = 0.03, .for_edges = 3, .for_gaps = 6}};
}

Settings fast(bool for_size) {
  Settings settings = standard(for_size);
  settings.coarsening.jor.iterations = 3;
  settings.coarsening.seeds.weight_threshold = 0.26F;
  settings.refinement.far_moves.shortlist.share = 0.35F;
  settings.effort = {.price = 0.09, .for_edges = 0.5, .for_gaps = 1.8};
  return settings;
}

Settings best() {
  return {.coarsening = {.jor = {.vectors = 8, .iterations = 12, .omega = 0.6F},
                         .budget = {.share_of_fine = 0.65, .least = 2e6}},
          .refinement = {.far_sweeps = 3},
          .gap_movers = {},
          .effort = {.price = 0, .for_edges = 20, .for_gaps = 80}};
}

Settings preset_settings(Preset preset, bool for_size) {
  switch (preset) {
    case Preset::fast:
      return fast(for_size);
    case Preset::best:
      return best();
    case Preset::paper:
      return paper(20, 5);
    case Preset::paper_fast:
      return paper(5, 0);
    case Preset::paper_slow:
      return paper(40, 25);
    default:
      return standard(for_size);
  }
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

Settings settings_for(const Options& options) {
  const PaperParameters& given = options.paper;
  Settings settings = preset_settings(options.preset, options.objective == Objective::size);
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
  if (given.weight_threshold) coarsening.seeds.enough_edges = HUGE_VALF;
  settings.grow_on_coarse_levels = given.grow_on_coarse_levels.value_or(settings.grow_on_coarse_levels);
  settings.cycle_reach = given.node_by_node_reach.value_or(settings.cycle_reach);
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
