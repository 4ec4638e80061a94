// The V-cycle: coarsen, solve the small problem, and carry its order back up, refining on the way.
#pragma once

#include "graph/permutation.hpp"
#include "solver/settings.hpp"

namespace mloga {

/// A level that is stored in nearly the order of its layout, which keeps a sweep's reads close together.
struct Arrangement {
  Level level;
  Array<Node> original;  ///< each node's number before it was stored that way
  Layout layout;

  /// Renumbers `source` by `order` and frees it, or else keeps it as it is.
  Arrangement(Level&& source, Array<Node> order, bool renumbers = true);

  /// In the original numbers.
  Array<Node> order() const { return compose(original, layout.order); }
};

/// Returns the nodes in order. The level itself gets only the paper's refinements: far moves there are a step of their
/// own. The coarse levels take at most `memory` bytes.
Array<Node> v_cycle(const Level& level, const Settings& settings, double memory, Random random, Context& context);

}  // namespace mloga
