// The solver works on a renumbered copy of a graph's lists. If nothing else is reading the lists meanwhile, they are
// freed once they have been copied, and made again from the copy at the end. So the arcs are held once.
#pragma once

#include "graph/level.hpp"

namespace mloga {

/// An exception before repay() leaves the lists unusable.
class Loan {
 public:
  /// Takes the loops out of the lists, since no copy has them. With null, nothing here has any effect.
  explicit Loan(Adjacency* lists);

  bool is_granted() const { return lists_ != nullptr; }
  /// If the level shares the lists, it becomes their only owner.
  void hand_to(Level& level);
  /// Frees the lists.
  void release();

  /// Makes the lists as they were. Row r of the copy is that of node_of_row[r], and its target t is node_of_target[t].
  void repay(std::span<const ArcIndex> offsets, std::span<const Node> targets, std::span<const Node> node_of_row,
             std::span<const Node> node_of_target);

 private:
  Adjacency* lists_;
  Array<ArcIndex> loops_;  ///< the arc that each one was, and then the number of arcs
  Array<Node> looped_nodes_;
};

}  // namespace mloga
