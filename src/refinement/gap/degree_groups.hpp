// Grouping nodes by degree. Where popular nodes stand together, the lists that hold several of them have short gaps.
// Gap moves find that too, but one node and a short way at a time.
#pragma once

#include "graph/digraph.hpp"

namespace mloga {

/// Sorts the nodes by the binary magnitude of their in-degree, within windows of the order. The windows are widened for
/// as long as that shortens the gaps in a sample of the lists. Takes and returns positions.
Array<Node> group_by_degree(const Adjacency& lists, Array<Node> position);

}  // namespace mloga
