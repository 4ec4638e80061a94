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

  Arrangement solve(Level level, int depth) {
    context_.throw_if_cancelled();
    context_.add_level(depth, {level.nodes(), level.arcs()});
    context_.report({.stage = "coarsening", .step = depth, .nodes = level.nodes(), .arcs = level.arcs()},
                    std::ldexp(Schedule::coarsening_cost, -depth - 1));
    if (level.arcs() == 0 || level.nodes() <= static_cast<Node>(settings_.coarsest_nodes)) {
      const auto timer = context_.time("exact solve");
      Array<Node> order = solve_exactly(level, settings_.metric);
      return {std::move(level), std::move(order)};
    }

    const Settings settings = grown(finest_size_ / size_of(level));
    const Random random = random_.fork(static_cast<std::uint64_t>(depth));
    Coarsening step = coarsen(level, settings.coarsening, random.fork(0), context_);
    const Array<Place> coarse_place = places(solve(std::move(step.coarse), depth + 1));

    context_.throw_if_cancelled();
    context_.report({.stage = "refining", .step = depth, .nodes = level.nodes(), .arcs = level.arcs()},
                    std::ldexp(Schedule::refining_cost, -depth - 1));
    const auto timer = context_.time("initialisation");
    Array<Node> order =
        initialise(level, step.aggregate, step.is_seed, coarse_place, settings.placement, settings.metric);
    const auto is_seed = tabulate<std::uint8_t>(settings.refinement.compatible_sweeps > 0 ? order.size() : 0,
                                                [&](std::size_t i) { return step.is_seed[order[i]]; });
    Arrangement fine(std::move(level), std::move(order));
    RefinementSettings refinement = settings.refinement;

    if (depth == 0 && !settings.polishes_finest) refinement.node_by_node.reach = 0;
    Refiner(fine.level, context_).refine(fine.layout, refinement, random.fork(1), is_seed);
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

Arrangement::Arrangement(Level&& source, Array<Node> order)
    : level(reordered(std::move(source), order)),
      original(std::move(order)),
      layout(lay_out(level, identity(level.nodes()))) {}

Arrangement v_cycle(Level level, const Settings& settings, Random random, Context& context) {
  const double size = size_of(level);
  return VCycle(settings, size, random, context).solve(std::move(level), 0);
}

}  // namespace mloga
