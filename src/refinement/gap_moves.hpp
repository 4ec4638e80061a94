// Gap moves: far moves on lists. In each list that holds it, a node at distances a and b from the nearest other members
// costs lg a + lg b less the one gap that there would be without it. Nothing moves until every node has chosen.
#pragma once

#include "refinement/gap_lists.hpp"
#include "refinement/moves.hpp"
#include "refinement/stretch.hpp"

namespace mloga {

/// Prices each place by the gaps of the lists that span it. Coordinates are ranks.
void price_list_gaps(const ListBlocks& blocks, StretchTable& table);

/// What stays fixed during one sweep.
struct GapSweep {
  const ListBlocks& blocks;
  const StretchTable& table;
  const Jumps& jumps;
  Random random;
};

/// Chooses a move for each rank of one block, and sets gain[rank] to the fall in GapLists::cost() that it predicts.
void choose_gap_moves(const GapSweep& sweep, Range ranks, Moves& moves, std::span<float> gain);

/// One sweep over all nodes, as an argument for GapLists::reorder().
Array<Node> sweep_gap_moves(const GapLists& lists, Random random);

}  // namespace mloga
