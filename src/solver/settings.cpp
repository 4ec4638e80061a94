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
  return {.compatible_sweeps = sweeps,
          .gauss_seidel_sweeps = sweeps,
          .node_by_node_reach = reach,
          .price = 0.01,
          .gap_budget = 3};
}

/// Codes have whole bits, so a file gains less from a finely placed node than beta and the log gap do.
Settings standard(bool for_size) {
  return {.test_vectors = 4,
          .jor_iterations = 6,
          .jor_omega = 0.85,
          .coupling_threshold = 1e-6,
          .weight_threshold = for_size ? 0.3 : 0.58,
          .node_by_node_reach = 3,
          .enough_edges = 5,
          .share_of_arcs = 0.3,
          .far_sweeps = 1,
          .movers = 0.5F,
          .price = 0.03,
          .edge_budget = 3,
          .gap_budget = 6};
}

Settings fast(bool for_size) {
  Settings settings = standard(for_size);
  settings.jor_iterations = 3;
  settings.weight_threshold = 0.26;
  settings.movers = 0.35F;
  settings.price = 0.09;
  settings.edge_budget = 0.5;
  settings.gap_budget = 1.8;
  return settings;
}

Settings best() {
  return {.test_vectors = 8,
          .jor_iterations = 12,
          .jor_omega = 0.6,
          .share_of_arcs = 0.65,
          .least_arcs = 2e6,
          .far_sweeps = 3,
          .edge_budget = 20,
          .gap_budget = 80};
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

/// Calls visit(setting, parameter, name, least, most) for each of the paper's.
void for_each_parameter(auto& settings, auto& paper, const auto& visit) {
  constexpr int many = 10'000;
  constexpr double tiny = 1e-6;
  visit(settings.test_vectors, paper.test_vectors, "the number of test vectors", 1, 64);
  visit(settings.jor_iterations, paper.jor_iterations, "the number of JOR iterations", 0, many);
  visit(settings.jor_omega, paper.jor_omega, "omega", tiny, 1.0);
  visit(settings.coupling_threshold, paper.coupling_threshold, "the coupling threshold", tiny, 1.0);
  visit(settings.weight_threshold, paper.weight_threshold, "the weight threshold", tiny, 1.0);
  visit(settings.interpolation_order, paper.interpolation_order, "the interpolation order", 1,
        int{max_interpolation_order});
  visit(settings.grow_on_coarse_levels, paper.grow_on_coarse_levels, "growth", false, true);
  visit(settings.coarsest_nodes, paper.coarsest_nodes, "the coarsest size", 2, max_exact_nodes);
  visit(settings.compatible_sweeps, paper.compatible_sweeps, "the number of compatible sweeps", 0, many);
  visit(settings.gauss_seidel_sweeps, paper.gauss_seidel_sweeps, "the number of Gauss-Seidel sweeps", 0, many);
  visit(settings.node_by_node_reach, paper.node_by_node_reach, "the node-by-node reach", 0,
        NodeByNodeOptions::max_reach);
  visit(settings.window_size, paper.window_size, "the window size", 0, max_window_size);
}

}  // namespace

CoarseningOptions Settings::coarsening(const Level& level, int depth, const ArcBudget& budget) const {
  // A level that must be thinned harder has to have fewer nodes, and those need smoother test vectors to choose them.
  const auto room = static_cast<float>(std::max(budget.room(level), 0.3));
  return {{test_vectors, jor_iterations + static_cast<int>(8 * (1 - room)), static_cast<float>(jor_omega)},
          {static_cast<float>(coupling_threshold), room * static_cast<float>(weight_threshold), room * enough_edges},
          std::min(interpolation_order + (grow_on_coarse_levels ? depth : 0), int{max_interpolation_order}),
          budget};
}

RefinementSettings Settings::refinement(int depth) const {
  const int reach = node_by_node_reach + (grow_on_coarse_levels && node_by_node_reach > 0 ? 2 * depth : 0);
  return {compatible_sweeps,
          gauss_seidel_sweeps,
          far_sweeps,
          {.shortlist = {.priority = 4, .share = movers}, .skew = 4},
          {std::min(reach, NodeByNodeOptions::max_reach), far_sweeps == 1 ? 1 : 2, metric},
          far_sweeps > 0 ? 0 : std::max(gauss_seidel_sweeps, 20),
          window_size};
}

Settings settings_for(const Options& options) {
  Settings settings = preset_settings(options.preset, options.objective == Objective::size);
  for_each_parameter(settings, options.paper, [](auto& setting, auto given, const char* name, auto least, auto most) {
    setting = given.value_or(setting);
    if (setting >= least && setting <= most) return;
    throw std::invalid_argument(fmt::format("{} is {}; it must be from {} to {}", name, setting, least, most));
  });
  if (options.paper.weight_threshold) settings.enough_edges = HUGE_VALF;
  settings.cycle_reach = options.paper.node_by_node_reach.value_or(settings.cycle_reach);
  return settings;
}

PaperParameters paper_parameters(const Settings& settings) {
  PaperParameters paper;
  for_each_parameter(settings, paper, [](auto setting, auto& parameter, auto...) { parameter = setting; });
  return paper;
}

}  // namespace mloga
