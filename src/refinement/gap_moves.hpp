// Gap moves: far moves on lists. In each list that holds it, a node at distances a and b from the nearest other members
// costs lg a + lg b less the one gap that there would be without it. Nothing moves until every node has chosen.
#pragma once

#include "refinement/gap_lists.hpp"
#include "refinement/moves.hpp"
#include "runtime/random.hpp"

namespace mloga {

struct GapMove {
  Node gap;    ///< the node's own rank if it stays
  float pull;  ///< to the right, once there
  float gain;  ///< the predicted fall in cost, in bits
};

/// The best of 15 random gaps for the node at each rank, if it alone were to move.
Array<GapMove> choose_gap_moves(const GapLists& lists, Random random);

/// Chooses all the moves, and makes them.
void sweep_gap_moves(GapLists& lists, Random random);

}  // namespace mloga
