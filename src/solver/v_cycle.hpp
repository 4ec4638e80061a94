// The V-cycle: coarsen, solve the small problem, and carry its order back up, refining on the way.
#pragma once

#include "solver/settings.hpp"

namespace mloga {

/// A level that is stored in nearly the order of its layout, which keeps a sweep's reads close together.
struct Arrangement {
  Level level;
  Array<Node> original;  ///< each node's number before it was stored that way; it goes on with those set aside
  Layout layout;

  /// Renumbers `source` by `order`, and frees it.
  Arrangement(Level&& source, Array<Node> order);

  /// Takes the nodes without edges that end a new arrangement out of its level. No place is better for them, and every
  /// sweep would pay for them.
  void set_loners_aside();

  /// An order of the level's nodes, and then those set aside, in the original numbers.
  Array<Node> in_original_numbers(std::span<const Node> stored) const;
  Array<Node> order() const { return in_original_numbers(layout.order); }
};

Arrangement v_cycle(Level level, const Settings& settings, Random random, Context& context);

}  // namespace mloga
