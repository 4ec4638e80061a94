#include "solver/repeat_cycle.hpp"

#include "graph/permutation.hpp"
#include "refinement/line/runs.hpp"

namespace mloga {
namespace {

/// Node-by-node minimisation reaches across a level this small.
constexpr Node smallest_to_cut = 16;

class RepeatCycle {
 public:
  RepeatCycle(const Settings& settings, double finest_work, double tolerance, Context& context)
      : settings_(settings), finest_work_(finest_work), tolerance_(tolerance), context_(context) {}

  /// Returns which nodes, as blocks of the level above, have been turned round.
  Array<std::uint8_t> improve(const Level& level, Layout& layout, Refiner& refiner, Random random) {
    const auto timer = context_.time("block moves");
    const auto unturned = [&] { return filled<std::uint8_t>(level.nodes(), 0); };
    if (level.arcs() == 0 || context_.should_stop()) return unturned();
    TurnedOrder moved = level.nodes() >= smallest_to_cut ? move_blocks(level, layout, random.fork(0))
                                                         : TurnedOrder{copy_of(layout.order), unturned()};
    Layout trial = lay_out(level, std::move(moved.order));
    refiner.refine(trial, settings_.cycle_refinement, finest_work_ / sweep_work(level), random.fork(1));
    fall_ = layout_cost(level, layout) - layout_cost(level, trial);
    if (fall_ <= -tolerance_) return unturned();
    layout = std::move(trial);
    return std::move(moved.turned);
  }

  /// In the cost of the level that was improved last.
  double fall() const { return fall_; }

 private:
  TurnedOrder move_blocks(const Level& level, const Layout& layout, Random random) {
    const Runs runs = cut_into_runs(level, layout, random.fork(0));
    TurnedOrder blocks;
    {
      const auto timer = context_.time("triple product");
      const Level coarse = triple_product(level, runs.interpolation,
                                          settings_.coarsening.budget.thinning(level, runs.count(), random.fork(1)));
      Layout coarse_layout = lay_out(coarse, identity(coarse.nodes()));
      Refiner refiner(coarse, context_);
      blocks.turned = improve(coarse, coarse_layout, refiner, random.fork(2));
      blocks.order = std::move(coarse_layout.order);
    }
    return expand_runs(level, layout, runs, std::move(blocks));
  }

  const Settings& settings_;
  double finest_work_;
  double tolerance_;
  Context& context_;
  double fall_ = 0;
};

}  // namespace

double repeat_cycle(const Level& level, Layout& layout, Refiner& refiner, const Settings& settings, double tolerance,
                    Random random, Context& context) {
  RepeatCycle cycle(settings, sweep_work(level), tolerance, context);
  cycle.improve(level, layout, refiner, random);
  return cycle.fall();
}

}  // namespace mloga
