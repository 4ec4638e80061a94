#include "levels/level.hpp"

#include <bit>
#include <cmath>
#include <limits>

#include "graph/copy_rows.hpp"
#include "graph/permutation.hpp"
#include "graph/stored_graph.hpp"
#include "graph/transpose.hpp"

namespace mloga {
namespace {

constexpr std::size_t total_radius = (std::size_t{1} << 30) - 1;
constexpr double weight_scale = 0x1p50;

/// Each value's share of the total, by magnitude, safe from overflow however large or small the values are.
class Shares {
 public:
  Shares(std::span<const double> values, std::size_t count)
      : peak_(values.empty() ? 1 : std::min(largest_magnitude(values), std::numeric_limits<double>::max())) {
    total_ = values.empty() ? static_cast<double>(count)
                            : sum_items<double>(Chunks(count), [&](std::size_t i) { return relative(values[i]); });
  }
  double operator()(double value) const { return relative(value) / total_; }

 private:
  double relative(double value) const { return std::abs(value) < peak_ ? std::abs(value) / peak_ : 1; }

  double peak_;
  double total_;
};

Column<Ticks> radii_for(std::span<const double> volumes, std::size_t nodes) {
  if (volumes.empty()) return equal_radii(nodes);
  const Shares share(volumes, nodes);
  const auto spare = static_cast<double>(total_radius - nodes - 1);
  return Column<Ticks>(tabulate<Ticks>(nodes, [&](std::size_t node) { return 1 + share(volumes[node]) * spare; }));
}

/// None if they are all equal, or all but a negligible few are 1.
std::span<const double> unless_even(std::span<const double> weights) {
  const auto departure = [&](double usual) {
    return sum_items<double>(Chunks(weights.size()), [&](std::size_t arc) { return std::abs(weights[arc] - usual); });
  };
  const bool is_even = departure(1) <= static_cast<double>(negligible_weight(weights.size())) ||
                       (weights[0] != 0 && departure(weights[0]) == 0);
  return is_even ? std::span<const double>() : weights;
}

/// A graph's edges, each made of its arcs in both directions.
class Edges {
 public:
  Edges(const Adjacency& graph, std::span<const double> weights)
      : out_(graph),
        weights_(unless_even(weights)),
        share_(weights_, graph.arcs()),
        loops_(count_loops(graph)),
        unit_(static_cast<float>(std::bit_floor(static_cast<ArcIndex>(weight_scale) / (graph.arcs() - loops_ + 1)))),
        symmetric_(is_symmetric(graph, weights_)) {
    if (symmetric_) return;
    in_ = weights_.empty() ? transposed(graph) : transposed(graph, [&](ArcIndex arc) { return forward(arc); });
  }

  /// The weight of every edge, if they are all the same.
  std::optional<float> common_weight() const {
    return symmetric_ && weights_.empty() ? std::optional(unit_) : std::nullopt;
  }
  bool has_loops() const { return loops_ > 0; }

  /// Calls visit(target, weight) for the node's edges, loops and zero weights left out.
  template <class Visit>
  void for_each(std::size_t node, const Visit& visit) const {
    const auto offer = [&](Node target, float weight) {
      if (target != node && weight > 0) visit(target, weight);
    };
    ArcIndex a = out_.offsets[node];
    const ArcIndex a_end = out_.offsets[node + 1];
    if (symmetric_) {
      for (; a < a_end; ++a) offer(out_.targets[a], forward(a));
      return;
    }
    ArcIndex b = in_.offsets[node];
    const ArcIndex b_end = in_.offsets[node + 1];
    while (a < a_end || b < b_end) {
      const Node successor = a < a_end ? out_.targets[a] : no_node;
      const Node predecessor = b < b_end ? in_.targets[b] : no_node;
      const Node target = std::min(successor, predecessor);
      offer(target, (successor == target ? forward(a++) : 0) + (predecessor == target ? backward(b++) : 0));
    }
  }

 private:
  /// Each arc is rounded by itself, so that the transpose needs only floats and both ends still get the same sum.
  float forward(ArcIndex arc) const {
    if (weights_.empty()) return unit_;
    const double weight = weights_[arc];
    return weight != 0 ? static_cast<float>(static_cast<std::int64_t>(share_(weight) * weight_scale) + 1) : 0;
  }
  float backward(ArcIndex arc) const { return weights_.empty() ? unit_ : in_.weights[arc]; }

