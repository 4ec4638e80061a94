// Gap moves: far moves on lists. In each list that holds it, a node at distances a and b from the nearest other members
// costs lg a + lg b less the one gap that there would be without it. Nothing moves until every node has chosen.
#pragma once

#include <array>

#include "refinement/gap/gap_lists.hpp"
#include "refinement/line/moves.hpp"
#include "refinement/line/shortlist.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

/// One node's sites, one for each vector lane, and what each would cost. Lane 0 is staying put.
struct alignas(64) GapCandidates {
  static constexpr std::size_t count = 16;

  std::array<Node, count> site;
  std::array<float, count> cost;
  std::array<float, count> pull;
};

struct GapMove {
  Node site;   ///< the node's own rank if it stays
  float pull;  ///< to the right, once there
  float gain;  ///< the predicted fall in cost, in bits
};

/// The best of 15 random sites for the node at each rank, if it alone were to move. A node's priority is the bits
/// that it costs where it is, for each list that holds it.
Array<GapMove> choose_gap_moves(const GapLists& lists, ShortlistOptions options, Random random);

/// The ranks in the order that all those moves would give.
Array<Node> order_after_gap_moves(const GapLists& lists, ShortlistOptions options, Random random);

inline void sweep_gap_moves(GapLists& lists, ShortlistOptions options, Random random) {
  lists.reorder(order_after_gap_moves(lists, options, random));
}

}  // namespace mloga
