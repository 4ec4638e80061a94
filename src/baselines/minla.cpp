#include "baselines/baselines.hpp"
#include "solver/refine.hpp"
#include "solver/v_cycle.hpp"

namespace mloga {

Array<Node> minimum_linear_arrangement(Level graph, Random random, Context& context) {
  Settings settings = settings_for({.preset = Preset::paper}, graph.nodes(), graph.arcs());
  RefinementSettings polish = settings.refinement;
  settings.metric = settings.refinement.node_by_node.metric = Metric::linear;
  Arrangement arrangement = v_cycle(std::move(graph), settings, random.fork(0), context);
  if (arrangement.level.arcs() == 0) return arrangement.order();

  polish.gauss_seidel_sweeps = 0;
  polish.node_by_node.reach = 10;
  Refiner(arrangement.level, context).refine(arrangement.layout, polish, random.fork(1));
  return arrangement.order();
}

}  // namespace mloga
