// The public order(): checks the options, and runs the chosen method.
#include "mloga/order.hpp"

#include <stdexcept>

#include "baselines/baselines.hpp"
#include "graph/permutation.hpp"
#include "metrics/measures.hpp"
#include "refinement/copying/row_orders.hpp"
#include "runtime/tasks/meter.hpp"
#include "runtime/tasks/recording.hpp"
#include "runtime/tasks/teams.hpp"
#include "solver/locality.hpp"
#include "solver/multiscale.hpp"

namespace mloga {
namespace {

void check(const Graph& graph, const Options& options) {
  if (!(options.time_limit >= 0)) throw std::invalid_argument("the time limit must not be negative");
  if (options.method != Method::multiscale &&
      (options.time_limit > 0 || !options.initial.empty() || !options.update.empty())) {
    throw std::invalid_argument("only the multiscale method takes a time limit or an initial order");
  }
  if (!options.initial.empty()) require_permutation(options.initial, graph.nodes());
  if (!options.update.empty() && (options.update.size() != graph.nodes() || !options.initial.empty())) {
    throw std::invalid_argument("an order to update needs an entry for each node, and excludes an initial order");
  }
  require_measurable(graph.volumes());
}

Array<Node> baseline_order(const Graph& graph, Method method, Random random, Context& context, Result& result) {
  const Adjacency& arcs = graph.stored().lists();
  switch (method) {
    case Method::random:
      return random_permutation(graph.nodes(), random);
    case Method::lex:
      return lexicographic_order(arcs);
    case Method::gray:
      return gray_order(arcs);
    case Method::shingle:
      return shingle_order(arcs, 1, random);
    case Method::double_shingle:
      return shingle_order(arcs, 2, random);
    case Method::llp:
      return layered_label_propagation(undirected(graph), random, context);
    case Method::spectral: {
      SpectralOrder spectral = spectral_order(undirected(graph), random, context);
      result.converged = spectral.converged;
      return std::move(spectral.order);
    }
    case Method::minla:
      return minimum_linear_arrangement(undirected(graph), random, context);
    case Method::bfs:
      return breadth_first(undirected(graph)).order;
    case Method::rcm:
      return reverse_cuthill_mckee(undirected(graph));
    case Method::bisection: {
      const Array<Node> start = breadth_first(undirected(graph)).order;
      return recursive_bisection(arcs, start, context);
    }
    default:
      return identity(graph.nodes());
  }
}

Scaling scaling_of(const Recording& recording, const Result& result, const Execution& execution) {
  Scaling scaling{.serial_share = 1 - recording.seconds_in_loops() / result.seconds,
                  .barriers = recording.loops(),
                  .barrier_seconds = measure_barrier(execution)};
  scaling.solve = recording.project({}, result.seconds, scaling.barrier_seconds);
  for (const PhaseTime& phase : result.phases) {
    scaling.phases.push_back(recording.project(phase.name, phase.seconds, scaling.barrier_seconds));
  }
  return scaling;
}

/// What the ceiling leaves beside the graph and its nodes' names.
double memory_beside(const Graph& graph, std::uint64_t ceiling) {
  return share_for_arrays(ceiling) - static_cast<double>((graph.stored().weights().empty() ? 4 : 12) * graph.arcs() +
                                                         (graph.volumes().empty() ? 16 : 24) * graph.nodes());
}

Result solve(const Graph& graph, StoredGraph* own, Options options) {
  if (options.objective == Objective::gap && (options.compression || options.packing))
    options.objective = Objective::size;
  const Settings settings = settings_for(options);
  execute(options.execution, [&] { graph.stored().lists(); });  // an earlier solve may have left them in its order
  Context context(options);
  Result result;
  std::optional<Recording> recording;
  if (options.measure_scaling) recording.emplace();
  Array<Node> position;
  execute(options.execution, [&] {
    result.memory = memory_ceiling();
    context.set_spare_memory(memory_beside(graph, result.memory));
    const Random random(options.seed);
    const Meter meter("ordering", 0);
    position = options.method == Method::multiscale
                   ? multiscale_positions(graph, own, options, settings, context)
                   : inverse(baseline_order(graph, options.method, random, context, result));
    if (options.objective == Objective::locality) {
      const auto timer = context.time("degree windows");
      position = even_out_degrees(graph.stored().lists(), position);
    }
    result.threads = Recording::current() != nullptr ? 1 : resolve_threads(options.execution);
  });

  result.position.assign(position.begin(), position.end());
  result.economies = context.economies();
  result.phases = context.phases();
  result.seconds = context.seconds();
  result.interrupted = context.was_cancelled();
  result.levels = context.levels();
  result.paper = paper_parameters(settings);
  if (recording) result.scaling = scaling_of(*recording, result, options.execution);
  return result;
}

}  // namespace

Result order(const Graph& graph, const Options& options) {
  check(graph, options);
  return solve(graph, nullptr, options);
}

Result order_in_place(Graph& graph, const Options& options) {
  check(graph, options);
  try {
    return solve(graph, graph.unshared(), options);
  } catch (...) {
    graph = Graph();
    throw;
  }
}

}  // namespace mloga
