#include "refinement/distance/new_nodes.hpp"

#include "refinement/distance/one_node.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

Array<Node> place_beside_neighbours(const Level& level, std::span<const Node> earlier) {
  constexpr int most_rounds = 16;
  const auto nodes = static_cast<Node>(earlier.size());
  // The position of the old node that each is beside, or `new_node`.
  auto spot = tabulate<Node>(nodes, [&](std::size_t node) { return earlier[node]; });

  Array<Node> waiting = joined(map_chunks(Chunks(nodes), [&](Range range) {
    return items_that<Node>(range, [&](std::size_t node) { return earlier[node] == new_node; });
  }));
  PerThread<std::vector<Neighbour>> scratch;
  // Each round reaches the new nodes that are one step further from the old.
  for (int round = 0; round < most_rounds && !waiting.empty(); ++round) {
    Array<Node> found(waiting.size());
    for_each_item(Chunks(waiting.size(), 256), [&](std::size_t i) {
      std::vector<Neighbour>& around = scratch.local();
      around.clear();
      for (ArcIndex arc = level.offsets[waiting[i]]; arc < level.offsets[waiting[i] + 1]; ++arc) {
        const Node other = level.targets[arc];
        const auto centre = static_cast<Ticks>(std::min<std::uint64_t>(spot[other], max_nodes));
        if (spot[other] != new_node) around.push_back({centre, level.weights[arc], other});
      }
      found[i] = around.empty() ? new_node : spot[best_neighbour(around, 1, Metric::logarithmic).node];
    });
    for_each_item(Chunks(waiting.size()), [&](std::size_t i) { spot[waiting[i]] = found[i]; });
    if (std::erase_if(waiting, [&](Node node) { return spot[node] != new_node; }) == 0) break;
  }
  // Newcomers line up on both sides, with the old node in the middle.
  const auto key = [&](Node node) {
    return std::pair(spot[node], earlier[node] != new_node ? 0 : (mix(node) % 2 == 0 ? -1 : 1));
  };
  return sorted_by(tabulate<Node>(nodes, [&](std::size_t node) { return std::min(spot[node], nodes); }), nodes + 1U,
                   [&](Node a, Node b) { return key(a) < key(b); });
}

}  // namespace

Array<Node> place_new_nodes(const Adjacency& lists, std::span<const Node> earlier) {
  const auto is_new =
      tabulate<std::uint8_t>(earlier.size(), [&](std::size_t node) { return earlier[node] == new_node; });
  const auto is_new_arc = [&](std::size_t source, Node target) { return (is_new[source] | is_new[target]) != 0; };
  return place_beside_neighbours(undirected(Digraph{arcs_that(lists, is_new_arc), {}}), earlier);
}

}  // namespace mloga
