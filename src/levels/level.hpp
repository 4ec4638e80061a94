// The undirected, weighted graph with node volumes that the solver works on at every level.
#pragma once

#include <span>

#include "graph/digraph.hpp"
#include "runtime/memory/shared_array.hpp"

namespace mloga {

/// Lengths on the line are whole ticks, scaled so that all nodes together nearly fill 31 bits. Coordinates are then
/// exact at any size, and their differences fit a vector lane. A change of scale only adds a constant to the cost.
using Ticks = std::int32_t;

/// Symmetric, with no loops or zero weights. Rows are in no particular order.
struct Level : Rows<SharedArray> {
  /// Whole numbers that total at most about 2^50, so that sums of them are exact and both directions of a coarse edge
  /// get the same weight.
  Column<float> weights;
  /// Half of each node's volume.
  Column<Ticks> radii;

  /// Prefetches the start of the node's targets and weights.
  [[gnu::always_inline]] void prefetch_row(std::size_t node) const {
    const ArcIndex arc = offsets[node];
    prefetch(targets.data() + arc);
    prefetch(weights.address(arc));
  }
};

/// un(G): an edge weighs what its arcs in both directions do. No `volumes` means equal ones.
Level undirected(const Digraph& graph, std::span<const double> volumes = {});
/// The same with the graph's volumes. If its lists are those of un(G) already, they are shared and not copied.
Level undirected(const Graph& graph);
/// The same for lists that have no weights.
Level undirected(const std::shared_ptr<const Adjacency>& lists, std::span<const double> volumes);
/// Those lists as a level's.
Rows<SharedArray> shared_rows(const std::shared_ptr<const Adjacency>& lists);

/// Equal radii that fill the line.
Column<Ticks> equal_radii(std::size_t nodes);

/// The same graph with order[i] renamed to i.
Level reordered(Level level, std::span<const Node> order);

/// The rows of `nodes`, one after another, in `scratch`. A loop along them can look ahead past the end of a row.
std::span<const Node> list_rows(const Level& level, std::span<const Node> nodes, Array<Node>& scratch);

/// The total weight of each node's edges.
Array<float> strengths(const Level& level);

/// Of the edges, each counted once.
double total_weight(const Level& level);
float mean_volume(const Level& level);

}  // namespace mloga
