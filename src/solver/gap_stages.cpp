#include "solver/gap_stages.hpp"

#include "graph/permutation.hpp"
#include "graph/renumbered.hpp"
#include "refinement/gap/chain_graph.hpp"
#include "refinement/gap/gap_moves.hpp"
#include "refinement/gap/sampled_cost.hpp"
#include "solver/distance.hpp"
#include "solver/loan.hpp"
#include "solver/memory_plan.hpp"
#include "solver/repeat_cycle.hpp"
#include "solver/update.hpp"

namespace mloga {
namespace {

/// Thinning costs it more than it does a coarse level, so it starts at a larger size.
Level chain_of(const GapLists& lists, const Settings& settings, Random random) {
  return chain_graph(lists, 20 * settings.coarsening.budget.least, random.fork(2));
}

void cycle_on_chain_graph(GapLists& lists, const Settings& settings, const CycleOptions& options, Random random,
                          Context& context) {
  if (context.should_stop()) return;
  const auto timer = context.time("chain graph");
  const Level chain = chain_of(lists, settings, random);
  Layout layout = lay_out(chain, identity(chain.nodes()));
  Refiner refiner(chain, context);
  repeat_cycle(chain, layout, layout_cost(chain, layout), refiner, options, random, context);
  lists.reorder(layout.order);
}

/// Similar lists may lie too far apart for moves to bring them together.
void solve_chain_graph(GapLists& lists, const Settings& settings, Random random, Context& context) {
  const auto timer = context.time("chain graph");
  const Context::Aside aside(context);
  const Steps cycles(settings.finest == FinestRefinement::none && settings.cycles_before_stages() < 1 ? 0 : 1);
  // A cycle goes on from the better of the V-cycle's order and the present one.
  const Array<Node> present = cycles.whole() > 0 ? identity(lists.nodes()) : Array<Node>();
  const Settings quick = before_cycles(with_quick_coarsening(settings), cycles);
  lists.reorder(
      minimise_distances(chain_of(lists, settings, random), present, quick, cycles, false, random, context).order());
}

/// Stops, and returns false, at a sweep that gains less than `least_gain` of the cost.
bool move_gaps(GapLists& lists, int sweeps, double least_gain, const Settings& settings, Random random,
               Context& context) {
  const auto timer = context.time("gap moves");
  const auto cost = [&] { return least_gain > 0 ? sampled_gap_cost(lists.members(), lists.owners()) : 0; };
  double before = cost();
  for (int sweep = 1; sweep <= sweeps && !context.should_stop(); ++sweep) {
    sweep_gap_moves(lists, settings.stages.shortlist, random.fork(static_cast<std::uint64_t>(sweep)));
    const double after = cost();
    if (after > (1 - least_gain) * before) return false;
    before = after;
  }
  return true;
}

constexpr int usual_sweeps = StageSettings::usual_sweeps;

/// Where there is no room for the cycle, one more sweep takes its place.
void run_stage(GapLists& lists, int sweeps, bool wants_cycle, const Settings& settings, Random random,
               Context& context) {
  const bool has_room = affords_chain_graph(lists.members(), context);
  move_gaps(lists, sweeps + (has_room ? 0 : 1), 0, settings, random, context);
  if (!has_room || !wants_cycle) return;
  CycleOptions options{.budget = settings.coarsening.budget,
                       .refinement = settings.cycle_refinement,
                       .longest_run = settings.stages.longest_run,
                       .finest = settings.stages.finest};
  // Here a hub's leaves are strung out, and do not crowd to one site.
  options.refinement.far_moves.shortlist.chance = 0.9F;
  options.refinement.far_sweeps = std::min(options.refinement.far_sweeps, 1);
  cycle_on_chain_graph(lists, settings, options, random.fork(0), context);
}

bool has_cycle(int stage, Steps stages, const Settings& settings) {
  return !settings.stages.skips_last_cycle || !stages.is_last(stage);
}

/// Calls run(stage, its random numbers) for each stage, until it returns false.
template <class Run>
void for_each_stage(const Adjacency& graph, Steps stages, bool until_stopped, Random random, Context& context,
                    const Run& run) {
  for (int stage = 0; (stage < stages.whole() || until_stopped) && !context.should_stop(); ++stage) {
    context.report({.stage = "gap stage", .step = stage + 1, .nodes = graph.nodes(), .arcs = graph.arcs()},
                   Schedule::stage_cost);
    if (!run(stage, random.fork(static_cast<std::uint64_t>(stage)))) return;
  }
}

GapLists lists_with_copies(const Adjacency& graph, std::span<const Node> position, int hashes, Random random,
                           Context& context) {
  const auto timer = context.time("finding copies");
  constexpr int reach = 5;
  constexpr float tie_weight = 0.05F;  // bits of cost for each bit saved and each doubling of the distance
  const Adjacency lists = renumbered_pattern(graph, position);
  Array<Ties> ties = join_into_paths(lists.nodes(), similar_lists(lists, reach, hashes, random.fork(0)));
  Adjacency members = uncopied_entries(lists, ties, random.fork(1));
  return {std::move(members), position, std::move(ties), tie_weight};
}

}  // namespace

Array<Node> minimise_gaps(const Adjacency& graph, Adjacency* own, Array<Node> position, const Settings& settings,
                          Steps stages, bool until_stopped, Random random, Context& context) {
  if (graph.arcs() == 0 || context.should_stop() || !affords_gap_moves(graph, own != nullptr, context)) return position;
  const auto timer = context.time("gap moves");
  const bool only_sweeps = has_long_lists(graph.nodes(), graph.arcs());
  const double least_gain = until_stopped ? 0 : least_share_to_gain(settings.rounds);
  Loan loan(own);
  GapLists lists(graph, std::exchange(position, {}));
  loan.release();
  for_each_stage(graph, stages, until_stopped, random, context, [&](int stage, Random draws) {
    if (only_sweeps) return move_gaps(lists, 3 + stages.extra_sweeps(stage), least_gain, settings, draws, context);
    run_stage(lists, usual_sweeps + stages.extra_sweeps(stage), has_cycle(stage, stages, settings), settings, draws,
              context);
    return true;
  });
  loan.repay(lists.members().offsets, lists.members().targets, compose(lists.order(), lists.owners()), lists.order());
  return inverse(lists.order());
}

Array<Node> minimise_size(const Adjacency& graph, Array<Node> position, const Settings& settings, Steps stages,
                          bool seeks_afar, bool until_stopped, Random random, Context& context) {
  for_each_stage(graph, stages, until_stopped, random, context, [&](int stage, Random draws) {
    const bool afar = seeks_afar && stage == 0;
    GapLists lists = lists_with_copies(graph, position, afar ? 3 : 1, draws.fork(0), context);
    const bool afresh = afar && !context.should_stop() && affords_chain_graph(lists.members(), context);
    if (afresh) solve_chain_graph(lists, settings, draws.fork(2), context);
    run_stage(lists, afresh ? settings.stages.sweeps_after_v_cycle : usual_sweeps, has_cycle(stage, stages, settings),
              settings, draws.fork(1), context);
    position = inverse(lists.order());
    return true;
  });
  return position;
}

Array<Node> resume_stages(const Adjacency& graph, std::span<const Node> position, bool with_copies,
                          const Settings& settings, int stages, Random random, Context& context) {
  GapLists lists =
      with_copies ? lists_with_copies(graph, position, 1, random.fork(0), context) : GapLists(graph, position);
  for (int stage = 0; stage < stages; ++stage)
    run_stage(lists, usual_sweeps, true, settings, random.fork(static_cast<std::uint64_t>(stage) + 1), context);
  return inverse(lists.order());
}

Array<Node> mend_gaps(const Adjacency& graph, std::span<const Node> position, const Settings& settings, Random random,
                      Context& context) {
  constexpr ShortlistOptions worst_placed{.priority = HUGE_VALF, .share = 0.15F};
  const auto timer = context.time("gap moves");
  GapLists lists(graph, position);
  // Long lists have placed a new node well already.
  if (!has_long_lists(graph.nodes(), graph.arcs())) {
    sweep_gap_moves(lists, worst_placed, random.fork(1));
    // However many lists hold a node, it may have few links: in a web graph, most lists repeat those of others.
    const CycleOptions cycle = mending_cycle(settings, graph.nodes(), graph.arcs(), 1);
    if (affords_chain_graph(lists.members(), context))
      cycle_on_chain_graph(lists, settings, cycle, random.fork(2), context);
  }
  if (context.should_stop()) return inverse(lists.order());
  return inverse(compose(lists.order(), order_after_gap_moves(lists, worst_placed, random.fork(3))));
}

}  // namespace mloga
