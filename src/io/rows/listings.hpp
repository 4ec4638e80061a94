// The arcs of a graph whose weights count repeats, each as often as it was listed.
#pragma once

#include "graph/digraph.hpp"

namespace mloga {

class Listings {
 public:
  /// The graph must outlive this.
  explicit Listings(const Digraph& graph) : graph_(graph) {
    if (graph.weights.empty()) return;
    before_ =
        offsets_from_sizes(graph.arcs(), [&](std::size_t arc) { return static_cast<ArcIndex>(graph.weights[arc]); });
  }

  std::size_t size() const { return before_.empty() ? graph_.arcs() : before_.back(); }

  /// Calls visit(source, arc) for some of them.
  template <class Visit>
  void for_each(Range listings, const Visit& visit) const {
    const auto holder = [](std::span<const ArcIndex> starts, ArcIndex item) {
      return static_cast<ArcIndex>(std::ranges::upper_bound(starts, item) - starts.begin() - 1);
    };
    ArcIndex arc = before_.empty() ? listings.begin : holder(before_, listings.begin);
    auto source = static_cast<Node>(holder(graph_.offsets, arc));
    for (std::size_t next = listings.begin; next < listings.end;) {
      while (arc == graph_.offsets[source + 1]) ++source;
      visit(source, arc);
      if (++next; before_.empty() || next == before_[arc + 1]) ++arc;
    }
  }

 private:
  const Digraph& graph_;
  Array<ArcIndex> before_;  ///< the listings before each arc; empty if nothing repeats
};

}  // namespace mloga
