// The steps of docs/method.md, in order.
#include "solver/multiscale.hpp"

#include "graph/permutation.hpp"
#include "graph/row_orders.hpp"
#include "refinement/copying/similar_lists.hpp"
#include "solver/best_order.hpp"
#include "solver/bit_stages.hpp"
#include "solver/distance.hpp"
#include "solver/gap_stages.hpp"
#include "solver/linked_part.hpp"
#include "solver/update.hpp"

namespace mloga {
namespace {

Level input_level(const Graph& graph, Context& context) {
  const auto timer = context.time("symmetrising");
  return undirected(graph);
}

/// The share of the file's bits that copying could save in this order.
double copying_in(const Graph& graph, std::span<const Node> position, const Options& options, Context& context) {
  const CompressOptions bv = options.compression.value_or(CompressOptions());
  if (options.objective != Objective::size || bv.window == 0 || bv.max_references == 0) return 0;
  const auto timer = context.time("finding copies");
  return share_saved_nearby({graph.storage(), position});
}

/// Gap moves need a start that is good for distance, or else the caller's own.
Array<Node> better_start(Array<Node> position, const Graph& graph, std::span<const Node> initial,
                         const Options& options, Context& context) {
  BestOrder start(graph, options, context);
  start.offer(std::move(position));
  start.offer({initial.begin(), initial.end()});
  return start.take();
}

/// One preset's whole course. With `until_stopped`, its last step goes on for as long as the time limit lets it.
Array<Node> solve(const Graph& graph, std::span<const Node> initial, const Options& options, bool until_stopped,
                  Context& context) {
  const Settings settings = settings_for(options, graph.nodes(), graph.arcs());
  const Schedule schedule = schedule_for(settings, options);
  const Random random(options.seed);
  const bool has_stages = schedule.stages.whole() > 0;
  Array<Node> position = minimise_distances(input_level(graph, context), initial, settings, schedule.cycles,
                                            until_stopped && !has_stages, random.fork(0), context);
  if (!has_stages || context.should_stop()) return position;
  if (!initial.empty()) position = better_start(std::move(position), graph, initial, options, context);

  context.keep_back(until_stopped && schedule.bit_sweeps > 0 ? 0.25 : 0);
  const double copying = copying_in(graph, position, options, context);
  position = schedule.pays_for(copying)
                 ? minimise_size(graph.storage(), std::move(position), settings, schedule.stages_for(copying),
                                 until_stopped, random.fork(1), context)
                 : minimise_gaps(graph.storage(), std::move(position), settings, schedule.stages, until_stopped,
                                 random.fork(1), context);
  context.keep_back(0);
  return minimise_bits(graph.storage(), std::move(position), options.compression.value_or(CompressOptions()),
                       schedule.bit_sweeps, until_stopped, random.fork(2), context);
}

/// Mends the order of an earlier version of the graph, with moves of single nodes alone.
Array<Node> update(const Graph& graph, std::span<const Node> earlier, const Options& options, Context& context) {
  const Settings settings = settings_for(options, graph.nodes(), graph.arcs());
  const int sweeps = schedule_for(settings, options).update_sweeps;
  const Random random(options.seed);
  Level level = input_level(graph, context);
  Array<Node> order = place_new_nodes(level, earlier);
  if (options.objective == Objective::distance || options.objective == Objective::locality) {
    return mend_distances(std::move(level), std::move(order), settings, sweeps, random, context);
  }
  level = {};
  Array<Node> position = inverse(order);
  const bool copies = schedule_for(settings, options).pays_for(copying_in(graph, position, options, context));
  return mend_gaps(graph.storage(), position, copies, settings, sweeps, random, context);
}

/// The best preset has a poor order for most of its long course. So the default one runs first, and a stop after that
/// loses nothing against it.
std::vector<Options> courses_of(const Options& options) {
  std::vector<Options> courses(options.preset == Preset::best ? 2 : 1, options);
  if (courses.size() > 1) courses[0].preset = Preset::standard;
  return courses;
}

/// Where most nodes are new, a fresh solve is much better.
bool is_worth_updating(std::span<const Node> earlier) {
  return 4 * std::ranges::count(earlier, new_node) < std::ssize(earlier);
}

void solve_linked_part(const Graph& whole, const Options& options, BestOrder& best, Context& context) {
  const LinkedPart linked(whole);
  if (is_worth_updating(options.update)) {
    return best.offer(linked.extended(update(linked.graph(), linked.restricted(options.update), options, context)));
  }
  const std::vector<Node> initial = linked.restricted(options.initial);
  const std::vector<Options> courses = courses_of(options);
  double cost = 0;
  for (const Options& course : courses)
    cost += schedule_for(settings_for(course, linked.graph().nodes(), whole.arcs()), course).cost();
  context.plan(cost, whole.arcs());
  for (const Options& course : courses) {
    const bool has_order = &course != &courses.front();
    if (has_order && context.should_stop()) return;
    try {
      const bool until_stopped = context.has_time_limit() && &course == &courses.back();
      best.offer(linked.extended(solve(linked.graph(), initial, course, until_stopped, context)));
    } catch (const Cancelled&) {
      if (!has_order || !context.was_cancelled()) throw;
    }
  }
}

}  // namespace

Array<Node> multiscale_positions(const Graph& graph, Options options, Context& context) {
  if (options.objective == Objective::gap && (options.compression || options.packing))
    options.objective = Objective::size;
  BestOrder best(graph, options, context);
  best.offer({options.initial.begin(), options.initial.end()});
  solve_linked_part(graph, options, best, context);
  best.offer(identity(graph.nodes()));
  if (options.objective == Objective::size) {
    const auto timer = context.time("scoring");
    Array<Node> sorted = inverse(lexicographic_order(graph.storage()));
    if (options.packing) best.offer(sinks_by_first_mention(graph.storage(), sorted));
    best.offer(std::move(sorted));
  }
  return best.take();
}

}  // namespace mloga
