// What a Graph holds.
#pragma once

#include <atomic>
#include <mutex>

#include "graph/ranked_lists.hpp"
#include "graph/renumbered.hpp"

namespace mloga {

/// A few repeated lines should not cost a weight for every arc, so they are kept aside until something asks for the
/// whole Digraph. And lists that the solver has had stay in its order until something asks for them in their own.
class StoredGraph {
 public:
  explicit StoredGraph(Digraph graph, std::vector<Repeat> repeats = {})
      : graph_(std::move(graph)), repeats_(std::move(repeats)) {}

  std::span<const ArcIndex> offsets() const { return graph_.offsets; }
  const Adjacency& lists() const;
  /// Node u becomes position[u]. It costs least under the order that the lists are in.
  Renumbered renumbered(std::span<const Node> position) const;
  /// Empty if all are 1 but for the repeats().
  std::span<const double> weights() const { return repeats_.empty() ? graph_.weights : std::span<const double>(); }
  std::span<const Repeat> repeats() const { return repeats_; }
  /// With the repeats as weights.
  const Digraph& whole() const;

  /// Gives up the lists. Nothing may ask for them until they are taken back.
  Adjacency lend();
  void take_back(RankedLists lists);

 private:
  mutable Digraph graph_;
  std::vector<Repeat> repeats_;
  mutable std::shared_ptr<RankedLists> ranked_;
  mutable std::atomic<bool> is_ranked_ = false;
  mutable std::mutex mutex_;
};

/// The graph in which these arcs are repeated. Few are kept aside, and many become weights.
Graph with_repeats(Adjacency lists, std::span<const Repeat> repeats);

}  // namespace mloga
