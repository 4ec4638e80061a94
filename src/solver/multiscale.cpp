// The driver of docs/method.md: a start, one loop over the steps that pay, and a choice among the orders.
#include "solver/multiscale.hpp"

#include <fmt/core.h>

#include "refinement/copying/row_orders.hpp"
#include "refinement/copying/similar_lists.hpp"
#include "refinement/distance/new_nodes.hpp"
#include "runtime/tasks/sort.hpp"
#include "solver/chooser.hpp"
#include "solver/steps.hpp"

namespace mloga {
namespace {

/// The unit of work is that of a V-cycle, or this much, up to 25 times that. So a small graph gets all that a moment
/// can buy.
constexpr double least_unit = 5e6;
constexpr double work_of_starting = 1e4;  ///< of any step

/// About half the work of a fresh solve.
double update_budget(Objective objective) {
  return objective == Objective::gap ? 3 : (objective == Objective::size ? 1.2 : 0.8);
}

class Solver {
 public:
  Solver(const Graph& graph, StoredGraph* own, const Options& options, Context& context)
      : graph_(graph),
        own_(own),
        options_(options),
        context_(context),
        chooser_(graph, options, context),
        random_(options.seed),
        is_isolated_(isolated_nodes(graph.stored().lists())) {}

  Array<Node> solve(const Settings& settings) {
    offer_plain_orders();
    if (graph_.arcs() == 0) return chooser_.take();

    // Where a quarter of the nodes are new, a fresh solve is much better.
    if (4 * std::ranges::count(options_.update, new_node) < std::ssize(options_.update)) {
      resume(place_new_nodes(graph_.stored().lists(), options_.update), settings, settings.price,
             update_budget(options_.objective));
    } else if (chooser_.may_gain_by_solving(1 - uncopied_)) {
      // The best preset has a poor order for a long time. This way, stopping it early loses nothing.
      if (options_.preset == Preset::best) solve_afresh(settings_for({.objective = options_.objective}));
      solve_afresh(settings);
    }
    if (context_.has_time_limit()) {
      resume(inverse(chooser_.take()), settings, 0, HUGE_VAL);
    } else if (!options_.initial.empty()) {
      resume(inverse(chooser_.take()), settings, 0, std::max(last_budget(settings), 2.0));
    }
    return chooser_.take();
  }

 private:
  bool shortens_gaps() const { return options_.objective == Objective::gap || options_.objective == Objective::size; }
  double last_budget(const Settings& settings) const {
    return shortens_gaps() ? settings.gap_budget : settings.edge_budget;
  }

  void offer_plain_orders() {
    if (const Array<Node> initial(options_.initial.begin(), options_.initial.end()); !initial.empty()) {
      chooser_.offer(copy_of(initial));
      chooser_.offer(isolated_last(copy_of(initial)));
    }
    chooser_.offer({});
    if (!shortens_gaps()) return;
    const auto timer = context_.time("scoring");
    const Adjacency& lists = graph_.stored().lists();
    const Array<Node> sorted = lexicographic_order(lists);
    if (format_copies(options_)) uncopied_ = 1 - share_of_common_entries(lists, sorted);
    chooser_.offer(inverse(sorted));
    // Sorted lists already end with the empty ones, so this differs only if there are several.
    const auto is_sink = [&](std::size_t node) { return lists.degree(node) == 0; };
    if (options_.packing && count_items(Chunks(lists.nodes()), is_sink) > 1)
      chooser_.offer(sinks_by_first_mention(lists, inverse(sorted)));
  }

