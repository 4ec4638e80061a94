// A graph's sorted lists under new numbers, made a few at a time so that it is never held twice.
#pragma once

#include <memory>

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

class RankedLists;

class Renumbered {
 public:
  /// Node u becomes position[u]; with no positions, it stays u. Both must outlive this.
  Renumbered(const Adjacency& graph, std::span<const Node> position = {});  // NOLINT(google-explicit-constructor)
  /// The same where row rows[i] of the graph is to become row i.
  Renumbered(const Adjacency& graph, Array<Node> rows, std::span<const Node> position);
  /// The same for the graph that these are the lists of. If they are in this order already, nothing is sorted.
  Renumbered(std::shared_ptr<const RankedLists> ranked, std::span<const Node> position);

  Node nodes() const { return graph_.nodes(); }
  ArcIndex arcs() const { return offsets().back(); }
  std::span<const ArcIndex> offsets() const { return rows_.empty() ? graph_.offsets : offsets_; }

  /// The rows are kept in `storage`, from its start, unless they are the graph's own.
  RowBatch fetch(Range rows, Array<Node>& storage) const;
  /// All the lists at once.
  Adjacency whole() &&;

 private:
  /// Of the graph's rows for these ranks, with their loops. Returns how many there are.
  std::size_t copy_targets(Range ranks, std::span<Node> to) const;

  const Adjacency& graph_;
  std::shared_ptr<const RankedLists> ranked_;
  Array<Node> new_rank_;
  std::span<const Node> position_;  ///< empty if the targets keep their numbers
  Array<Node> loops_;               ///< of each rank, if any has one: its number in the graph
  Array<Node> rows_;
  Array<ArcIndex> offsets_;
};

}  // namespace mloga
