#include "coarsening/interpolation.hpp"

#include <bit>
#include <cmath>
#include <numeric>

namespace mloga {
namespace {

/// Side by side, so that reading one fetches the other.
struct Candidate {
  float size_factor;
  Node aggregate;
};

/// The edges from a chunk's other nodes to seeds. They are a minority, and the only ones whose coupling is needed. Once
/// listed, they are taken in flat loops, with no branch on where a row ends.
class SeedEdges {
 public:
  void list(const Level& level, std::span<const std::uint8_t> is_seed, std::span<const Node> non_seeds, Range rows) {
    const std::size_t most = level.arcs_of(rows);
    const std::span<Edge> edges = at_least(edges_, most);
    const std::span<float> weights = at_least(weights_, most);
    const Node* targets = level.targets.data();
    const Node* ahead = level.targets_ahead(rows);
    level.weights.specialise([&](auto weight_of) {
      std::size_t count = 0;
      for (const Node node : non_seeds) {
        for (ArcIndex arc = level.offsets[node], end = level.offsets[node + 1]; arc < end; ++arc) {
          prefetch(&is_seed[ahead[arc]]);
          const Node target = targets[arc];
          edges[count] = {node, target};
          weights[count] = weight_of[arc];
          count += is_seed[target];
        }
      }
      count_ = count;
    });
    rows_ = rows;
  }

  void rate(const TestVectors& vectors, std::span<const Candidate> candidate) {
    const std::span<float> affinity = at_least(affinity_, count_);
    couple(vectors, std::span(edges_).first(count_), affinity);
    for (std::size_t i = 0; i < count_; ++i) {
      prefetch(&candidate[edges_[std::min(i + 32, count_ - 1)].target]);
      affinity[i] = weights_[i] * affinity[i] * candidate[edges_[i].target].size_factor;
    }
    taken_.assign(rows_.size(), ~Key{0});
  }

  /// Calls take(edge, weight) for the best edge that each node has left, if any.
  template <class Take>
  void take_best(std::span<const Node> non_seeds, const Take& take) {
    best_.assign(rows_.size(), 0);
    for (std::size_t i = 0; i < count_; ++i) {
      const std::size_t row = edges_[i].source - rows_.begin;
      const Key key = Key{std::bit_cast<std::uint32_t>(affinity_[i])} << 32 | (count_ - i);
      best_[row] = std::max(best_[row], key < taken_[row] ? key : 0);
    }
    taken_.swap(best_);
    for (const Node node : non_seeds) {
      const auto from_end = static_cast<std::uint32_t>(taken_[node - rows_.begin]);
      if (from_end > 0) take(edges_[count_ - from_end], weights_[count_ - from_end]);
    }
  }

 private:
  /// An edge's affinity over its place from the end of the list, so that the best is a maximum and the first wins a
  /// tie.
  using Key = std::uint64_t;

  Range rows_{};
  std::size_t count_ = 0;
  Array<Edge> edges_;
  Array<float> weights_;
  Array<float> affinity_;
  Array<Key> best_;
  Array<Key> taken_;
};

void normalise(std::span<float> shares) {
  const float total = std::accumulate(shares.begin(), shares.end(), 0.0F);
  for (float& share : shares) share = total > 0 ? share / total : 0;
}

}  // namespace

Interpolation interpolate(const Level& level, std::span<const std::uint8_t> is_seed, const TestVectors& vectors,
                          std::span<const float> future_volume, std::size_t order) {
  const std::size_t nodes = level.nodes();
  Array<Candidate> candidate(nodes);
  const Node aggregates = scan<Node>(
      nodes, [&](std::size_t node) { return Node{is_seed[node]}; },
      [&](std::size_t node, Node before) {
        candidate[node] = {1 / std::sqrt(future_volume[node]), before};
      });

  Array<Node> aggregate(nodes * order);
  Array<float> share(order > 1 ? nodes * order : 0);
  const auto enter = [&](std::size_t entry, Node joined, float weight) {
    aggregate[entry] = joined;
    if (order > 1) share[entry] = weight;
  };
  PerThread<SeedEdges> scratch;
  for_each_chunk(level.chunks(), [&](Range rows) {
    const auto non_seeds = items_that<Node>(rows, [&](std::size_t node) { return is_seed[node] == 0; });
    SeedEdges& seed_edges = scratch.local();
    seed_edges.list(level, is_seed, non_seeds, rows);
    seed_edges.rate(vectors, candidate);
    for (std::size_t choice = 0; choice < order; ++choice) {
      // All nodes start as seeds, which saves a branch on which are.
      for (std::size_t node = rows.begin; node < rows.end; ++node) {
        enter(node * order + choice, choice == 0 ? candidate[node].aggregate : no_node, choice == 0 ? 1 : 0);
      }
      for (const Node node : non_seeds) enter(node * order + choice, no_node, 0);
      seed_edges.take_best(non_seeds, [&](Edge edge, float weight) {
        enter(edge.source * order + choice, candidate[edge.target].aggregate, weight);
      });
    }
    if (order == 1) return;
    for (const Node node : non_seeds) normalise(std::span(share).subspan(node * order, order));
  });
  return {order, aggregates, std::move(aggregate), order > 1 ? Column<float>(std::move(share)) : Column<float>(1)};
}

}  // namespace mloga
