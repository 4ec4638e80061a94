#include "mloga/score.hpp"

#include "graph/permutation.hpp"
#include "metrics/measures.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga {

Score score(const Graph& graph, std::span<const Node> position, const BvOptions& bv, const Execution& execution) {
  if (!position.empty()) require_permutation(position, graph.nodes());
  Score result;
  execute(execution, [&] {
    const Digraph& arcs = graph.storage();
    const Meter meter("scoring", graph.arcs());
    result = plain_score({arcs, position}, bv);
    if (!arcs.weights.empty() || !graph.volumes().empty()) result.beta = beta(arcs, graph.volumes(), position);
  });
  return result;
}

}  // namespace mloga
