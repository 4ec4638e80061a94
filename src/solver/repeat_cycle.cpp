#include "solver/repeat_cycle.hpp"

#include "graph/permutation.hpp"

namespace mloga {
namespace {

/// Node-by-node minimisation reaches across a level this small.
constexpr Node smallest_to_cut = 16;

class RepeatCycle {
 public:
  RepeatCycle(const CycleOptions& options, Context& context) : options_(options), context_(context) {}

  /// Returns which nodes, as blocks of the level above, have been turned round.
  Array<std::uint8_t> improve(const Level& level, Layout& layout, Refiner& refiner, const ArcBudget& budget, int reach,
                              Random random) {
    const auto timer = context_.time("block moves");
    const auto unturned = [&] { return filled<std::uint8_t>(level.nodes(), 0); };
    if (level.arcs() == 0 || context_.should_stop()) return unturned();
    const bool is_cut = level.nodes() >= smallest_to_cut;
    TurnedOrder moved =
        is_cut ? move_blocks(level, layout, budget, random.fork(0)) : TurnedOrder{copy_of(layout.order), unturned()};
    Layout trial = lay_out(level, std::move(moved.order));
    const RefinementSettings refinement{
        .far_sweeps = options_.far_sweeps,
        .far_moves = {.shortlist = {.priority = 4, .share = 0.25F, .chance = options_.chance}, .skew = 4},
        .node_by_node = {.reach = reach, .passes = 1}};
    refiner.refine(trial, refinement, random.fork(1));
    if (layout_cost(level, trial) >= layout_cost(level, layout)) return unturned();
    layout = std::move(trial);
    return std::move(moved.turned);
  }

 private:
  TurnedOrder move_blocks(const Level& level, const Layout& layout, const ArcBudget& budget, Random random) {
    const Runs runs = cut_into_runs(level, layout, random.fork(0), options_.longest_run);
    TurnedOrder blocks;
    {
      const auto timer = context_.time("triple product");
      const Level coarse =
          triple_product(level, runs.interpolation, budget.thinning(level, runs.count(), random.fork(1)));
      Layout coarse_layout = lay_out(coarse, identity(coarse.nodes()));
      Refiner refiner(coarse, context_);
      blocks.turned = improve(coarse, coarse_layout, refiner, budget.after(coarse), options_.reach, random.fork(2));
      blocks.order = std::move(coarse_layout.order);
    }
    return expand_runs(level, layout, runs, std::move(blocks));
  }

  const CycleOptions& options_;
  Context& context_;
};

}  // namespace

void repeat_cycle(const Level& level, Layout& layout, Refiner& refiner, const CycleOptions& options, Random random,
                  Context& context) {
  RepeatCycle(options, context).improve(level, layout, refiner, options.budget, options.finest_reach, random);
}

}  // namespace mloga
