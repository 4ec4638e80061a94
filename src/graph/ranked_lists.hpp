// A graph's lists in the numbers of an order. The solver holds them so from its first order on, and a writer reads
// them as they are.
#pragma once

#include <memory>

#include "graph/digraph.hpp"

namespace mloga {

/// A node's number is its rank. Each list ascends, and its loop is kept aside.
class RankedLists {
 public:
  /// In the graph's own order. With `may_change`, the lists are this one's to change; otherwise they are copied first.
  RankedLists(std::shared_ptr<Adjacency> lists, bool may_change);
  explicit RankedLists(Adjacency lists) : RankedLists(std::make_shared<Adjacency>(std::move(lists)), true) {}

  const Adjacency& members() const { return *members_; }
  const std::shared_ptr<Adjacency>& shared() const { return members_; }
  Node nodes() const { return members_->nodes(); }
  /// The graph's node at each rank.
  Array<Node> order() const { return or_identity(order_); }
  /// The row of members() that belongs to each rank.
  Array<Node> rows() const { return or_identity(rows_); }
  /// The graph's nodes that have a loop, ascending.
  std::span<const Node> looped() const { return looped_; }

  /// Moves the node at rank new_order[i] to rank i. The rows stay where they are, so it takes no memory.
  void reorder(std::span<const Node> new_order);
  /// The same by making a copy, in which row i is that of rank i.
  void renumber(std::span<const Node> new_order);

  /// A copy that shares nothing with this.
  RankedLists detached() const;
  /// The graph's own targets again, for these offsets of its own. Uses this up.
  Array<Node> restored(std::span<const ArcIndex> offsets) &&;

 private:
  Array<Node> or_identity(const Array<Node>& permutation) const;

  std::shared_ptr<Adjacency> members_;
  bool may_change_;
  Array<Node> order_;  ///< these two are empty for the identity
  Array<Node> rows_;
  Array<Node> looped_;
};

}  // namespace mloga
