// The first and last steps of docs/method.md: setting the isolated nodes aside, and comparing the orders.
#include "solver/multiscale.hpp"

#include <numbers>

#include "graph/permutation.hpp"
#include "graph/row_orders.hpp"
#include "refinement/copying/similar_lists.hpp"
#include "runtime/tasks/sort.hpp"
#include "solver/best_order.hpp"
#include "solver/course.hpp"
#include "solver/linked_part.hpp"

namespace mloga {
namespace {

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

/// Returns the positions that each course ends with.
std::vector<Array<Node>> run_courses(LinkedPart& linked, const Options& options, Start start, Context& context) {
  const Graph& graph = linked.graph();
  // A Graph's weights are numbered by arc, so lists that have them stay as they are.
  Adjacency* const own = graph.stored().weights().empty() ? linked.own() : nullptr;
  std::vector<Array<Node>> results;
  if (is_worth_updating(options.update)) {
    results.push_back(run_update(graph, own, linked.restricted(options.update), options, context));
    return results;
  }
  const Array<Node> initial = inverse(sort_items(linked.restricted(options.initial), options.initial.size()));
  const std::vector<Options> courses = courses_of(options);
  double cost = 0;
  for (const Options& course : courses)
    cost += schedule_for(course_settings(graph, course, context), course, start).cost();
  context.plan(cost, graph.arcs());
  for (const Options& course : courses) {
    const bool has_order = !results.empty();
    if (has_order && context.should_stop()) break;
    try {
      const bool until_stopped = context.has_time_limit() && &course == &courses.back();
      // The graph must outlive a course that is cancelled.
      results.push_back(run_course(graph, has_order ? nullptr : own, initial, course, start, until_stopped, context));
    } catch (const Cancelled&) {
      if (!has_order || !context.was_cancelled()) throw;
    }
  }
  return results;
}

void solve_linked_part(const Graph& whole, Adjacency* own, const Options& options, Start start, BestOrder& best,
                       Context& context) {
  LinkedPart linked(whole, own);
  const double spare = context.spare_memory();
  context.set_spare_memory(spare - linked.memory() - best.memory());
  std::vector<Array<Node>> results = run_courses(linked, options, start, context);
  context.set_spare_memory(spare);
  linked.give_back();
  for (Array<Node>& position : results) best.offer(linked.extended(std::move(position)));
}

/// Returns the start that suits the lists, which their sorted order shows.
Start offer_plain_orders(const Graph& graph, const Options& options, BestOrder& best, Context& context) {
  const auto timer = context.time("scoring");
  const Adjacency& lists = graph.stored().lists();
  best.offer(identity(graph.nodes()));
  Array<Node> sorted = lexicographic_order(lists);
  const Start start = start_for(options, share_of_common_entries(lists, sorted));
  sorted = inverse(sorted);
  Array<Node> moved = options.packing ? sinks_by_first_mention(lists, sorted) : Array<Node>();
  if (moved == sorted) moved = {};
  best.offer(std::move(sorted));
  best.suggest(std::move(moved));
  return start;
}

/// An archive with ids must also tell its order, in up to lg n! bits. A published numbering is often so good that the
/// solver cannot earn those back. It is expected to take at most 15% off the lists of a plain or quick order.
bool may_earn_its_order(const Graph& graph, Adjacency* own, BestOrder& best, const Options& options, Context& context) {
  if (graph.nodes() == 0) return false;
  const BestOrder::Contender& plain = best.leader();
  const double to_beat = plain.cost.value;
  const auto may_win = [&](const BestOrder::Contender& start, double told) {
    return told + 0.85 * (start.cost.value - order_bytes(start.position)) < to_beat;
  };
  const double nodes = graph.nodes();
  const double any_order = nodes * std::log2(nodes / std::numbers::e) / 8;
  if (any_order >= to_beat) return false;
  if (may_win(plain, any_order)) return true;
  // Where sorting won, lists are near copies, and an order for distance says nothing of those.
  if (!std::ranges::is_sorted(plain.position)) return false;
  BestOrder quick(graph, options, context);
  const Context::Aside aside(context);
  solve_linked_part(graph, own, {.preset = Preset::fast, .seed = options.seed, .packing = options.packing},
                    Start::refined, quick, context);
  return may_win(quick.leader(), order_bytes(quick.leader().position));
}

}  // namespace

Array<Node> multiscale_positions(const Graph& graph, Adjacency* own, Options options, Context& context) {
  if (options.objective == Objective::gap && (options.compression || options.packing))
    options.objective = Objective::size;
  BestOrder best(graph, options, context);
  best.offer({options.initial.begin(), options.initial.end()});
  if (options.objective != Objective::size) {
    solve_linked_part(graph, own, options, Start::refined, best, context);
    best.offer(identity(graph.nodes()));
    return best.take();
  }
  const Start start = offer_plain_orders(graph, options, best, context);
  const bool must_earn =
      options.packing && options.packing->keep_ids && options.preset != Preset::best && !context.has_time_limit();
  if (!must_earn || may_earn_its_order(graph, own, best, options, context))
    solve_linked_part(graph, own, options, start, best, context);
  return best.take();
}

}  // namespace mloga
