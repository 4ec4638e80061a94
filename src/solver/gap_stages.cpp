#include "solver/gap_stages.hpp"

#include "graph/permutation.hpp"
#include "refinement/chain_graph.hpp"
#include "refinement/gap_moves.hpp"
#include "solver/repeat_cycle.hpp"

namespace mloga {

namespace {

void move_gaps(GapLists& lists, Random random, Context& context) {
  if (context.should_stop()) return;
  const auto timer = context.time("gap moves");
  sweep_gap_moves(lists, random);
}

/// Gives `improve` the chain graph and its layout, and takes over the order that it leaves.
template <class Improve>
void on_chain_graph(GapLists& lists, Context& context, const Improve& improve) {
  if (context.should_stop()) return;
  const auto timer = context.time("chain graph");
  const Level chain = chain_graph(lists);
  Layout layout = lay_out(chain, identity(chain.nodes()));
  improve(chain, layout);
  lists.reorder(layout.order);
}

void run_stage(GapLists& lists, const Settings& settings, Random random, Context& context) {
  move_gaps(lists, random.fork(0), context);
  move_gaps(lists, random.fork(1), context);
  on_chain_graph(lists, context, [&](const Level& chain, Layout& layout) {
    const auto timer = context.time("node by node");
    node_by_node(chain, layout, settings.cycle_refinement.node_by_node, random.fork(2));
  });
  move_gaps(lists, random.fork(3), context);
  move_gaps(lists, random.fork(4), context);
  on_chain_graph(lists, context, [&](const Level& chain, Layout& layout) {
    Refiner refiner(chain, context);
    repeat_cycle(chain, layout, refiner, settings, 0, random.fork(5), context);
  });
}

}  // namespace

void minimise_gaps(const Adjacency& graph, BestOrder& best, const Settings& settings, Random random, Context& context) {
  if (context.should_stop()) return;
  const auto timer = context.time("gap moves");
  GapLists lists(graph, best.position());
  if (lists.members().arcs() == 0) return;
  for (int stage = 1; (stage <= settings.gap_stages || context.has_time_limit()) && !context.should_stop(); ++stage) {
    context.report({.stage = "gap stage", .step = stage, .nodes = graph.nodes(), .arcs = graph.arcs()});
    run_stage(lists, settings, random.fork(static_cast<std::uint64_t>(stage)), context);
    best.offer(inverse(lists.order()));
  }
}

}  // namespace mloga
