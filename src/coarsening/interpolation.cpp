#include "coarsening/interpolation.hpp"

#include <array>
#include <bit>
#include <cmath>

namespace mloga {
namespace {

/// Side by side, so that reading one fetches the other.
struct Candidate {
  float appeal;  ///< 0 unless the node is a seed
  Node aggregate;
};

/// The arcs to seeds that a node is shared along, best first.
struct Choices {
  std::array<ArcIndex, max_interpolation_order> arc;
  std::size_t count = 0;
};

/// One pass for each choice, since there is nearly always one. A key is the arc's merit over its place in the row, so
/// the best is a maximum without branches. Arcs to nodes that are not seeds have no merit.
Choices best_arcs(const Level& level, std::span<const float> coupling, std::span<const Candidate> candidate,
                  std::size_t node, std::size_t order) {
  const auto weights = level.weights.view();
  const ArcIndex end = level.offsets[node + 1];
  Choices choices;
  for (std::uint64_t taken = ~std::uint64_t{0}; choices.count < order;) {
    std::uint64_t best = 0;
    for (ArcIndex arc = level.offsets[node]; arc < end; ++arc) {
      prefetch(&candidate[level.target_ahead(arc)]);
      const float merit = weights[arc] * coupling[arc] * candidate[level.targets[arc]].appeal;
      const std::uint64_t key = std::uint64_t{std::bit_cast<std::uint32_t>(merit)} << 32 | (end - arc);
      best = std::max(best, key < taken ? key : 0);
    }
    if (best >> 32 == 0) break;
    choices.arc[choices.count++] = end - static_cast<std::uint32_t>(best);
    taken = best;
  }
  return choices;
}

}  // namespace

Interpolation interpolate(const Level& level, std::span<const std::uint8_t> is_seed, std::span<const float> coupling,
                          std::span<const float> future_volume, std::size_t order) {
  const std::size_t nodes = level.nodes();
  Array<Candidate> candidate(nodes);
  const Node aggregates = scan<Node>(
      nodes, [&](std::size_t node) { return Node{is_seed[node]}; },
      [&](std::size_t node, Node before) {
        candidate[node] = {static_cast<float>(is_seed[node]) / std::sqrt(future_volume[node]), before};
      });

  Array<Node> aggregate(nodes * order);
  Array<float> share(order > 1 ? nodes * order : 0);
  const auto keep_whole = [&](std::size_t node) {
    for (std::size_t i = 0; i < order; ++i) {
      aggregate[node * order + i] = i == 0 ? candidate[node].aggregate : no_node;
      if (order > 1) share[node * order + i] = i == 0 ? 1 : 0;
    }
  };
  const auto share_out = [&](std::size_t node) {
    const Choices best = best_arcs(level, coupling, candidate, node, order);
    aggregate[node * order] = no_node;
    float total = 0;
    for (std::size_t i = 0; i < best.count; ++i) {
      aggregate[node * order + i] = candidate[level.targets[best.arc[i]]].aggregate;
      total += level.weights[best.arc[i]];
    }
    if (order == 1) return;
    for (std::size_t i = 0; i < best.count; ++i) share[node * order + i] = level.weights[best.arc[i]] / total;
  };
  // All nodes start as seeds, which saves a branch on which are.
  for_each_chunk(level.chunks(), [&](Range range) {
    for (std::size_t node = range.begin; node < range.end; ++node) keep_whole(node);
    for (const Node node : items_that<Node>(range, [&](std::size_t i) { return is_seed[i] == 0; })) share_out(node);
  });
  return {order, aggregates, std::move(aggregate), order > 1 ? Column<float>(std::move(share)) : Column<float>(1)};
}

}  // namespace mloga
