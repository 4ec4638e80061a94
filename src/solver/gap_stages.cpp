#include "solver/gap_stages.hpp"

#include "graph/permutation.hpp"
#include "refinement/gap/chain_graph.hpp"
#include "refinement/gap/gap_moves.hpp"
#include "solver/repeat_cycle.hpp"

namespace mloga {

namespace {

void move_gaps(GapLists& lists, Turnout turnout, Random random, Context& context) {
  if (context.should_stop()) return;
  const auto timer = context.time("gap moves");
  sweep_gap_moves(lists, turnout, random);
}

void cycle_on_chain_graph(GapLists& lists, const Settings& settings, Random random, Context& context) {
  if (context.should_stop()) return;
  const auto timer = context.time("chain graph");
  const Level chain = chain_graph(lists);
  Layout layout = lay_out(chain, identity(chain.nodes()));
  Refiner refiner(chain, context);
  repeat_cycle(chain, layout, refiner, settings, 0, random, context);
  lists.reorder(layout.order);
}

}  // namespace

void minimise_gaps(const Adjacency& graph, BestOrder& best, const Settings& settings, bool until_stopped, Random random,
                   Context& context) {
  if (context.should_stop()) return;
  const auto timer = context.time("gap moves");
  GapLists lists(graph, best.position());
  if (lists.members().arcs() == 0) return;
  for (int stage = 1; (stage <= settings.gap_stages || until_stopped) && !context.should_stop(); ++stage) {
    context.report({.stage = "gap stage", .step = stage, .nodes = graph.nodes(), .arcs = graph.arcs()},
                   StepCost::gap_stage);
    const Random draws = random.fork(static_cast<std::uint64_t>(stage));
    move_gaps(lists, settings.gap_turnout, draws.fork(0), context);
    move_gaps(lists, settings.gap_turnout, draws.fork(1), context);
    cycle_on_chain_graph(lists, settings, draws.fork(2), context);
    if (lists.members().arcs() == graph.arcs()) {
      best.offer(inverse(lists.order()), lists.members());
    } else {
      best.offer(inverse(lists.order()));  // the lists lack the graph's loops
    }
  }
}

}  // namespace mloga
