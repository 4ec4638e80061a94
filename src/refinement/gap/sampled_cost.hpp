// The gap cost of a fixed sample of lists. They are the same lists in any order, so a small change between two orders
// shows.
#pragma once

#include "refinement/gap/gap_lists.hpp"

namespace mloga {

/// The sum of lg of the lengths of all links, from some evenly spaced lists. With `new_rank`, as it would be once the
/// node at rank r has moved to new_rank[r].
double sampled_gap_cost(const GapLists& lists, std::span<const Node> new_rank = {});

}  // namespace mloga
