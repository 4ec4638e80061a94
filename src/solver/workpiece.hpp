// The graph and its present order, in whichever form the next step needs: as a level with a layout, or as lists.
#pragma once

#include "graph/stored_graph.hpp"
#include "refinement/gap/gap_lists.hpp"
#include "solver/refine.hpp"
#include "solver/v_cycle.hpp"

namespace mloga {

class Workpiece {
 public:
  /// `own` is the graph's storage if nothing else reads it, or else null. Its lists are then held here, until finish().
  Workpiece(const Graph& graph, StoredGraph* own, bool links_owners, Context& context);

  Node nodes() const { return lists_.nodes(); }
  /// Those that the gap steps work on, which leaves out what is copied.
  ArcIndex arcs() const { return (uncopied_ ? *uncopied_ : lists_).members().arcs(); }
  /// What is held here beside the caller's graph.
  double bytes() const;

  /// The graph as a level, under its own numbers. It must not have been moved yet.
  Level first_level();
  /// The bytes that its coarse levels may take. Throws OutOfMemory if it cannot even be refined.
  double memory_for_levels(const Level& level) const;
  /// Starts from this order of the graph's nodes. The level is that one, or else empty.
  void start(Level level, Array<Node> order);

  /// These three are for the steps that shorten edges, which come first.
  const Level& level();
  Layout& layout() { return level(), edges_->layout; }
  Refiner& refiner();
  double memory_for_cycle() { return context_.spare_memory() - bytes_with(level()) - 38.0 * nodes(); }

  GapLists& gaps();
  bool has_ties() const { return uncopied_.has_value(); }
  /// The lists by rank, before any are tied.
  Renumbered in_order();
  /// All of each list, in rank order. It ends any copying.
  const Adjacency& whole_lists();
  /// From now on, gaps() has only these entries of those lists, and these ties.
  void copy(Adjacency uncopied, Array<Ties> ties);

  /// Returns the positions, and hands the lists back.
  Array<Node> finish();

 private:
  /// Returns the order that the lists have yet to be put in, or none.
  Array<Node> take_pending_order();
  void renumber(std::span<const Node> order);
  bool affords_copy() const;
  double bytes_with(const Level& level) const;

  const Graph& graph_;
  StoredGraph* own_;
  bool links_owners_;
  Context& context_;
  RankedLists lists_;
  bool is_moved_ = false;
  Level unarranged_;
  Array<Node> first_order_;
  std::optional<Arrangement> edges_;  ///< its `original` are the ranks of `lists_`
  std::optional<Refiner> refiner_;
  std::optional<RankedLists> uncopied_;
  std::optional<GapLists> gaps_;
};

}  // namespace mloga
