// The moves that one sweep has chosen, and the order that results.
#pragma once

#include "graph/digraph.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

class Moves {
 public:
  explicit Moves(std::size_t nodes) : slot_(nodes), pull_(nodes) {}

  void stay(Node node, Node rank) { slot_[node] = 2 * rank + 1; }
  /// Nodes that share a site line up by `pull`, the force to the right on them per unit of volume.
  void go(Node node, Node site, float pull) {
    slot_[node] = 2 * site;
    pull_[node] = pull;
  }

  /// Needs stay() or go() for every node.
  Array<Node> order() const { return sort_items(slot_, 2 * slot_.size() + 1, pull_); }

 private:
  Array<Node> slot_;
  Array<float> pull_;
};

}  // namespace mloga
