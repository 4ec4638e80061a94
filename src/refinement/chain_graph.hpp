// The chain graph joins consecutive members of each list. Its distance cost is the gap cost now, and an upper bound on
// the gap cost of any other order, so whatever lowers the one lowers the other.
#pragma once

#include "graph/level.hpp"
#include "refinement/gap_lists.hpp"

namespace mloga {

/// The weight of one link, large enough that thinned weights round well.
inline constexpr int link_weight = 256;

/// Nodes are numbered by rank.
Level chain_graph(const GapLists& lists);

}  // namespace mloga
