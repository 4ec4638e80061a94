#include "graph/digraph.hpp"

#include <atomic>
#include <bit>
#include <cmath>

#include "graph/bands.hpp"
#include "graph/builder.hpp"
#include "graph/permutation.hpp"
#include "graph/renumbered.hpp"
#include "runtime/base/random.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// The graph whose arcs are rename(source, target).
template <class Rename>
Digraph rebuilt(const Digraph& graph, Direction direction, const Rename& rename) {
  const Array<double>& weights = graph.weights;
  std::vector<EdgeBlock> blocks = map_chunks(graph.chunks(8 * Chunks::default_grain), [&](Range range) {
    const ArcIndex first = graph.offsets[range.begin];
    EdgeBlock block{Array<Edge>(graph.offsets[range.end] - first), {}};
    Edge* next = block.edges.data();
    for (std::size_t node = range.begin; node < range.end; ++node) {
      for (const Node target : graph.row(node)) *next++ = rename(static_cast<Node>(node), target);
    }
    if (!weights.empty()) block.weights.assign(weights.data() + first, weights.data() + graph.offsets[range.end]);
    return block;
  });
  return build_digraph(graph.nodes(), std::move(blocks), direction);
}

template <class Term>
std::uint64_t sum_arcs(const Adjacency& graph, const Term& term) {
  const std::vector<std::uint64_t> sums = map_chunks(graph.chunks(), [&](Range rows) {
    std::uint64_t sum = 0;
    for_each_arc(graph, rows, [&](Node node, ArcIndex arc) { sum += term(node, arc); });
    return sum;
  });
  return std::accumulate(sums.begin(), sums.end(), std::uint64_t{0});
}

}  // namespace

bool is_symmetric(const Adjacency& graph, std::span<const double> weights) {
  // A few arcs are enough to tell most directed graphs.
  for (std::size_t node = 0; node < graph.nodes(); node += graph.nodes() / 64 + 1) {
    if (graph.degree(node) == 0) continue;
    const std::span<const Node> back = graph.row(graph.row(node).back());
    if (!std::binary_search(back.begin(), back.end(), node)) return false;
  }
  const std::uint64_t imbalance = sum_arcs(graph, [&](std::uint64_t node, ArcIndex arc) {
    const std::uint64_t target = graph.targets[arc];
    const std::uint64_t weight = weights.empty() ? 0 : mix(std::bit_cast<std::uint64_t>(weights[arc]));
    return mix((node << 32 | target) + weight) - mix((target << 32 | node) + weight);
  });
  return imbalance == 0;
}

Digraph symmetrised(const Digraph& graph) {
  return rebuilt(graph, Direction::undirected, [](Node source, Node target) { return Edge{source, target}; });
}

Digraph renumbered(const Digraph& graph, std::span<const Node> position) {
  if (graph.weights.empty()) return {Renumbered(graph, position).whole(), {}};
  return rebuilt(graph, Direction::directed, [&](Node source, Node target) {
    return Edge{position[source], position[target]};
  });
}

void rename_and_sort(std::span<const ArcIndex> offsets, const Node* all_targets, std::span<const Node> position,
                     Node* to, Array<Node>& scratch) {
  const std::size_t count = offsets.back() - offsets[0];
  Node* renamed = at_least(scratch, count + sort_overrun).data();
  look_up(position.data(), all_targets + offsets[0], count, renamed);
  sort_sets(offsets, renamed, to);
}

double largest_magnitude(std::span<const double> values) {
  return largest<double>(map_chunks(Chunks(values.size()), [&](Range range) {
    double peak = 0;
    for (const double value : values.subspan(range.begin, range.size())) peak = std::max(peak, std::abs(value));
    return peak;
  }));
}

bool are_counts(std::span<const double> weights) {
  const auto is_no_count = [&](std::size_t arc) {
    const double weight = weights[arc];
    return weight < 1 || weight > 0x1p32 || weight != static_cast<double>(static_cast<std::uint64_t>(weight));
  };
  return count_items(Chunks(weights.size()), is_no_count) == 0;
}

Array<Node> in_degrees(const Adjacency& lists) {
  const Bands bands(lists.nodes(), lists.arcs());
  const Chunks parts(lists.arcs(), bands.grain(), Chunks::most_of_rows);
  return bands.tally(parts.count(), [&](std::size_t part, const auto& emit) {
    for (const Node target : std::span(lists.targets).subspan(parts[part].begin, parts[part].size())) emit(target);
  });
}

std::uint64_t count_loops(const Adjacency& graph) {
  return sum_arcs(graph, [&](Node node, ArcIndex arc) { return graph.targets[arc] == node; });
}

Array<std::uint8_t> isolated_nodes(const Adjacency& graph) {
  auto is_isolated = tabulate<std::uint8_t>(graph.nodes(), [&](std::size_t node) { return graph.degree(node) == 0; });
  const auto is_marked = [&](std::size_t node) { return is_isolated[node] != 0; };
  for_each_item(Chunks(count_items(Chunks(graph.nodes()), is_marked) > 0 ? graph.arcs() : 0), [&](std::size_t arc) {
    const std::atomic_ref<std::uint8_t> mark(is_isolated[graph.targets[arc]]);
    if (mark.load(std::memory_order_relaxed) != 0) mark.store(0, std::memory_order_relaxed);
  });
  return is_isolated;
}

std::size_t count_isolated(const Adjacency& graph) {
  const Array<std::uint8_t> is_isolated = isolated_nodes(graph);
  return count_items(Chunks(graph.nodes()), [&](std::size_t node) { return is_isolated[node] != 0; });
}

}  // namespace mloga
