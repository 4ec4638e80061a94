#include "coarsening/interpolation.hpp"

#include <array>
#include <cmath>

namespace mloga {
namespace {

struct Choice {
  float merit = 0;
  ArcIndex arc = 0;
};
using Choices = std::array<Choice, max_interpolation_order>;

/// The node's best arcs, best first. Arcs to nodes that are not seeds have no merit.
Choices best_arcs(const Level& level, std::span<const float> coupling, std::span<const float> appeal, std::size_t node,
                  std::size_t order) {
  Choices best;
  for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
    prefetch(&appeal[level.target_ahead(arc)]);
    const float merit = level.weights[arc] * coupling[arc] * appeal[level.targets[arc]];
    if (merit <= best[order - 1].merit) continue;
    std::size_t place = order - 1;
    for (; place > 0 && best[place - 1].merit < merit; --place) best[place] = best[place - 1];
    best[place] = {merit, arc};
  }
  return best;
}

}  // namespace

Interpolation interpolate(const Level& level, std::span<const std::uint8_t> is_seed, std::span<const float> coupling,
                          std::span<const float> future_volume, std::size_t order) {
  const std::size_t nodes = level.nodes();
  Array<Node> number(nodes);
  Array<float> appeal(nodes);
  const Node aggregates = scan<Node>(
      nodes, [&](std::size_t node) { return Node{is_seed[node]}; },
      [&](std::size_t node, Node before) {
        number[node] = before;
        appeal[node] = static_cast<float>(is_seed[node]) / std::sqrt(future_volume[node]);
      });

  Array<Node> aggregate(nodes * order);
  Array<float> share(order > 1 ? nodes * order : 0);
  for_each_item(level.chunks(), [&](std::size_t node) {
    const Choices best = is_seed[node] != 0 ? Choices{} : best_arcs(level, coupling, appeal, node, order);
    float total = 0;
    for (std::size_t i = 0; i < order; ++i) {
      const bool used = best[i].merit > 0;
      aggregate[node * order + i] = used ? number[level.targets[best[i].arc]] : no_node;
      total += used ? level.weights[best[i].arc] : 0;
    }
    if (is_seed[node] != 0) aggregate[node * order] = number[node];
    if (order == 1) return;
    for (std::size_t i = 0; i < order; ++i) {
      share[node * order + i] = best[i].merit > 0 ? level.weights[best[i].arc] / total : (i == 0 ? 1.0F : 0.0F);
    }
  });
  return {order, aggregates, std::move(aggregate), order > 1 ? Column<float>(std::move(share)) : Column<float>(1)};
}

}  // namespace mloga
