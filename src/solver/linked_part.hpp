// A graph without its isolated nodes. No place is better for them than the end, and every sweep would pay for them.
#pragma once

#include "graph/digraph.hpp"

namespace mloga {

class LinkedPart {
 public:
  /// `own` is the whole graph's lists if they may be taken until give_back(), or else null.
  LinkedPart(const Graph& whole, Adjacency* own);
  void give_back();

  /// Its nodes keep their order. If none is isolated, it is the whole graph and no copy.
  const Graph& graph() const { return graph_; }
  /// The lists of graph() if nothing else reads them, or else null.
  Adjacency* own() { return number_.empty() ? whole_ : &graph_.unshared()->lists(); }
  /// The bytes that this takes beside the whole graph.
  double memory() const;
  /// Of a value for each node of the whole graph, those of this part's nodes. None give none.
  Array<Node> restricted(std::span<const Node> values) const;
  /// Positions of this part's nodes, with the isolated ones after them.
  Array<Node> extended(Array<Node> position) const;

 private:
  Graph graph_;
  Adjacency* whole_;
  Array<Node> number_;  ///< of each node of the whole graph, the isolated ones last; empty if there are none
};

}  // namespace mloga
