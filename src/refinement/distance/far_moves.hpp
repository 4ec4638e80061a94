// Far moves: each node weighs 15 sites anywhere on the line, one in each vector lane, and goes to the best. A site
// costs the node's own edges plus the stretch of everyone else's.
#pragma once

#include <span>

#include "levels/colouring.hpp"
#include "refinement/line/moves.hpp"
#include "refinement/line/shortlist.hpp"
#include "refinement/line/stretch.hpp"

namespace mloga {

/// What stays fixed during one sweep.
struct FarSweep {
  const Level& level;
  std::span<const Incidence> incidence;
  const StretchTable& table;
  const Jumps& jumps;
  Random random;
  mutable PerThread<Array<Node>> rows = {};  ///< scratch
};

/// Chooses a move for each of `nodes`, as if the others stayed, and returns the predicted fall in cost. A node that
/// moves is entered in `moves`, and its site in `updates`, so that later colour classes see it there.
double choose_far_moves(const FarSweep& sweep, std::span<const Node> nodes, std::span<const Place> place, Moves& moves,
                        Updates<Place>& updates);

struct FarOptions {
  ShortlistOptions shortlist;
  /// For Jumps: the higher, the shorter they are.
  float skew = 1.5F;
};

/// One sweep. A node has priority if it is much in the way of others' edges, and its own hold it loosely.
void sweep_far_moves(const Level& level, const Colouring& colouring, Layout& layout, const FarOptions& options,
                     Random random);

}  // namespace mloga
