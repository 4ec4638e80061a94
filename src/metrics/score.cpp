#include "mloga/score.hpp"

#include "bv/encoder.hpp"
#include "graph/permutation.hpp"
#include "metrics/measures.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga {

Score score(const Graph& graph, std::span<const Node> position, const BvOptions& bv, const Execution& execution) {
  if (!position.empty()) require_permutation(position, graph.nodes());
  Score result{.nodes = graph.nodes(), .arcs = graph.arcs()};
  execute(execution, [&] {
    const Digraph& arcs = graph.storage();
    const Meter meter("scoring", graph.arcs());
    const Adjacency moved = position.empty() ? Adjacency{} : renumbered_pattern(arcs, position);
    const Adjacency& lists = position.empty() ? arcs : moved;
    const PlainMeasures plain = plain_measures(lists);
    result.loops = plain.loops;
    result.beta = arcs.weights.empty() && graph.volumes().empty() ? plain.beta : beta(arcs, graph.volumes(), position);
    result.log_gap = plain.log_gap;
    const auto bits = static_cast<double>(bv::encoded_bits(lists, bv));
    result.bv_bits_per_link = graph.arcs() > 0 ? bits / static_cast<double>(graph.arcs()) : 0;
  });
  return result;
}

}  // namespace mloga
