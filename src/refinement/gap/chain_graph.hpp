// The chain graph links each list's owner to its first member, and each member to the next, and has the ties. Its
// distance cost is the gap cost now, and bounds it from above in any order that keeps the first members first. So the
// refinements for distance serve the gap objective too.
#pragma once

#include "levels/level.hpp"
#include "refinement/gap/gap_lists.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

/// The weight of one link, large enough that thinned weights round well.
inline constexpr int link_weight = 256;

/// Nodes are numbered by rank. It is the largest thing that the gap stages hold, so beyond 7 links a node, and
/// `least_links` in all, it is thinned. Every order keeps its expected cost.
Level chain_graph(const GapLists& lists, double least_links, Random random);

}  // namespace mloga
