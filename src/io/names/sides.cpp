#include "io/names/sides.hpp"

#include "io/bytes/fault.hpp"
#include "io/names/names.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga::io {
namespace {

/// Group 1 has the nodes that pass the test.
template <class Test>
Groups nodes_by(std::size_t nodes, const Test& test) {
  return group_items(tabulate<Node>(nodes, [&](std::size_t node) { return test(node) ? 1 : 0; }), 2);
}

}  // namespace

NamedGraph split_into_sides(NamedGraph graph, bool counts_nodes) {
  if (!graph.names.sides().empty()) return graph;
  const Digraph& arcs = graph.graph.storage();
  if (graph.matrix_rows > 0) {
    graph.names =
        NodeNames::of_two_sides(NodeNames(graph.matrix_rows, 1), NodeNames(arcs.nodes() - graph.matrix_rows, 1));
    return graph;
  }
  if (!graph.graph.volumes().empty()) throw Fault("--bipartite does not apply to a graph whose nodes have volumes");
  const Array<Node> in_degree = in_degrees(arcs);
  const Groups as_source = nodes_by(
      arcs.nodes(), [&](std::size_t node) { return counts_nodes || arcs.degree(node) > 0 || in_degree[node] == 0; });
  const Groups as_target =
      nodes_by(arcs.nodes(), [&](std::size_t node) { return counts_nodes || in_degree[node] > 0; });
  const std::span<const Node> rows = as_source[1];
  const std::span<const Node> columns = as_target[1];
  check_node_count(rows.size() + columns.size());

  Array<Node> number(arcs.nodes());
  for_each_item(Chunks(columns.size()),
                [&](std::size_t i) { number[columns[i]] = static_cast<Node>(rows.size() + i); });
  const auto degree = [&](std::size_t node) { return node < rows.size() ? arcs.degree(rows[node]) : 0; };
  graph.names = NodeNames::of_two_sides(some_names(graph.names, rows), some_names(graph.names, columns));
  graph.graph = Graph(Digraph{{offsets_from_sizes(graph.names.size(), degree),
                               tabulate<Node>(arcs.arcs(), [&](std::size_t arc) { return number[arcs.targets[arc]]; })},
                              copy_of(arcs.weights)});
  graph.direction = Direction::directed;
  graph.matrix_rows = rows.size();
  return graph;
}

NodeNames numbered_like(const NodeNames& names, std::uint64_t first) {
  if (names.sides().empty()) return NodeNames(names.size(), first);
  return NodeNames::of_two_sides(NodeNames(names.sides()[0].size(), first), NodeNames(names.sides()[1].size(), first));
}

}  // namespace mloga::io
