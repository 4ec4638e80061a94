// The public Graph: checks what callers hand in, and wraps a Digraph.
#include "mloga/graph.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "graph/builder.hpp"
#include "graph/permutation.hpp"
#include "graph/stored_graph.hpp"

namespace mloga {
namespace {

void check_sizes(std::size_t nodes, std::size_t edges, std::size_t weights) {
  if (nodes > max_nodes) throw std::invalid_argument(fmt::format("{} nodes; the limit is {}", nodes, max_nodes));
  if (weights != 0 && weights != edges) {
    throw std::invalid_argument(fmt::format("{} weights for {} edges", weights, edges));
  }
}

void check_node(std::size_t edge, Node node, std::size_t nodes) {
  if (node < nodes) return;
  throw std::invalid_argument(fmt::format("edge {} names node {}, but there are {} nodes", edge, node, nodes));
}

enum class Signs { refused, kept };

double checked_weight(std::size_t edge, double weight, Signs signs = Signs::refused) {
  if (std::isfinite(weight) && (weight >= 0 || signs == Signs::kept)) return weight;
  throw std::invalid_argument(fmt::format("edge {} has weight {}, which is {}", edge, weight,
                                          std::isfinite(weight) ? "negative" : "not finite"));
}

/// Checks the block, which starts at edge `first`, and gives it its weights.
void complete(EdgeBlock& block, std::size_t first, std::size_t nodes, std::span<const double> weights, Signs signs) {
  for (std::size_t i = 0; i < block.edges.size(); ++i) {
    check_node(first + i, std::max(block.edges[i].source, block.edges[i].target), nodes);
    if (!weights.empty()) block.weights.push_back(checked_weight(first + i, weights[first + i], signs));
  }
}

Graph of_edges(std::size_t nodes, std::span<const Edge> edges, Direction direction, std::span<const double> weights,
               Signs signs, const Execution& execution) {
  check_sizes(nodes, edges.size(), weights.size());
  Graph graph;
  execute(execution, [&] {
    std::vector<EdgeBlock> blocks = map_chunks(Chunks(edges.size()), [&](Range range) {
      EdgeBlock block{{edges.data() + range.begin, edges.data() + range.end}, {}};
      complete(block, range.begin, nodes, weights, signs);
      return block;
    });
    graph = build_graph(nodes, std::move(blocks), direction);
  });
  return graph;
}

/// Whether the rows are as a Digraph keeps them, and so need only be copied.
bool are_canonical(std::span<const ArcIndex> offsets, std::span<const Node> targets) {
  return count_items(Chunks(offsets), [&](std::size_t node) {
           const std::span<const Node> row = targets.subspan(offsets[node], offsets[node + 1] - offsets[node]);
           return std::ranges::adjacent_find(row, std::greater_equal()) != row.end() ||
                  (!row.empty() && row.back() >= offsets.size() - 1);
         }) == 0;
}

}  // namespace

Graph::Graph() : Graph(Digraph{}) {}

Graph::Graph(Digraph storage, std::vector<double> volumes)
    : Graph(std::make_shared<StoredGraph>(std::move(storage)), std::move(volumes)) {}

Graph::Graph(std::shared_ptr<StoredGraph> stored, std::vector<double> volumes)
    : stored_(std::move(stored)), volumes_(std::make_shared<const std::vector<double>>(std::move(volumes))) {
  const std::span<const double> given = stored_->weights();
  if (count_items(Chunks(given.size()), [&](std::size_t arc) { return given[arc] < 0; }) == 0) return;
  std::vector<double> magnitudes(given.size());
  for_each_item(Chunks(given.size()), [&](std::size_t arc) { magnitudes[arc] = std::abs(given[arc]); });
  magnitudes_ = std::make_shared<const std::vector<double>>(std::move(magnitudes));
}

Graph Graph::from_edges(std::size_t nodes, std::span<const Edge> edges, Direction direction,
                        std::span<const double> weights, const Execution& execution) {
  return of_edges(nodes, edges, direction, weights, Signs::refused, execution);
}

Graph Graph::from_signed_edges(std::size_t nodes, std::span<const Edge> edges, Direction direction,
                               std::span<const double> values, const Execution& execution) {
  return of_edges(nodes, edges, direction, values, Signs::kept, execution);
}

Graph Graph::from_csr(std::span<const ArcIndex> offsets, std::span<const Node> targets, std::span<const double> weights,
                      const Execution& execution) {
  if (offsets.empty() || offsets.front() != 0 || offsets.back() != targets.size() ||
      !std::is_sorted(offsets.begin(), offsets.end())) {
    throw std::invalid_argument("offsets must rise from 0 to the number of targets");
  }
  const std::size_t nodes = offsets.size() - 1;
  check_sizes(nodes, targets.size(), weights.size());
  Digraph graph;
  execute(execution, [&] {
    if (are_canonical(offsets, targets)) {
      graph.offsets = tabulate<ArcIndex>(offsets.size(), [&](std::size_t node) { return offsets[node]; });
      graph.targets = tabulate<Node>(targets.size(), [&](std::size_t arc) { return targets[arc]; });
      graph.weights =
          tabulate<double>(weights.size(), [&](std::size_t arc) { return checked_weight(arc, weights[arc]); });
      return;
    }
    std::vector<EdgeBlock> blocks = map_chunks(Chunks(offsets), [&](Range range) {
      EdgeBlock block;
      block.edges.reserve(offsets[range.end] - offsets[range.begin]);
      for (std::size_t node = range.begin; node < range.end; ++node) {
        for (ArcIndex arc = offsets[node]; arc < offsets[node + 1]; ++arc) {
          block.edges.push_back({static_cast<Node>(node), targets[arc]});
        }
      }
      complete(block, offsets[range.begin], nodes, weights, Signs::refused);
      return block;
    });
    graph = build_digraph(nodes, std::move(blocks), Direction::directed);
  });
  return Graph(std::move(graph));
}

Graph Graph::with_volumes(std::vector<double> volumes) const {
  if (volumes.size() != nodes()) {
    throw std::invalid_argument(fmt::format("{} volumes for {} nodes", volumes.size(), nodes()));
  }
  for (std::size_t node = 0; node < volumes.size(); ++node) {
    if (std::isfinite(volumes[node]) && volumes[node] > 0) continue;
    throw std::invalid_argument(fmt::format("node {} has volume {}, not a positive number", node, volumes[node]));
  }
  Graph graph = *this;
  graph.volumes_ = std::make_shared<const std::vector<double>>(std::move(volumes));
  return graph;
}

Graph Graph::renumbered(std::span<const Node> position, const Execution& execution) const {
  require_permutation(position, nodes());
  Digraph graph;
  std::vector<double> moved(volumes().size());
  execute(execution, [&] {
    graph = mloga::renumbered(storage(), position);
    for_each_item(Chunks(moved.size()), [&](std::size_t node) { moved[position[node]] = volumes()[node]; });
  });
  return Graph(std::move(graph), std::move(moved));
}

const Digraph& Graph::storage() const { return stored_->whole(); }
std::span<const ArcIndex> Graph::offsets() const { return stored_->offsets(); }
std::span<const Node> Graph::targets() const { return stored_->lists().targets; }
std::span<const Node> Graph::targets(Node source) const { return stored_->lists().row(source); }
std::span<const double> Graph::weights() const { return magnitudes_ ? *magnitudes_ : values(); }
std::span<const double> Graph::values() const { return storage().weights; }
std::span<const double> Graph::volumes() const { return *volumes_; }

}  // namespace mloga
