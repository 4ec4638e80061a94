#include "solver/v_cycle.hpp"

#include <cmath>

#include "graph/permutation.hpp"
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
    const Metric metric = settings_.refinement.node_by_node.metric;
    if (level.arcs() == 0 || level.nodes() <= static_cast<Node>(settings_.coarsest_nodes)) {
      const auto timer = context_.time("exact solve");
      Array<Node> order = solve_exactly(level, metric);
      return {std::move(level), std::move(order), false};
    }

    auto [coarsening, refinement] = grown(finest_size_ / size_of(level));
    coarsening.budget = budget;
    // A level that must be thinned harder has to have fewer nodes, and those need smoother test vectors to choose them.
    const double room = std::max(budget.room(level), 0.3);
    coarsening.seeds.weight_threshold *= static_cast<float>(room);
    coarsening.seeds.enough_edges *= static_cast<float>(room);
    coarsening.jor.iterations += static_cast<int>(8 * (1 - room));
    const Random random = random_.fork(static_cast<std::uint64_t>(depth));
    Coarsening step = coarsen(level, coarsening, random.fork(0), context_);
    const ArcBudget rest = budget.after(step.coarse);
    Array<Place> coarse_place = places(solve(std::move(step.coarse), depth + 1, rest));

    context_.throw_if_cancelled();
    context_.report({.stage = "refining", .step = depth, .nodes = level.nodes(), .arcs = level.arcs()},
                    std::ldexp(0.25, -depth));
    const auto timer = context_.time("initialisation");
    Array<Node> order = initialise(level, std::exchange(step.aggregate, {}), step.is_seed,
                                   std::exchange(coarse_place, {}), settings_.placement, metric);
    if (depth == 0) refinement.far_sweeps = 0;
    Arrangement fine(std::move(level), std::move(order), depth > 0 || refinement.strict_rounds > 0);
    const auto is_seed = tabulate<std::uint8_t>(refinement.compatible_sweeps > 0 ? fine.level.nodes() : 0,
                                                [&](std::size_t i) { return step.is_seed[fine.original[i]]; });
    Refiner refiner(fine.level, context_);
    refiner.refine(fine.layout, refinement, random.fork(1), is_seed);
    return fine;
  }

 private:
  /// Coarse levels are cheap, so where asked their parameters rise with the logarithm of how much cheaper they are.
  std::pair<CoarseningOptions, RefinementSettings> grown(double shrinkage) const {
    std::pair own(settings_.coarsening, settings_.refinement);
    const int steps = settings_.grow_on_coarse_levels ? static_cast<int>(std::log(std::max(shrinkage, 1.0))) : 0;
    int& order = own.first.interpolation_order;
    order = std::min(order + steps, int{max_interpolation_order});
    int& reach = own.second.node_by_node.reach;
    if (reach > 0) reach = std::min(reach + 2 * steps, NodeByNodeOptions::max_reach);
    return own;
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

Array<Node> v_cycle(const Level& level, const Settings& settings, double memory, Random random, Context& context) {
  ArcBudget budget = settings.coarsening.budget;
  budget.memory = memory;
  return VCycle(settings, size_of(level), random, context).solve(level, 0, budget).order();
}

}  // namespace mloga
