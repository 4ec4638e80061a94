// The input graph as it is stored, and the operations that rearrange it.
#pragma once

#include <array>
#include <cstring>
#include <span>

#include "mloga/graph.hpp"
#include "runtime/tasks/parallel.hpp"

namespace mloga {

inline constexpr Node no_node = ~Node{0};

/// Lists of nodes in CSR form.
template <template <class> class Storage>
struct Rows {
  Storage<ArcIndex> offsets = Array<ArcIndex>(1, 0);
  Storage<Node> targets;

  Node nodes() const { return static_cast<Node>(offsets.size() - 1); }
  ArcIndex arcs() const { return offsets.back(); }
  std::size_t degree(std::size_t node) const { return offsets[node + 1] - offsets[node]; }
  std::size_t arcs_of(Range rows) const { return offsets[rows.end] - offsets[rows.begin]; }
  /// From the start of the first row to the end of the last.
  std::span<const ArcIndex> offsets_of(Range rows) const { return {offsets.data() + rows.begin, rows.size() + 1}; }
  std::span<const Node> row(std::size_t node) const { return {targets.data() + offsets[node], degree(node)}; }
  auto row(std::size_t node) { return std::span(targets.data() + offsets[node], degree(node)); }
  /// Indexed by an arc of `rows`, a target some way past it. A loop along the arcs prefetches its data, to have it by
  /// the time it gets there. The graph's last rows get their own targets.
  const Node* targets_ahead(Range rows) const { return targets.data() + (offsets[rows.end] + 32 <= arcs() ? 32 : 0); }
  /// The nodes, cut into chunks of about equal arc counts.
  Chunks chunks(std::size_t grain = Chunks::default_grain) const { return Chunks(offsets, grain); }
};

using Adjacency = Rows<Array>;

inline constexpr std::size_t short_row = 16;
inline constexpr std::size_t arcs_per_batch = 1024;

/// Calls visit(sources, first arc) for batches of the arcs of some rows. A loop over each row would mispredict its end,
/// which on a sparse graph costs more than cheap work on its arcs. With the sources spelled out, the loop can be flat.
template <class Lists, class Visit>
[[gnu::always_inline]] inline void for_each_batch(const Lists& graph, Range rows, const Visit& visit) {
  std::array<Node, arcs_per_batch + short_row> source;
  std::size_t row = rows.begin;
  for (ArcIndex first = graph.offsets[row], end = graph.offsets[rows.end]; first < end; first += arcs_per_batch) {
    const std::size_t count = std::min<ArcIndex>(arcs_per_batch, end - first);
    for (std::size_t start = 0;; ++row) {
      // The next rows overwrite the excess.
      const std::size_t stop = std::min<ArcIndex>(graph.offsets[row + 1] - first, count);
      do {
        std::fill_n(&source[start], short_row, static_cast<Node>(row));
        start += short_row;
      } while (start < stop);
      if (stop == count) break;
      start = stop;
    }
    visit(std::span<const Node>(source.data(), count), first);
  }
}

/// Calls visit(source, arc) for the arcs of some rows, in a flat loop.
template <template <class> class Storage, class Visit>
[[gnu::always_inline]] inline void for_each_arc(const Rows<Storage>& graph, Range rows, const Visit& visit) {
  for_each_batch(graph, rows, [&](std::span<const Node> sources, ArcIndex first) {
    for (std::size_t i = 0; i < sources.size(); ++i) visit(sources[i], first + i);
  });
}

/// The graph with only the arcs that pass keep(source, target).
template <class Keep>
Adjacency arcs_that(const Adjacency& graph, const Keep& keep) {
  const auto keeps_from = [&](std::size_t node) { return [&keep, node](Node target) { return keep(node, target); }; };
  Adjacency kept;
  kept.offsets = offsets_from_sizes(
      graph.nodes(), [&](std::size_t node) { return std::ranges::count_if(graph.row(node), keeps_from(node)); });
  kept.targets.resize(kept.arcs());
  for_each_item(graph.chunks(), [&](std::size_t node) {
    if (kept.degree(node) > 0) std::ranges::copy_if(graph.row(node), kept.row(node).begin(), keeps_from(node));
  });
  return kept;
}

/// The entries at the start of two lists that are the same. Near copies have many.
inline std::size_t common_start(std::span<const Node> a, std::span<const Node> b) {
  constexpr std::size_t block = 8;
  const std::size_t most = std::min(a.size(), b.size());
  std::size_t same = 0;
  while (same + block <= most && std::memcmp(&a[same], &b[same], block * sizeof(Node)) == 0) same += block;
  while (same < most && a[same] == b[same]) ++same;
  return same;
}

/// Rows are sorted and have no repeats.
struct Digraph : Adjacency {
  Array<double> weights;  ///< of either sign; empty if all are 1

  double weight(ArcIndex arc) const { return weights.empty() ? 1.0 : weights[arc]; }
};

/// An arc that was listed more than once.
struct Repeat {
  Node source;
  Node target;
  std::uint64_t extra;  ///< listings after the first
};

/// Repeats, or other departures from a weight of 1, are negligible to the solver up to this total.
inline std::uint64_t negligible_weight(ArcIndex arcs) { return arcs / 256; }

/// Whether every arc has a reverse of the same weight. Compares 64-bit fingerprints in one streaming pass.
bool is_symmetric(const Adjacency& graph, std::span<const double> weights);
inline bool is_symmetric(const Digraph& graph) { return is_symmetric(graph, graph.weights); }

/// Every arc in both directions. Opposite arcs add their weights.
Digraph symmetrised(const Digraph& graph);

/// Node u becomes position[u].
Digraph renumbered(const Digraph& graph, std::span<const Node> position);

/// The same for the targets of some consecutive rows, which keep their numbers. `offsets` are those of the rows. They
/// go to `to`, which may be where they are. On the calling thread.
void rename_and_sort(std::span<const ArcIndex> offsets, const Node* all_targets, std::span<const Node> position,
                     Node* to, Array<Node>& scratch);

/// The largest absolute value; 0 if there are none.
double largest_magnitude(std::span<const double> values);

/// Whether the weights could be numbers of repeats.
bool are_counts(std::span<const double> weights);

/// How often each node occurs in the lists.
Array<Node> in_degrees(const Adjacency& lists);
std::uint64_t count_loops(const Adjacency& graph);
/// 1 for each node that no arc touches.
Array<std::uint8_t> isolated_nodes(const Adjacency& graph);
std::size_t count_isolated(const Adjacency& graph);

}  // namespace mloga
