// The gap cost of a fixed sample of lists. They are the same lists in any order, so a small change between two orders
// shows.
#pragma once

#include "graph/digraph.hpp"

namespace mloga {

/// The sum of lg of the gaps in some evenly spaced lists, the one from each list's owner included. List i belongs to
/// the node at rank owner[i], and its member u is at rank[u]; with no `rank`, at u.
double sampled_gap_cost(const Adjacency& lists, std::span<const Node> owner, std::span<const Node> rank = {});

}  // namespace mloga
