#include "solver/multiscale.hpp"

#include "graph/permutation.hpp"
#include "runtime/tasks/sort.hpp"
#include "solver/bit_stages.hpp"
#include "solver/gap_stages.hpp"
#include "solver/repeat_cycle.hpp"
#include "solver/v_cycle.hpp"

namespace mloga {
namespace {

Level input_level(const Graph& graph, Context& context) {
  const auto timer = context.time("symmetrising");
  return undirected(graph);
}

/// Goes on from `initial` instead, if that is the better start.
void adopt_if_better(Arrangement& current, std::span<const Node> initial) {
  const std::span<const Node> in_level = std::span(current.original).first(current.level.nodes());
  Array<Node> order = sort_items(compose(initial, in_level), initial.size());
  if (layout_cost(current.level, lay_out(current.level, copy_of(order))) >=
      layout_cost(current.level, current.layout)) {
    return;
  }
  Arrangement adopted(std::move(current.level), std::move(order));
  adopted.original = current.in_original_numbers(adopted.original);
  current = std::move(adopted);
}

/// Runs repeat cycles, and remembers the best order while they are allowed to climb.
class Cycles {
 public:
  Cycles(Arrangement& current, const Settings& settings, Random random, Context& context)
      : level_(current.level),
        layout_(current.layout),
        refiner_(level_, context),
        settings_(settings),
        random_(random),
        context_(context) {}

  /// Blocks cut from a nearly random order would be no use to the first cycle.
  void prepare() {
    if (is_nearly_random(level_, layout_)) refiner_.sweep_until_settled(layout_, skew_to_gather, random_.fork(0));
  }

  /// `tolerance` is in bits of beta. It falls to 0 as `progress` goes from 0 to 3/4.
  void run(double tolerance, double progress) {
    context_.report({.stage = "cycle", .step = ++count_, .nodes = level_.nodes(), .arcs = level_.arcs()},
                    StepCost::cycle);
    const double weight = total_weight(level_);
    const double rise = tolerance > 0 ? tolerance * std::max(0.0, 1 - progress / 0.75) * weight : 0;
    if (rise > 0) remember();
    const Random random = random_.fork(static_cast<std::uint64_t>(count_));
    const double fall = repeat_cycle(level_, layout_, refiner_, settings_, rise, random, context_);
    if (fall > unsettled_fall * weight) refiner_.sweep_until_settled(layout_, skew_to_finish, random.fork(2));
  }

  const Array<Node>& best_order() {
    if (best_.empty()) return layout_.order;
    remember();
    return best_;
  }

 private:
  /// In bits of beta. A cycle gains more only where the hierarchy found little structure, as in an R-MAT graph, and
  /// then most nodes are still far from their places.
  static constexpr double unsettled_fall = 0.22;
  /// For Jumps. Before any cycle, a node's place may be anywhere on the line; after one, it is more likely near.
  static constexpr float skew_to_gather = 0.25;
  static constexpr float skew_to_finish = 2;

  void remember() {
    const double cost = layout_cost(level_, layout_);
    if (cost >= lowest_) return;
    lowest_ = cost;
    best_ = copy_of(layout_.order);
  }

  const Level& level_;
  Layout& layout_;
  Refiner refiner_;
  const Settings& settings_;
  Random random_;
  Context& context_;
  int count_ = 0;
  Array<Node> best_;
  double lowest_ = HUGE_VAL;
};

Array<Node> minimise_distances(const Graph& graph, std::span<const Node> initial, const Settings& settings,
                               bool until_stopped, Random random, Context& context) {
  Arrangement current = v_cycle(input_level(graph, context), settings, random.fork(0), context);
  if (current.level.arcs() == 0 || graph.nodes() <= static_cast<Node>(settings.coarsest_nodes)) {
    return inverse(current.order());
  }
  if (!initial.empty()) adopt_if_better(current, initial);

  Cycles cycles(current, settings, random.fork(1), context);
  const int count = std::max(settings.repeat_cycles, initial.empty() ? 0 : 1);
  if (count > 0 || until_stopped) cycles.prepare();
  for (int done = 0; done < count && !context.should_stop(); ++done) {
    cycles.run(settings.cycle_tolerance, done / static_cast<double>(count));
  }
  for (const double start = context.share_of_time_used(); until_stopped && !context.should_stop();) {
    cycles.run(long_run_tolerance, (context.share_of_time_used() - start) / (1 - start));
  }
  return inverse(current.in_original_numbers(cycles.best_order()));
}

double expected_cost(const Graph& graph, const Options& options) {
  const Settings settings = settings_for(options, graph.nodes(), graph.arcs());
  return StepCost::coarsening + StepCost::refining + settings.repeat_cycles * StepCost::cycle +
         (options.objective == Objective::gap ? settings.gap_stages * StepCost::gap_stage : 0) +
         settings.bit_sweeps * StepCost::bit_sweep;
}

/// One preset's whole course. With `until_stopped`, its last part goes on for as long as the time limit lets it.
void solve(const Graph& graph, const Options& options, bool until_stopped, BestOrder& best, Context& context) {
  const Settings settings = settings_for(options, graph.nodes(), graph.arcs());
  const Random random(options.seed);
  const std::span<const Node> initial = options.initial;
  const bool for_gaps = options.objective == Objective::gap;
  best.offer(minimise_distances(graph, initial, settings, until_stopped && !for_gaps, random.fork(0), context));
  if (!initial.empty()) {
    best.offer(tabulate<Node>(initial.size(), [&](std::size_t node) { return initial[node]; }), Tie::keep);
  }
  if (for_gaps) minimise_gaps(graph.storage(), best, settings, until_stopped, random.fork(1), context);
}

/// The best preset has a poor order for most of its long course. So the default one runs first, and a stop after that
/// loses nothing against it.
void solve_default_then_best(const Graph& graph, const Options& options, BestOrder& best, Context& context) {
  Options quicker = options;
  quicker.preset = Preset::standard;
  quicker.compression.reset();
  context.plan(expected_cost(graph, quicker) + expected_cost(graph, options), graph.arcs());
  solve(graph, quicker, false, best, context);
  if (context.should_stop()) return;
  BestOrder thorough(graph, options.objective, context);
  try {
    solve(graph, options, context.has_time_limit(), thorough, context);
    best.offer(thorough.take());
  } catch (const Cancelled&) {
    if (!context.was_cancelled()) throw;
  }
}

}  // namespace

Array<Node> multiscale_positions(const Graph& graph, const Options& options, Context& context) {
  const int bit_sweeps = settings_for(options, graph.nodes(), graph.arcs()).bit_sweeps;
  context.keep_back(bit_sweeps > 0 ? 0.25 : 0);
  BestOrder best(graph, options.objective, context);
  if (options.preset == Preset::best) {
    solve_default_then_best(graph, options, best, context);
  } else {
    context.plan(expected_cost(graph, options), graph.arcs());
    solve(graph, options, context.has_time_limit(), best, context);
  }
  best.offer_input_order();
  context.keep_back(0);
  return minimise_bits(graph.storage(), best.take(), options, bit_sweeps, context);
}

}  // namespace mloga
