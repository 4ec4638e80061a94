#include "baselines/baselines.hpp"
#include "solver/refine.hpp"
#include "solver/v_cycle.hpp"

namespace mloga {

Array<Node> minimum_linear_arrangement(Level graph, Random random, Context& context) {
  Settings settings = settings_for({.preset = Preset::paper});
  RefinementSettings polish = settings.refinement(0);
  settings.metric = Metric::linear;
  Array<Node> order = v_cycle(graph, settings, HUGE_VAL, random.fork(0), context);
  if (graph.arcs() == 0) return order;

  Arrangement arrangement(std::move(graph), std::move(order));
  polish.gauss_seidel_sweeps = 0;
  polish.node_by_node.reach = 10;
  Refiner(arrangement.level, context).refine(arrangement.layout, polish, random.fork(1));
  return arrangement.order();
}

}  // namespace mloga
