#include "solver/update.hpp"

#include "refinement/distance/one_node.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

Array<Node> place_new_nodes(const Level& level, std::span<const Node> earlier) {
  constexpr int most_rounds = 16;
  const auto nodes = static_cast<Node>(earlier.size());
  // The position of the old node that each is beside, or `nodes`.
  auto spot = tabulate<Node>(nodes, [&](std::size_t node) { return std::min(earlier[node], nodes); });

  // Each round reaches the new nodes that are one step further from the old.
  for (int round = 0; round < most_rounds; ++round) {
    const auto placed = joined(map_chunks(level.chunks(), [&](Range range) {
      std::vector<std::pair<Node, Node>> found;
      std::vector<Neighbour> around;
      for (auto node = static_cast<Node>(range.begin); node < range.end; ++node) {
        if (spot[node] < nodes) continue;
        around.clear();
        for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
          const Node other = level.targets[arc];
          if (spot[other] < nodes) around.push_back({static_cast<Ticks>(spot[other]), level.weights[arc], other});
        }
        if (!around.empty()) found.emplace_back(node, spot[best_neighbour(around, 1, Metric::logarithmic).node]);
      }
      return found;
    }));
    if (placed.empty()) break;
    for_each_item(Chunks(placed.size()), [&](std::size_t i) { spot[placed[i].first] = placed[i].second; });
  }
  // Newcomers line up on both sides, with the old node in the middle.
  const auto side = tabulate<float>(
      nodes, [&](std::size_t node) { return earlier[node] != new_node ? 0 : (mix(node) % 2 == 0 ? -1 : 1); });
  return sort_items(spot, nodes + 1U, side);
}

}  // namespace mloga
