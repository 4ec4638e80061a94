#include "solver/linked_part.hpp"

#include "graph/permutation.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

LinkedPart::LinkedPart(const Graph& whole) : graph_(whole) {
  const Digraph& arcs = whole.storage();
  const Array<std::uint8_t> is_isolated = isolated_nodes(arcs);
  const std::size_t linked =
      count_items(Chunks(arcs.nodes()), [&](std::size_t node) { return is_isolated[node] == 0; });
  if (linked == arcs.nodes()) return;
  const Array<Node> order =
      sort_items(tabulate<Node>(arcs.nodes(), [&](std::size_t node) { return is_isolated[node]; }), 2);
  number_ = inverse(order);
  Digraph part{{offsets_from_sizes(linked, [&](std::size_t i) { return arcs.degree(order[i]); }),
                compose(number_, arcs.targets)},
               copy_of(arcs.weights)};
  std::vector<double> volumes(whole.volumes().empty() ? 0 : linked);
  for_each_item(Chunks(volumes.size()), [&](std::size_t i) { volumes[i] = whole.volumes()[order[i]]; });
  graph_ = Graph(std::move(part), std::move(volumes));
}

std::vector<Node> LinkedPart::restricted(std::span<const Node> position) const {
  if (position.empty()) return {};
  Array<Node> own(graph_.nodes());
  for_each_item(Chunks(position.size()), [&](std::size_t node) {
    const std::size_t number = number_.empty() ? node : number_[node];
    if (number < own.size()) own[number] = position[node];
  });
  const auto nodes = static_cast<Node>(position.size());
  const Array<Node> order =
      sorted_by(tabulate<Node>(own.size(), [&](std::size_t node) { return std::min(own[node], nodes); }), nodes + 1U,
                [&](Node a, Node b) { return own[a] < own[b]; });
  std::vector<Node> closed(own.size());
  for_each_item(Chunks(own.size()), [&](std::size_t rank) {
    closed[order[rank]] = own[order[rank]] == new_node ? new_node : static_cast<Node>(rank);
  });
  return closed;
}

Array<Node> LinkedPart::extended(Array<Node> position) const {
  if (number_.empty()) return position;
  return tabulate<Node>(number_.size(), [&](std::size_t node) {
    return number_[node] < position.size() ? position[number_[node]] : number_[node];
  });
}

}  // namespace mloga
