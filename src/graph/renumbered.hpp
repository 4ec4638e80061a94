// A graph's sorted lists under new numbers, made a few at a time so that it is never held twice.
#pragma once

#include "graph/digraph.hpp"

namespace mloga {

/// A view of some consecutive rows, under their numbers in the whole graph.
struct RowBatch {
  std::span<const ArcIndex> offsets;  ///< of the whole graph
  const Node* first_target;
  ArcIndex first_arc = 0;

  RowBatch(std::span<const ArcIndex> all_offsets, const Node* targets, ArcIndex arc)
      : offsets(all_offsets), first_target(targets), first_arc(arc) {}
  RowBatch(const Adjacency& lists)  // NOLINT(google-explicit-constructor): all its rows are a batch
      : offsets(lists.offsets), first_target(lists.targets.data()) {}

  std::size_t degree(std::size_t node) const { return offsets[node + 1] - offsets[node]; }
  std::size_t arcs_of(Range rows) const { return offsets[rows.end] - offsets[rows.begin]; }
  const Node* targets_from(ArcIndex arc) const { return first_target + (arc - first_arc); }
  std::span<const Node> row(std::size_t node) const { return {targets_from(offsets[node]), degree(node)}; }
};

class Renumbered {
 public:
  /// Node u becomes position[u]; with no positions, it stays u. Both must outlive this.
  Renumbered(const Adjacency& graph, std::span<const Node> position = {});  // NOLINT(google-explicit-constructor)

  Node nodes() const { return graph_.nodes(); }
  ArcIndex arcs() const { return graph_.arcs(); }
  std::span<const ArcIndex> offsets() const { return position_.empty() ? graph_.offsets : offsets_; }

  /// The rows are kept in `storage`, from its start, if there are positions.
  RowBatch fetch(Range rows, Array<Node>& storage) const;

 private:
  const Adjacency& graph_;
  std::span<const Node> position_;
  Array<Node> order_;
  Array<ArcIndex> offsets_;
};

/// All the lists at once.
Adjacency renumbered_pattern(const Adjacency& lists, std::span<const Node> position);

}  // namespace mloga
