#include "solver/course.hpp"

#include "graph/permutation.hpp"
#include "graph/row_orders.hpp"
#include "refinement/copying/similar_lists.hpp"
#include "refinement/gap/degree_groups.hpp"
#include "refinement/gap/hub_edges.hpp"
#include "solver/best_order.hpp"
#include "solver/bit_stages.hpp"
#include "solver/distance.hpp"
#include "solver/gap_stages.hpp"
#include "solver/loan.hpp"
#include "solver/memory_plan.hpp"
#include "solver/update.hpp"

namespace mloga {
namespace {

Level input_level(const Graph& graph, const Settings& settings, Context& context) {
  const auto timer = context.time("symmetrising");
  Level level = undirected(graph);
  // With long lists, the graph itself is most of the peak, and a weight for each arc would double it.
  const bool stays_uniform = level.weights.uniform() && has_long_lists(level.nodes(), level.arcs());
  if (settings.lightens_hub_edges && !stays_uniform && has_hubs(level) && affords_weights(level, context))
    lighten_hub_edges(level);
  return level;
}

/// Returns the positions of arrange(the finest level, the settings that it can afford).
template <class Arrange>
Array<Node> on_finest_level(const Graph& graph, Adjacency* own, const Settings& settings, Context& context,
                            const Arrange& arrange) {
  Loan loan(own);
  Level level = input_level(graph, settings, context);
  const Settings fitted = within_memory(settings, graph, level, loan.is_granted(), context);
  if (fitted.renumbers_finest) loan.hand_to(level);
  const Arrangement result = arrange(std::move(level), fitted);
  loan.repay(result.level.offsets, result.level.targets, result.original, result.original);
  return result.positions();
}

/// For work that takes little time or much memory. Repaying takes time, and short lists are a small part of the peak.
bool is_worth_a_loan(const Graph& graph, const Context& context) {
  return has_long_lists(graph.nodes(), graph.arcs()) || !has_room_for_chain_graph(graph.stored().lists(), context);
}

struct Copying {
  double share = 0;  ///< of the file's bits that it could save; 0 if that is not worth pursuing
  bool is_sought_afar = false;
};

Copying copying_in(const Adjacency& lists, std::span<const Node> position, const Options& options,
                   const Schedule& schedule, Context& context) {
  if (!format_copies(options)) return {};
  const auto timer = context.time("finding copies");
  const double share = share_saved_nearby({lists, position});
  // In a symmetric graph an order for distance has brought most similar lists together, and leaves less to gain.
  const bool afar = schedule.pays_for(share / 8) || (schedule.pays_for(share) && !is_symmetric(lists, {}));
  return (afar || schedule.pays_for(share / 4)) && affords_copying(lists, context) ? Copying{share, afar} : Copying();
}

Array<Node> order_for_distance(const Graph& graph, Adjacency* own, std::span<const Node> initial, Settings settings,
                               const Schedule& schedule, bool until_stopped, Random random, Context& context) {
  if (schedule.start == Start::rough) {
    settings = with_quick_coarsening(settings);
    settings.finest = FinestRefinement::none;
  }
  settings = before_cycles(settings, schedule.cycles);
  return on_finest_level(graph, own, settings, context, [&](Level level, const Settings& fitted) {
    return minimise_distances(std::move(level), initial, fitted, schedule.cycles, until_stopped, random, context);
  });
}

/// The order grouped by degree, or the caller's own if that is better.
Array<Node> start_of_stages(Array<Node> position, const Graph& graph, std::span<const Node> initial,
                            const Options& options, const Schedule& schedule, Context& context) {
  if (schedule.groups_by_degree()) {
    const auto timer = context.time("degree groups");
    position = group_by_degree(graph.stored().lists(), std::move(position));
  }
  BestOrder start(graph, options, context);
  start.offer(std::move(position));
  if (!initial.empty()) start.offer({initial.begin(), initial.end()});
  return start.take();
}

}  // namespace

Settings course_settings(const Graph& graph, const Options& options, const Context& context) {
  return settings_for(options, graph.nodes(), graph.arcs(), has_room_for_chain_graph(graph.stored().lists(), context));
}

Array<Node> run_course(const Graph& graph, Adjacency* own, std::span<const Node> initial, const Options& options,
                       Start start, bool until_stopped, Context& context) {
  const Adjacency& lists = graph.stored().lists();
  const Settings settings = course_settings(graph, options, context);
  const Random random(options.seed);
  const Schedule schedule = schedule_for(settings, options, start);
  const bool has_stages = schedule.stages.whole() > 0;
  if (has_stages && !is_worth_a_loan(graph, context)) own = nullptr;

  Array<Node> position = start == Start::sorted
                             ? inverse(lexicographic_order(lists))
                             : order_for_distance(graph, own, initial, settings, schedule, until_stopped && !has_stages,
                                                  random.fork(0), context);
  if (!has_stages || context.should_stop()) return position;

  position = start_of_stages(std::move(position), graph, initial, options, schedule, context);
  context.keep_back(until_stopped && schedule.bit_sweeps > 0 ? 0.25 : 0);
  if (const Copying copying = copying_in(lists, position, options, schedule, context); copying.share > 0) {
    const Schedule longer = schedule.for_copying(copying.share);
    context.replan(longer.cost() - schedule.cost());
    position = minimise_size(lists, std::move(position), settings, longer.stages, copying.is_sought_afar, until_stopped,
                             random.fork(1), context);
  } else {
    position = minimise_gaps(lists, own, std::move(position), settings, schedule.stages, until_stopped, random.fork(1),
                             context);
  }
  context.keep_back(0);

  return minimise_bits(lists, std::move(position), options.compression.value_or(CompressOptions()), schedule.bit_sweeps,
                       until_stopped, random.fork(2), context);
}

Array<Node> run_update(const Graph& graph, Adjacency* own, std::span<const Node> earlier, const Options& options,
                       Context& context) {
  const Settings settings = settings_for(options, graph.nodes(), graph.arcs());
  const Schedule schedule = schedule_for(settings, options);
  const Random random(options.seed);
  if (schedule.stages.whole() == 0) {
    if (!is_worth_a_loan(graph, context)) own = nullptr;
    return on_finest_level(graph, own, settings, context, [&](Level level, const Settings& fitted) {
      Array<Node> order = place_new_nodes(level, earlier);
      Arrangement current(std::move(level), std::move(order), fitted.renumbers_finest);
      if (current.level.arcs() == 0) return current;
      if (schedule.update_steps > 0) {
        resume_cycles(current, fitted, schedule.update_steps, random, context);
      } else {
        mend_distances(current, fitted, random, context);
      }
      return current;
    });
  }
  const Adjacency& lists = graph.stored().lists();
  Array<Node> position = inverse(place_new_nodes(lists, earlier));
  if (lists.arcs() == 0 || context.should_stop() || !affords_gap_moves(lists, false, context)) return position;
  const bool copies = copying_in(lists, position, options, schedule, context).share > 0;
  const int stages = schedule.update_stages(copies);
  return stages > 0 ? resume_stages(lists, position, copies, settings, stages, random, context)
                    : mend_gaps(lists, position, settings, random, context);
}

}  // namespace mloga
