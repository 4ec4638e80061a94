#include "solver/update.hpp"

#include "refinement/distance/one_node.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

Array<Node> place_new_nodes(const Level& level, std::span<const Node> earlier) {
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

Array<Node> place_new_nodes(const Adjacency& lists, std::span<const Node> earlier) {
  const auto is_new =
      tabulate<std::uint8_t>(earlier.size(), [&](std::size_t node) { return earlier[node] == new_node; });
  const auto is_new_arc = [&](std::size_t source, Node target) { return (is_new[source] | is_new[target]) != 0; };
  return place_new_nodes(undirected(Digraph{arcs_that(lists, is_new_arc), {}}), earlier);
}

CycleOptions mending_cycle(const Settings& settings, Node nodes, ArcIndex arcs, int least_coarse_cycles) {
  const auto long_run = static_cast<std::size_t>(7 / std::sqrt(std::max(settings.rounds, 1.0)));
  const auto for_sparsity = static_cast<int>(std::min<ArcIndex>(2, 6 * ArcIndex{nodes} / (arcs + 1)));
  CycleOptions options{.budget = settings.coarsening.budget,
                       .refinement = settings.cycle_refinement,
                       .longest_run = std::max(usual_longest_run, long_run),
                       .coarse_cycles = std::max(for_sparsity, least_coarse_cycles)};
  options.refinement.node_by_node = settings.refinement.node_by_node;
  options.refinement.far_sweeps = std::min(options.refinement.far_sweeps, 1);
  FarOptions& far_moves = options.refinement.far_moves;
  if (options.coarse_cycles == 0) {
    far_moves.shortlist.share = 0;  // the misplaced nodes have priority
  } else {
    far_moves.shortlist.share = 0.5F;
    far_moves.shortlist.chance = 1;
    far_moves.skew = 12;  // blocks make the long moves
  }
  return options;
}

}  // namespace mloga
