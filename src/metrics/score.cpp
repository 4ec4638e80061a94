#include "mloga/score.hpp"

#include "graph/permutation.hpp"
#include "metrics/measures.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga {

Score score(const Graph& graph, std::span<const Node> position, const BvOptions& bv, const Execution& execution) {
  Score result;
  execute(execution, [&] {
    if (!position.empty()) require_permutation(position, graph.nodes());
    const Meter meter("scoring", graph.arcs());
    result = plain_score(graph.stored().renumbered(position), bv);
    result.beta = is_plain(graph) ? with_repeats(result, graph.stored().repeats(), position) : beta(graph, position);
  });
  return result;
}

}  // namespace mloga
