#include "solver/update.hpp"

#include "refinement/distance/one_node.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

Array<Node> place_new_nodes(const Level& level, std::span<const Node> earlier) {
  constexpr int most_rounds = 16;
  const auto nodes = static_cast<Node>(earlier.size());
  // The position of the old node that each is beside, or `nodes`.
  auto spot = tabulate<Node>(nodes, [&](std::size_t node) { return std::min(earlier[node], nodes); });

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
        if (spot[other] < nodes) around.push_back({static_cast<Ticks>(spot[other]), level.weights[arc], other});
      }
      found[i] = around.empty() ? nodes : spot[best_neighbour(around, 1, Metric::logarithmic).node];
    });
    for_each_item(Chunks(waiting.size()), [&](std::size_t i) { spot[waiting[i]] = found[i]; });
    if (std::erase_if(waiting, [&](Node node) { return spot[node] < nodes; }) == 0) break;
  }
  // Newcomers line up on both sides, with the old node in the middle.
  const auto side = tabulate<float>(
      nodes, [&](std::size_t node) { return earlier[node] != new_node ? 0 : (mix(node) % 2 == 0 ? -1 : 1); });
  return sort_items(spot, nodes + 1U, side);
}

CycleOptions mending_cycle(const Settings& settings, Node nodes, ArcIndex arcs) {
  CycleOptions options{.budget = settings.coarsening.budget,
                       .refinement = settings.cycle_refinement,
                       .longest_run = 5,
                       .coarse_cycles = static_cast<int>(std::min<ArcIndex>(2, 6 * ArcIndex{nodes} / (arcs + 1)))};
  options.refinement.far_sweeps = std::min(options.refinement.far_sweeps, 1);
  options.refinement.far_moves.shortlist.share = 0.5F;
  options.refinement.far_moves.shortlist.chance = 1;
  return options;
}

}  // namespace mloga
