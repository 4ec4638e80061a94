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
  Array<std::uint8_t> improve(const Level& level, Layout& layout, double& cost, Refiner& refiner,
                              const ArcBudget& budget, bool is_finest, Random random) {
    const int coarse_cycles = is_finest ? options_.coarse_cycles : 1;
    const auto timer = context_.time("block moves");
    const auto unturned = [&] { return filled<std::uint8_t>(level.nodes(), 0); };
    if (level.arcs() == 0 || context_.should_stop()) return unturned();
    const bool is_cut = coarse_cycles > 0 && level.nodes() >= smallest_to_cut;
    TurnedOrder moved = is_cut ? move_blocks(level, layout, budget, coarse_cycles, random.fork(0))
                               : TurnedOrder{copy_of(layout.order), unturned()};
    Layout trial = lay_out(level, std::move(moved.order));
    refiner.refine(trial, cut_back(options_.refinement, is_finest ? options_.finest : FinestRefinement::whole),
                   random.fork(1));
    const double trial_cost = layout_cost(level, trial);
    if (trial_cost >= cost + options_.tolerance) return unturned();
    cost = trial_cost;
    layout = std::move(trial);
    return std::move(moved.turned);
  }

 private:
  TurnedOrder move_blocks(const Level& level, const Layout& layout, const ArcBudget& budget, int cycles,
                          Random random) {
    const Runs runs = cut_into_runs(level, layout, random.fork(0), options_.longest_run);
    TurnedOrder blocks;
    {
      const auto timer = context_.time("triple product");
      const Level coarse =
          triple_product(level, runs.interpolation, budget.thinning(level, runs.count(), random.fork(1)));
      Layout coarse_layout = lay_out(coarse, identity(coarse.nodes()));
      Refiner refiner(coarse, context_);
      double cost = layout_cost(coarse, coarse_layout);
      blocks.turned = improve(coarse, coarse_layout, cost, refiner, budget.after(coarse), false, random.fork(2));
      for (int cycle = 1; cycle < cycles; ++cycle) {
        const Array<std::uint8_t> turned = improve(coarse, coarse_layout, cost, refiner, budget.after(coarse), false,
                                                   random.fork(2 + static_cast<std::uint64_t>(cycle)));
        for_each_item(Chunks(turned.size()), [&](std::size_t run) { blocks.turned[run] ^= turned[run]; });
      }
      blocks.order = std::move(coarse_layout.order);
    }
    return expand_runs(level, layout, runs, std::move(blocks));
  }

  const CycleOptions& options_;
  Context& context_;
};

}  // namespace

double repeat_cycle(const Level& level, Layout& layout, double cost, Refiner& refiner, const CycleOptions& options,
                    Random random, Context& context) {
  RepeatCycle(options, context).improve(level, layout, cost, refiner, options.budget, true, random);
  return cost;
}

}  // namespace mloga