  /// The V-cycle shortens edges, which gains nothing for entries that are copied. If nearly all are, the best of the
  /// plain orders is as good a start.
  void solve_afresh(const Settings& settings) {
    if (has_solved_ && context_.should_stop()) return;

    context_.plan(1 + (settings.edge_budget + (shortens_gaps() ? settings.gap_budget : 0)) / 2, graph_.arcs());
    Workpiece piece(graph_, own_, options_.objective == Objective::size, context_);
    if (uncopied_ > 0.1) {
      const Context::Aside aside(context_, has_solved_);
      Level level = piece.first_level();
      Array<Node> order = v_cycle(level, settings, piece.memory_for_levels(level), next_random(), context_);
      piece.start(std::move(level), std::move(order));
    } else {
      piece.start({}, inverse(chooser_.leader()));
    }
    improve(piece, edge_steps(piece, settings, shortens_gaps() ? 0.45 * uncopied_ * uncopied_ : 1, true, context_),
            settings.price, settings.edge_budget);
    if (shortens_gaps())
      improve(piece, gap_steps(piece, settings, options_, true, 1 - uncopied_, context_), settings.price,
              settings.gap_budget);
    chooser_.offer(isolated_last(piece.finish()), Chooser::Entry::result);
    has_solved_ = true;
  }

  /// Goes on from an order, with the objective's own steps.
  void resume(Array<Node> order, const Settings& settings, double price, double budget) {
    Workpiece piece(graph_, own_, options_.objective == Objective::size, context_);
    piece.start({}, std::move(order));
    improve(piece,
            shortens_gaps() ? gap_steps(piece, settings, options_, false, 1 - uncopied_, context_)
                            : edge_steps(piece, settings, 1, false, context_),
            price, budget);
    chooser_.offer(isolated_last(piece.finish()), Chooser::Entry::result);
  }

  /// The loop. A step runs if it promises more than its work's price, and fits in the budget and in memory.
  void improve(const Workpiece& piece, Steps steps, double price, double budget) {
    constexpr double least_gain = 1e-9;  // so that at no price a step goes on, whatever its luck
    const double size = v_cycle_work.of(graph_.nodes(), graph_.arcs());
    const double unit = std::clamp(least_unit, size, 25 * size);
    double cost = 0;
    for (int round = 1, last_with_a_step = 0; round <= last_with_a_step + 1; ++round) {
      for (Step& step : steps.round) {
        const double work = (step.work.of(piece.nodes(), piece.arcs()) + work_of_starting) / unit;
        if (step.promise <= price * work || work > budget || context_.should_stop()) continue;
        const double bytes = piece.bytes() + step.bytes.of(piece.nodes(), piece.arcs());
        if (!context_.affords(bytes, fmt::format("the step \"{}\" is left out, which costs some quality", step.name)))
          continue;
        context_.report({.stage = step.name, .step = round, .nodes = piece.nodes(), .arcs = piece.arcs()}, work);
        const auto timer = context_.time(step.name);
        const double before = last_with_a_step > 0 ? cost : steps.cost();
        step.run(next_random());
        cost = steps.cost();
        step.promise = step.fade * std::max(least_gain, 1 - cost / before);
        budget -= work;
        last_with_a_step = round;
      }
    }
  }

  /// Takes and returns positions. This shortens every edge and gap that it changes.
  Array<Node> isolated_last(Array<Node> position) const {
    const Array<Node> order = inverse(position);
    const auto group = tabulate<Node>(order.size(), [&](std::size_t rank) { return is_isolated_[order[rank]]; });
    return std::ranges::is_sorted(group) ? std::move(position) : inverse(compose(order, sort_items(group, 2)));
  }

  Random next_random() { return random_.fork(draws_++); }

  const Graph& graph_;
  StoredGraph* own_;
  const Options& options_;
  Context& context_;
  Chooser chooser_;
  Random random_;
  Array<std::uint8_t> is_isolated_;
  std::uint64_t draws_ = 0;
  double uncopied_ = 1;  ///< the share of the entries that no neighbour among the sorted lists has

  bool has_solved_ = false;
};

}  // namespace

Array<Node> multiscale_positions(const Graph& graph, StoredGraph* own, const Options& options, const Settings& settings,
                                 Context& context) {
  return Solver(graph, own, options, context).solve(settings);
}

}  // namespace mloga
