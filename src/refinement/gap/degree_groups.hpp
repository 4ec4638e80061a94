// Grouping nodes by degree. Where popular nodes stand together, the lists that hold several of them have short gaps.
// Gap moves find that too, but one node and a short way at a time.
#pragma once

#include "refinement/gap/gap_lists.hpp"

namespace mloga {

/// Sorts the nodes by the binary magnitude of their in-degree, within windows of the order. The windows are widened for
/// as long as that shortens the gaps in a sample of the lists. Nodes that no list holds only widen the gaps, so they
/// may go to the end. Returns the ranks in their new order, or none if nothing helps.
Array<Node> grouped_by_degree(const GapLists& lists);

}  // namespace mloga
