#include "solver/locality.hpp"

#include "graph/permutation.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

Array<Node> even_out_degrees(const Adjacency& graph, std::span<const Node> position) {
  constexpr std::size_t window = 256;
  constexpr Node highest_degree = 48;  // beyond this, one misprediction is lost in the list's own time
  const Array<Node> in_degree = in_degrees(graph);
  const Array<Node> order = inverse(position);
  const auto window_of = tabulate<Node>(order.size(), [](std::size_t rank) { return rank / window; });
  const auto key =
      tabulate<float>(order.size(), [&](std::size_t rank) { return std::min(in_degree[order[rank]], highest_degree); });
  return inverse(compose(order, sort_items(window_of, order.size() / window + 1, key)));
}

}  // namespace mloga
