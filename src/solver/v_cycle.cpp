#include "solver/v_cycle.hpp"

#include <cmath>

#include "graph/permutation.hpp"
#include "refinement/distance/relaxation.hpp"
#include "solver/exact.hpp"
#include "solver/refine.hpp"

namespace mloga {
namespace {

double size_of(const Level& level) { return static_cast<double>(20 * ArcIndex{level.nodes()} + level.arcs()); }

class VCycle {
 public:
  VCycle(const Settings& settings, double finest_size, Random random, Context& context)
      : settings_(settings), finest_size_(finest_size), random_(random), context_(context) {}

  /// The finest level is left as it is numbered, since the caller may not need it again.
  Arrangement solve(Level level, int depth, const ArcBudget& budget) {
    context_.throw_if_cancelled();
    context_.add_level(depth, {level.nodes(), level.arcs()});
    context_.report({.stage = "coarsening", .step = depth, .nodes = level.nodes(), .arcs = level.arcs()},
                    std::ldexp(0.25, -depth));
    const Metric metric = settings_.metric;
    if (level.arcs() == 0 || level.nodes() <= static_cast<Node>(settings_.coarsest_nodes)) {
      const auto timer = context_.time("exact solve");
      Array<Node> order = solve_exactly(level, metric);
      return {std::move(level), std::move(order), false};
    }

    const auto shrinkage = static_cast<int>(std::log(std::max(finest_size_ / size_of(level), 1.0)));
    const Random random = random_.fork(static_cast<std::uint64_t>(depth));
    Coarsening step = coarsen(level, settings_.coarsening(level, shrinkage, budget), random.fork(0), context_);
    const ArcBudget rest = budget.after(step.coarse);
    Array<Place> coarse_place = places(solve(std::move(step.coarse), depth + 1, rest));

    context_.throw_if_cancelled();
    context_.report({.stage = "refining", .step = depth, .nodes = level.nodes(), .arcs = level.arcs()},
                    std::ldexp(0.25, -depth));
    const auto timer = context_.time("initialisation");
    Array<Node> order =
        initialise(level, std::exchange(step.aggregate, {}), step.is_seed, std::exchange(coarse_place, {}),
                   settings_.far_sweeps > 0 ? Placement::own_seed : Placement::one_node_rule, metric);
    RefinementSettings refinement = settings_.refinement(shrinkage);
    if (depth == 0) refinement.far_sweeps = 0;
    Arrangement fine(std::move(level), std::move(order), depth > 0 || refinement.strict_rounds > 0);
    const auto is_seed = tabulate<std::uint8_t>(refinement.compatible_sweeps > 0 ? fine.level.nodes() : 0,
                                                [&](std::size_t i) { return step.is_seed[fine.original[i]]; });
    Refiner refiner(fine.level, context_);
    refiner.refine(fine.layout, refinement, random.fork(1), is_seed);
    return fine;
  }

 private:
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

Array<Node> v_cycle(const Level& level, const Settings& settings, double memory, Random random, Context& context) {
  return VCycle(settings, size_of(level), random, context).solve(level, 0, settings.arc_budget(memory)).order();
}

}  // namespace mloga
