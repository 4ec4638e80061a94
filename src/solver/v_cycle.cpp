#include "solver/v_cycle.hpp"

#include <cmath>

#include "graph/permutation.hpp"
#include "solver/exact.hpp"
#include "solver/refine.hpp"
#include "solver/repeat_cycle.hpp"

namespace mloga {
namespace {

double size_of(const Level& level) { return static_cast<double>(20 * ArcIndex{level.nodes()} + level.arcs()); }

class VCycle {
 public:
  VCycle(const Settings& settings, double finest_size, Random random, Context& context)
      : settings_(settings), finest_size_(finest_size), random_(random), context_(context) {}

  Arrangement solve(Level level, int depth, const ArcBudget& budget) {
    context_.throw_if_cancelled();
    context_.add_level(depth, {level.nodes(), level.arcs()});
    context_.report({.stage = "coarsening", .step = depth, .nodes = level.nodes(), .arcs = level.arcs()},
                    std::ldexp(Schedule::coarsening_cost, -depth - 1));
    const bool renumbers = depth > 0 || settings_.renumbers_finest;
    if (level.arcs() == 0 || level.nodes() <= static_cast<Node>(settings_.coarsest_nodes)) {
      const auto timer = context_.time("exact solve");
      Array<Node> order = solve_exactly(level, settings_.metric);
      return {std::move(level), std::move(order), renumbers};
    }

    Settings settings = grown(finest_size_ / size_of(level));
    settings.coarsening.budget = budget;
    const Random random = random_.fork(static_cast<std::uint64_t>(depth));
    Coarsening step = coarsen(level, settings.coarsening, random.fork(0), context_);
    const ArcBudget rest = budget.after(step.coarse);
    Array<Place> coarse_place = places(solve(std::move(step.coarse), depth + 1, rest));

    context_.throw_if_cancelled();
    context_.report({.stage = "refining", .step = depth, .nodes = level.nodes(), .arcs = level.arcs()},
                    std::ldexp(Schedule::refining_cost, -depth - 1));
    const auto timer = context_.time("initialisation");
    Array<Node> order = initialise(level, std::exchange(step.aggregate, {}), step.is_seed,
                                   std::exchange(coarse_place, {}), settings.placement, settings.metric);
    Arrangement fine(std::move(level), std::move(order), renumbers);
    const auto is_seed = tabulate<std::uint8_t>(settings.refinement.compatible_sweeps > 0 ? fine.level.nodes() : 0,
                                                [&](std::size_t i) { return step.is_seed[fine.original[i]]; });
    const FinestRefinement extent = depth == 0 ? settings.finest : FinestRefinement::whole;
    if (extent == FinestRefinement::none) return fine;
    Refiner refiner(fine.level, context_);
    refiner.refine(fine.layout, cut_back(settings.refinement, extent), random.fork(1), is_seed);
    if (size_of(fine.level) < settings.cycled_share * finest_size_) {
      repeat_cycle(fine.level, fine.layout, layout_cost(fine.level, fine.layout), refiner,
                   {budget, settings.cycle_refinement}, random.fork(5), context_);
    }
    return fine;
  }

 private:
  /// Coarse levels are cheap, so where asked their parameters rise with the logarithm of how much cheaper they are.
  Settings grown(double shrinkage) const {
    Settings settings = settings_;
    if (!settings.grow_on_coarse_levels) return settings;
    const auto steps = static_cast<int>(std::log(std::max(shrinkage, 1.0)));
    int& order = settings.coarsening.interpolation_order;
    order = std::min(order + steps, int{max_interpolation_order});
    int& reach = settings.refinement.node_by_node.reach;
    if (reach > 0) reach = std::min(reach + 2 * steps, NodeByNodeOptions::max_reach);
    return settings;
  }

  /// By original number.
  static Array<Place> places(const Arrangement& arrangement) {
    Array<Place> place(arrangement.original.size());
    for_each_item(Chunks(place.size()),
                  [&](std::size_t node) { place[arrangement.original[node]] = arrangement.layout.place[node]; });
    return place;
  }

  const Settings& settings_;
  double finest_size_;
  Random random_;
  Context& context_;
};

}  // namespace

Arrangement::Arrangement(Level&& source, Array<Node> order, bool renumbers)
    : level(renumbers ? reordered(std::move(source), order) : std::move(source)), original(identity(level.nodes())) {
  if (renumbers) original.swap(order);
  layout = lay_out(level, std::move(order));
}

Arrangement v_cycle(Level level, const Settings& settings, Random random, Context& context) {
  const double size = size_of(level);
  return VCycle(settings, size, random, context).solve(std::move(level), 0, settings.coarsening.budget);
}

}  // namespace mloga
