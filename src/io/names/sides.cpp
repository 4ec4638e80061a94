#include "io/names/sides.hpp"

#include "io/bytes/fault.hpp"
#include "io/names/names.hpp"
#include "io/rows/rearrange.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga::io {
namespace {

/// Group 1 has the nodes that pass the test.
template <class Test>
Groups nodes_by(std::size_t nodes, const Test& test) {
  return group_items(tabulate<Node>(nodes, [&](std::size_t node) { return test(node) ? 1 : 0; }), 2);
}

}  // namespace

NamedGraph split_into_sides(NamedGraph graph, bool counts_nodes, std::span<const NodeOfSide> declared) {
  if (!graph.names.sides().empty()) return graph;
  const Digraph& arcs = graph.graph.storage();
  if (graph.matrix_rows > 0) {
    graph.names =
        NodeNames::of_two_sides(NodeNames(graph.matrix_rows, 1), NodeNames(arcs.nodes() - graph.matrix_rows, 1));
    return graph;
  }
  if (!graph.graph.volumes().empty()) throw Fault("--bipartite does not apply to a graph whose nodes have volumes");
  if (!graph.notes.empty()) throw Fault("--bipartite does not apply to a graph whose nodes have values");
  const Array<Node> in_degree = in_degrees(arcs);
  auto sides = tabulate<std::uint8_t>(arcs.nodes(), [&](std::size_t node) {
    return (counts_nodes || arcs.degree(node) > 0 ? 1 : 0) | (counts_nodes || in_degree[node] > 0 ? 2 : 0);
  });
  for (const auto [node, side] : declared) sides[node] |= 1U << side;
  const Groups as_source = nodes_by(arcs.nodes(), [&](std::size_t node) { return sides[node] != 2; });
  const Groups as_target = nodes_by(arcs.nodes(), [&](std::size_t node) { return sides[node] >= 2; });
  const std::span<const Node> rows = as_source[1];
  const std::span<const Node> columns = as_target[1];
  check_node_count(rows.size() + columns.size());

  Array<Edge> number(arcs.nodes());
  for_each_item(Chunks(rows.size()), [&](std::size_t i) { number[rows[i]].source = static_cast<Node>(i); });
  for_each_item(Chunks(columns.size()),
                [&](std::size_t i) { number[columns[i]].target = static_cast<Node>(rows.size() + i); });
  graph.names = NodeNames::of_two_sides(some_names(graph.names, rows), some_names(graph.names, columns));
  if (graph.table) {
    rearrange(graph, graph.names.size(), Direction::directed, [&](Edge ends) {
      return Edge{number[ends.source].source, number[ends.target].target};
    });
  } else {
    const auto degree = [&](std::size_t node) { return node < rows.size() ? arcs.degree(rows[node]) : 0; };
    const auto target = [&](std::size_t arc) { return number[arcs.targets[arc]].target; };
    graph.graph = Graph(Digraph{{offsets_from_sizes(graph.names.size(), degree), tabulate<Node>(arcs.arcs(), target)},
                                copy_of(arcs.weights)});
  }
  graph.direction = Direction::directed;
  graph.matrix_rows = rows.size();
  return graph;
}

ReadOptions before_sides(ReadOptions options) {
  if (!options.second_side) return options;
  options.nodes = std::max(options.nodes, options.second_side);
  options.bipartite = false;
  options.direction = Direction::directed;
  return options;
}

NamedGraph with_sides(NamedGraph graph, const ReadOptions& options) {
  if (!options.second_side) return options.bipartite ? split_into_sides(std::move(graph), true) : graph;
  const std::uint64_t rows = options.nodes.value_or(0);
  const std::uint64_t columns = *options.second_side;
  std::vector<NodeOfSide> declared;
  declared.reserve(rows + columns);
  for (Node node = 0; node < rows; ++node) declared.push_back({node, 0});
  for (Node node = 0; node < columns; ++node) declared.push_back({node, 1});
  graph = split_into_sides(std::move(graph), false, declared);
  for (const std::size_t side : {0U, 1U}) {
    const NodeNames& names = graph.names.sides()[side];
    if (names.size() == (side == 0 ? rows : columns)) continue;
    throw Fault("id {} is out of range for the {} nodes of side {}", names[static_cast<Node>(names.size() - 1)],
                side == 0 ? rows : columns, side + 1);
  }
  return graph;
}

NodeNames numbered_like(const NodeNames& names, std::uint64_t first) {
  if (names.sides().empty()) return NodeNames(names.size(), first);
  return NodeNames::of_two_sides(NodeNames(names.sides()[0].size(), first), NodeNames(names.sides()[1].size(), first));
}

}  // namespace mloga::io
