#include "refinement/copying/row_orders.hpp"

#include "graph/permutation.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// Sorts by the first column in which two rows differ. one_first(ones before it) says whether a 1 there comes first.
template <class OneFirst>
Array<Node> by_first_difference(const Adjacency& graph, const OneFirst& one_first) {
  const auto first_column = tabulate<Node>(graph.nodes(), [&](std::size_t node) {
    const Node column = graph.degree(node) > 0 ? graph.row(node)[0] : graph.nodes();
    return one_first(0) ? column : graph.nodes() - column;
  });
  // This settles most of what is left, without the cache misses of fetching two rows.
  const auto second_column = tabulate<Node>(
      graph.nodes(), [&](std::size_t node) { return graph.degree(node) > 1 ? graph.row(node)[1] : no_node; });
  return sorted_by(first_column, graph.nodes() + 1U, [&](Node a, Node b) {
    if (second_column[a] != second_column[b]) return (second_column[a] < second_column[b]) == one_first(1);
    const std::span<const Node> x = graph.row(a);
    const std::span<const Node> y = graph.row(b);
    const std::size_t same = common_start(x, y);
    const auto in_x = x.begin() + static_cast<std::ptrdiff_t>(same);
    const auto in_y = y.begin() + static_cast<std::ptrdiff_t>(same);
    const Node next_x = in_x == x.end() ? no_node : *in_x;
    const Node next_y = in_y == y.end() ? no_node : *in_y;
    return next_x != next_y && (next_x < next_y) == one_first(in_x - x.begin());
  });
}

}  // namespace

Array<Node> lexicographic_order(const Adjacency& graph) {
  return by_first_difference(graph, [](std::ptrdiff_t) { return true; });
}

Array<Node> gray_order(const Adjacency& graph) {
  return by_first_difference(graph, [](std::ptrdiff_t ones) { return ones % 2 == 1; });
}

Array<Node> sinks_by_first_mention(const Adjacency& graph, std::span<const Node> position) {
  const Node nodes = graph.nodes();
  auto place =
      tabulate<Node>(nodes, [&](std::size_t node) { return graph.degree(node) > 0 ? position[node] : 2 * nodes; });
  for_each_item(graph.chunks(), [&](std::size_t node) {
    for (const Node target : graph.row(node)) lower_to(place[target], nodes + position[node]);
  });
  return inverse(sort_items(place, 2 * nodes + 1));
}

}  // namespace mloga
