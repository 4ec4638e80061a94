#include "solver/distance.hpp"

#include "solver/repeat_cycle.hpp"
#include "solver/update.hpp"
#include "solver/v_cycle.hpp"

namespace mloga {
namespace {

void adopt_if_better(Arrangement& current, std::span<const Node> initial, bool renumbers) {
  Array<Node> order = inverse(compose(initial, current.original));
  if (layout_cost(current.level, lay_out(current.level, copy_of(order))) >=
      layout_cost(current.level, current.layout)) {
    return;
  }
  Arrangement adopted(std::move(current.level), std::move(order), renumbers);
  adopted.original = compose(current.original, adopted.original);
  current = std::move(adopted);
}

/// Runs repeat cycles, and remembers the best order while they are allowed to climb.
class Cycles {
 public:
  /// Runs cut from a nearly random order would make poor blocks, so such an order is settled first.
  Cycles(Arrangement& current, const Settings& settings, Random random, Context& context)
      : level_(current.level),
        layout_(current.layout),
        refiner_(level_, context),
        settings_(settings),
        random_(random),
        context_(context),
        cost_(refiner_.settle(layout_, random.fork(0))) {}

  /// `tolerance` is in bits of beta. It falls to 0 as `progress` goes from 0 to 3/4.
  void run(int extra_sweeps, double tolerance, double progress) {
    context_.report({.stage = "cycle", .step = ++count_, .nodes = level_.nodes(), .arcs = level_.arcs()},
                    Schedule::cycle_cost);
    CycleOptions options{settings_.coarsening.budget, settings_.cycle_refinement};
    const bool only_sweeps = count_ <= settings_.cycles_without_runs;
    if (only_sweeps) options.coarse_cycles = 0;
    options.refinement.far_sweeps += extra_sweeps + (only_sweeps ? 1 : 0);
    if (tolerance > 0) options.tolerance = tolerance * std::max(0.0, 1 - progress / 0.75) * total_weight(level_);
    if (options.tolerance > 0 && cost_ < lowest_) {
      lowest_ = cost_;
      best_ = copy_of(layout_.order);
    }
    cost_ = repeat_cycle(level_, layout_, cost_, refiner_, options, random_.fork(static_cast<std::uint64_t>(count_)),
                         context_);
  }

  void return_to_best() {
    if (lowest_ < cost_) layout_ = lay_out(level_, std::move(best_));
  }

 private:
  const Level& level_;
  Layout& layout_;
  Refiner refiner_;
  const Settings& settings_;
  Random random_;
  Context& context_;
  double cost_;
  int count_ = 0;
  Array<Node> best_;
  double lowest_ = HUGE_VAL;
};

}  // namespace

Arrangement minimise_distances(Level level, std::span<const Node> initial, const Settings& settings, Steps cycles,
                               bool until_stopped, Random random, Context& context) {
  Arrangement current = v_cycle(std::move(level), settings, random.fork(0), context);
  const bool is_exact =
      current.level.arcs() == 0 || current.level.nodes() <= static_cast<Node>(settings.coarsest_nodes);
  const int count = std::max(cycles.whole(), initial.empty() ? 0 : 1);
  if (is_exact || (count == 0 && !until_stopped)) return current;
  if (!initial.empty()) adopt_if_better(current, initial, settings.renumbers_finest);

  Cycles repeats(current, settings, random.fork(1), context);
  for (int done = 0; done < count && !context.should_stop(); ++done) {
    repeats.run(cycles.extra_sweeps(done), settings.cycle_tolerance, done / static_cast<double>(count));
  }
  for (const double start = context.share_of_time_used(); until_stopped && !context.should_stop();) {
    repeats.run(0, long_run_tolerance, (context.share_of_time_used() - start) / (1 - start));
  }
  repeats.return_to_best();
  return current;
}

void resume_cycles(Arrangement& current, const Settings& settings, int cycles, Random random, Context& context) {
  context.plan(cycles * Schedule::cycle_cost, current.level.arcs());
  Cycles repeats(current, settings, random, context);
  for (int done = 0; done < cycles && !context.should_stop(); ++done) repeats.run(0, 0, 0);
}

void mend_distances(Arrangement& current, const Settings& settings, Random random, Context& context) {
  const CycleOptions options = mending_cycle(settings, current.level.nodes(), current.level.arcs());
  Refiner refiner(current.level, context);
  if (options.coarse_cycles > 0) {
    repeat_cycle(current.level, current.layout, HUGE_VAL, refiner, options, random, context);
  } else {
    refiner.refine(current.layout, options.refinement, random);
  }
}

}  // namespace mloga
