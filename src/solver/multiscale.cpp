#include "solver/multiscale.hpp"

#include "graph/permutation.hpp"
#include "solver/gap_stages.hpp"
#include "solver/repeat_cycle.hpp"
#include "solver/v_cycle.hpp"

namespace mloga {
namespace {

Level input_level(const Graph& graph, Context& context) {
  const auto timer = context.time("symmetrising");
  return undirected(graph.storage(), graph.volumes());
}

/// Goes on from `initial` instead, if that is the better start.
void adopt_if_better(Arrangement& current, std::span<const Node> initial) {
  Array<Node> order = inverse(compose(initial, current.original));
  if (layout_cost(current.level, lay_out(current.level, copy_of(order))) >= layout_cost(current.level, current.layout))
    return;
  Arrangement adopted(std::move(current.level), std::move(order));
  adopted.original = compose(current.original, adopted.original);
  current = std::move(adopted);
}

Array<Node> minimise_distances(const Graph& graph, std::span<const Node> initial, const Settings& settings,
                               bool until_stopped, Random random, Context& context) {
  Arrangement current = v_cycle(input_level(graph, context), settings, random.fork(0), context);
  if (current.level.arcs() == 0 || graph.nodes() <= static_cast<Node>(settings.coarsest_nodes))
    return inverse(current.order());
  if (!initial.empty()) adopt_if_better(current, initial);

  Refiner refiner(current.level, context);
  const int cycles = std::max(settings.repeat_cycles, initial.empty() ? 0 : 1);
  for (int cycle = 1; (cycle <= cycles || until_stopped) && !context.should_stop(); ++cycle) {
    context.report({.stage = "cycle", .step = cycle, .nodes = current.level.nodes(), .arcs = current.level.arcs()});
    repeat_cycle(current.level, current.layout, refiner, settings, random.fork(static_cast<std::uint64_t>(cycle)),
                 context);
  }
  return inverse(current.order());
}

}  // namespace

Array<Node> multiscale_positions(const Graph& graph, Objective objective, std::span<const Node> initial,
                                 const Settings& settings, Random random, Context& context) {
  const bool for_gaps = objective == Objective::gap;
  BestOrder best(graph, objective, context);
  best.offer(
      minimise_distances(graph, initial, settings, context.has_time_limit() && !for_gaps, random.fork(0), context));
  if (!initial.empty())
    best.offer(tabulate<Node>(initial.size(), [&](std::size_t node) { return initial[node]; }), Tie::keep);
  if (for_gaps) minimise_gaps(graph.storage(), best, settings, random.fork(1), context);
  best.offer(identity(graph.nodes()), Tie::keep);
  return best.take();
}

}  // namespace mloga
