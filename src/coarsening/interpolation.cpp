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
  const auto share_out = [&](std::size_t node) {
    const Choices best = best_arcs(level, coupling, candidate, node, order);
    float total = 0;
    for (std::size_t i = 0; i < order; ++i) {
      const bool used = i < best.count;
      aggregate[node * order + i] = used ? candidate[level.targets[best.arc[i]]].aggregate : no_node;
      total += used ? level.weights[best.arc[i]] : 0;
    }
    if (order == 1) return;
    for (std::size_t i = 0; i < order; ++i) {
      share[node * order + i] = i < best.count ? level.weights[best.arc[i]] / total : (i == 0 ? 1.0F : 0.0F);
    }
  };
  // Which nodes are seeds cannot be predicted. So all start as seeds, and the others are listed without a branch.
  for_each_chunk(level.chunks(), [&](Range range) {
    std::vector<Node> others(range.size());
    std::size_t count = 0;
    for (std::size_t node = range.begin; node < range.end; ++node) {
      for (std::size_t i = 0; i < order; ++i)
        aggregate[node * order + i] = i == 0 ? candidate[node].aggregate : no_node;
      for (std::size_t i = 0; i < order && order > 1; ++i) share[node * order + i] = i == 0 ? 1 : 0;
      others[count] = static_cast<Node>(node);
      count += static_cast<std::size_t>(is_seed[node] == 0);
    }
    for (const Node node : std::span(others).first(count)) share_out(node);
  });
  return {order, aggregates, std::move(aggregate), order > 1 ? Column<float>(std::move(share)) : Column<float>(1)};
}

}  // namespace mloga