  const Adjacency& out_;
  std::span<const double> weights_;
  Shares share_;
  std::uint64_t loops_;
  float unit_;
  bool symmetric_;
  Transpose in_;  ///< empty if the graph is symmetric
};

/// `owner` holds `graph`, or is null.
Level level_of(const Adjacency& graph, std::span<const double> arc_weights, std::span<const double> volumes,
               const std::shared_ptr<const Adjacency>& owner) {
  const Edges edges(graph, arc_weights);
  Column<Ticks> radii = radii_for(volumes, graph.nodes());
  const std::optional<float> common = edges.common_weight();
  if (owner && common && !edges.has_loops()) {
    return {shared_rows(owner), Column<float>(*common), std::move(radii)};
  }

  Array<ArcIndex> offsets = offsets_from_sizes(graph.nodes(), [&](std::size_t node) {
    ArcIndex degree = 0;
    edges.for_each(node, [&](Node, float) { ++degree; });
    return degree;
  });
  Array<Node> targets(offsets.back());
  Array<float> weights(common ? 0 : offsets.back());
  for_each_item(Chunks(offsets), [&](std::size_t node) {
    ArcIndex arc = offsets[node];
    edges.for_each(node, [&](Node target, float weight) {
      if (!common) weights[arc] = weight;
      targets[arc++] = target;
    });
  });
  return {{std::move(offsets), std::move(targets)},
          common ? Column<float>(*common) : Column<float>(std::move(weights)),
          std::move(radii)};
}

}  // namespace

Column<Ticks> equal_radii(std::size_t nodes) {
  return Column<Ticks>(static_cast<Ticks>(std::bit_floor(total_radius / std::max<std::size_t>(nodes, 1))));
}

Level undirected(const Digraph& graph, std::span<const double> volumes) {
  return level_of(graph, graph.weights, volumes, nullptr);
}

Level undirected(const Graph& graph) {
  return level_of(graph.stored().lists(), graph.stored().weights(), graph.volumes(),
                  {std::make_shared<const Graph>(graph), &graph.stored().lists()});
}

Level undirected(const std::shared_ptr<const Adjacency>& lists, std::span<const double> volumes) {
  return level_of(*lists, {}, volumes, lists);
}

Rows<SharedArray> shared_rows(const std::shared_ptr<const Adjacency>& lists) {
  return {SharedArray<ArcIndex>({lists, &lists->offsets}), SharedArray<Node>({lists, &lists->targets})};
}

Level reordered(Level level, std::span<const Node> order) {
  const Array<Node> position = inverse(order);
  Array<ArcIndex> offsets = reordered_offsets(level.offsets, order);
  const auto fetch = [&](const auto* from, Range rows, auto& to) {
    const std::span part = std::span(to).subspan(offsets[rows.begin], offsets[rows.end] - offsets[rows.begin]);
    copy_rows(level.offsets, from, order.subspan(rows.begin, rows.size()), part);
    return part;
  };
  // The old targets are freed before the weights are copied: this is where a solve needs the most memory.
  Array<Node> targets(offsets.back());
  for_each_chunk(Chunks(offsets), [&](Range range) {
    const std::span<Node> fetched = fetch(level.targets.data(), range, targets);
    look_up(position.data(), fetched.data(), fetched.size(), fetched.data());
  });
  level.targets = {};
  if (!level.weights.uniform()) {
    Array<float> weights(offsets.back());
    for_each_chunk(Chunks(offsets), [&](Range range) { fetch(level.weights.address(0), range, weights); });
    level.weights = Column<float>(std::move(weights));
  }
  if (!level.radii.uniform()) {
    level.radii = Column<Ticks>(tabulate<Ticks>(order.size(), [&](std::size_t i) { return level.radii[order[i]]; }));
  }
  level.offsets = std::move(offsets);
  level.targets = std::move(targets);
  return level;
}

std::span<const Node> list_rows(const Level& level, std::span<const Node> nodes, Array<Node>& scratch) {
  std::size_t count = 0;
  for (const Node node : nodes) count += level.degree(node);
  const std::span<Node> list = at_least(scratch, count + short_row);
  return list.first(copy_rows(level.offsets, level.targets.data(), nodes, list));
}

Array<float> strengths(const Level& level) {
  Array<float> result(level.nodes());
  for_each_item(level.chunks(), [&](std::size_t node) {
    double sum = 0;
    if (level.weights.uniform()) {
      sum = static_cast<double>(level.degree(node)) * level.weights[0];
    } else {
      for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) sum += level.weights[arc];
    }
    result[node] = static_cast<float>(sum);
  });
  return result;
}

double total_weight(const Level& level) {
  if (level.weights.uniform()) return static_cast<double>(level.arcs()) * level.weights[0] / 2;
  return sum_items<double>(Chunks(level.arcs()), [&](std::size_t arc) { return level.weights[arc]; }) / 2;
}

float mean_volume(const Level& level) {
  if (level.radii.uniform()) return 2 * static_cast<float>(level.radii[0]);
  const auto total = sum_items<Ticks>(Chunks(level.nodes()), [&](std::size_t node) { return level.radii[node]; });
  return 2 * static_cast<float>(total) / static_cast<float>(level.nodes());
}

}  // namespace mloga
