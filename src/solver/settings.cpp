#include "solver/settings.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "refinement/distance/windows.hpp"
#include "solver/exact.hpp"

namespace mloga {
namespace {

/// The paper gives three sets of parameters, which differ in these.
Settings paper(int sweeps, int reach) {
  Settings settings;
  settings.lightens_hub_edges = false;
  settings.placement = Placement::one_node_rule;
  settings.refinement = {.compatible_sweeps = sweeps,
                         .gauss_seidel_sweeps = sweeps,
                         .node_by_node = {.reach = reach},
                         .strict_rounds = std::max(sweeps, 20)};
  // Only if a time limit, an initial order or the objective asks for cycles.
  settings.cycle_refinement = {.node_by_node = {.reach = reach}, .strict_rounds = 2};
  return settings;
}

Settings standard() {
  Settings settings;
  settings.coarsening = {.jor = {.vectors = 4, .iterations = 4, .omega = 0.85F},
                         .seeds = {.coupling_threshold = SeedOptions::least_threshold, .weight_threshold = 0.58F},
                         .budget = {.share_of_fine = 0.35, .per_node = 22}};
  settings.refinement = {.far_sweeps = 1,
                         .far_moves = {.shortlist = {.priority = 4, .share = 0.5F}, .skew = 4},
                         .node_by_node = {.reach = 3, .passes = 1}};
  settings.cycle_refinement = {.far_sweeps = 2,
                               .far_moves = {.shortlist = {.priority = 4, .share = 0.25F, .chance = 0.65F}, .skew = 4},
                               .node_by_node = {.reach = 7, .passes = 1}};
  settings.finest = FinestRefinement::without_node_by_node;
  settings.stages.shortlist = {.priority = 2.1F, .share = 0.4F};
  settings.effort = {.work = 1.25e7, .least_rounds = 1};
  return settings;
}

Settings fast() {
  Settings settings = standard();
  settings.coarsening.jor.iterations = 2;
  settings.coarsening.seeds.weight_threshold = 0.26F;
  settings.refinement.far_moves.shortlist.share = 0.35F;
  settings.effort = {.work = 2e6};
  settings.stages.least = 1;
  return settings;
}

Settings best() {
  Settings settings;
  settings.coarsening = {.jor = {.vectors = 8, .iterations = 12, .omega = 0.6F},
                         .budget = {.share_of_fine = 0.65, .least = 2e6}};
  settings.refinement.far_sweeps = 3;
  settings.cycle_refinement = {.far_sweeps = 3, .far_moves = {.shortlist = {.chance = 0.6F}}};
  settings.effort = {.work = 2.5e8, .least_rounds = 8};
  settings.cycle_tolerance = long_run_tolerance;
  return settings;
}

/// A node with many edges can choose among plenty of seeds, if the test vectors are smooth enough to tell them apart.
/// Its coarse levels are then small, so they are given repeat cycles to make up for their thinning.
Settings for_degree(Settings settings, std::uint64_t nodes, std::uint64_t arcs) {
  const double degree = static_cast<double>(arcs) / static_cast<double>(nodes + 1);
  const double density = std::clamp((degree - 20) / 30, 0.0, 1.0);
  CoarseningOptions& coarsening = settings.coarsening;
  coarsening.jor.iterations += static_cast<int>(2 * density);
  coarsening.seeds.weight_threshold = std::lerp(coarsening.seeds.weight_threshold, 0.3F, static_cast<float>(density));
  coarsening.budget.share_of_fine = std::lerp(coarsening.budget.share_of_fine, 0.25, density);
  settings.cycled_share = 0.12 * density;
  settings.cycles_without_runs = has_long_lists(nodes, arcs) ? 1 : 0;
  return settings;
}

/// The stages and their cycles on the chain graph soon place the nodes of the finest level. But an archive needs short
/// edges in themselves, and the stages of long lists have no cycles. A caller who gives an order or more time wants it
/// used.
bool starts_unrefined(const Options& options, std::uint64_t nodes, std::uint64_t arcs) {
  return !options.packing && !has_long_lists(nodes, arcs) && options.initial.empty() && options.time_limit == 0;
}

/// Codes have whole bits, so a file gains less from a finely placed node than the log gap does.
Settings standard_for_size(bool is_unrefined) {
  Settings settings = standard();
  StageSettings& stages = settings.stages;
  stages = {.shortlist = {.priority = 3, .share = 0.3F}, .longest_run = 6, .skips_last_cycle = true};
  if (is_unrefined) {
    settings.finest = FinestRefinement::none;
    stages.finest = FinestRefinement::without_node_by_node;
    stages.quick_weight_threshold = 0.3F;
    stages.sweeps_after_v_cycle = 1;
  } else {
    stages.least_cycles_before = 1;
  }
  return settings;
}

Settings preset_settings(const Options& options, std::uint64_t nodes, std::uint64_t arcs, bool chain_graph_fits) {
  switch (options.preset) {
    case Preset::fast:
      return for_degree(fast(), nodes, arcs);
    case Preset::best:
      return best();
    case Preset::paper:
      return paper(20, 5);
    case Preset::paper_fast:
      return paper(5, 0);
    case Preset::paper_slow:
      return paper(40, 25);
    default:
      if (options.objective != Objective::size) return for_degree(standard(), nodes, arcs);
      return for_degree(standard_for_size(chain_graph_fits && starts_unrefined(options, nodes, arcs)), nodes, arcs);
  }
}

/// Beyond one round, sweeps take in more nodes and the first V-cycle gets more of them. Less than one round buys no
/// cycle, and goes to that V-cycle alone.
void spend_spare_effort(Settings& settings) {
  const auto breadth = static_cast<float>(std::clamp(std::sqrt(settings.rounds), 1.0, 3.0));
  for (ShortlistOptions* shortlist : {&settings.refinement.far_moves.shortlist,
                                      &settings.cycle_refinement.far_moves.shortlist, &settings.stages.shortlist}) {
    shortlist->share = std::min(1.0F, shortlist->share * breadth);
  }
  settings.stages.quick_weight_threshold *= breadth * breadth;
  int& sweeps = settings.refinement.far_sweeps;
  sweeps = static_cast<int>(static_cast<float>(sweeps) * breadth) +
           (settings.rounds < 1 ? Steps(settings.rounds).extra_sweeps(0) : 0);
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

Settings settings_for(const Options& options, std::uint64_t nodes, std::uint64_t arcs, bool chain_graph_fits) {
  Settings settings = preset_settings(options, nodes, arcs, chain_graph_fits);
  if (options.objective != Objective::size) settings.lightens_hub_edges = false;
  // The archive's model makes up for much of what an order leaves undone.
  if (options.packing) settings.effort.work /= 2;
  settings.rounds = settings.effort.rounds(nodes, arcs);
  spend_spare_effort(settings);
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
  if (given.weight_threshold) settings.stages.quick_weight_threshold = 1;
  settings.grow_on_coarse_levels = given.grow_on_coarse_levels.value_or(settings.grow_on_coarse_levels);
  if (given.node_by_node_reach) {
    settings.cycle_refinement.node_by_node.reach = *given.node_by_node_reach;
    settings.finest = FinestRefinement::whole;
  }
  return settings;
}

Schedule schedule_for(const Settings& settings, const Options& options, Start start) {
  const double rounds = settings.rounds;
  const bool for_size = options.objective == Objective::size;
  const bool has_stages = for_size || options.objective == Objective::gap;
  const double cycles = has_stages ? settings.cycles_before_stages() : rounds;
  return {.rounds = rounds,
          .start = start,
          .cycles = Steps(start == Start::refined ? cycles : 0),
          .stages = Steps(has_stages ? std::max<double>(settings.stages.least, 1.5 * rounds) : 0),
          .bit_sweeps = for_size && !options.packing ? static_cast<int>(0.8 * std::max(rounds - 1, 0.0)) : 0,
          .update_steps = (has_stages ? 2 : 1) * static_cast<int>(rounds / 4)};
}

bool format_copies(const Options& options) {
  const CompressOptions bv = options.compression.value_or(CompressOptions());
  return options.objective == Objective::size && bv.window != 0 && bv.max_references != 0;
}

/// The more entries are copied, the more of its time an order for distance spends on arcs that cost nothing. If most
/// are, a rough order serves as well: refining it would part the similar lists that coarsening has put together. If
/// nearly all are, the sorted lists do.
Start start_for(const Options& options, double common_entries) {
  if (!format_copies(options) || common_entries <= 0.5) return Start::refined;
  return common_entries > 0.9 ? Start::sorted : Start::rough;
}

/// Where copying saves over half of the bits, stages are quick and go on gaining, so there are more of them.
Schedule Schedule::for_copying(double share) const {
  Schedule longer = *this;
  longer.stages = Steps(std::round(stages.whole() * (1 + 8 * std::max(share - 0.5, 0.0))));
  return longer;
}

RefinementSettings cut_back(RefinementSettings settings, FinestRefinement extent) {
  if (extent == FinestRefinement::without_node_by_node) settings.node_by_node.reach = 0;
  return settings;
}

Settings with_quick_coarsening(Settings settings) {
  float& threshold = settings.coarsening.seeds.weight_threshold;
  threshold = std::min(threshold, settings.stages.quick_weight_threshold);
  return settings;
}

Settings before_cycles(Settings settings, Steps cycles) {
  if (settings.finest == FinestRefinement::none && cycles.whole() == 0) settings.renumbers_finest = false;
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
