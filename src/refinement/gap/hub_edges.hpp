// Weights under which an order for distance is a better start for shortening gaps.
#pragma once

#include "graph/level.hpp"

namespace mloga {

/// Whether some node has many times the mean number of edges. Roads and meshes have none.
bool has_hubs(const Level& level);

/// A hub's list is dense, so a member finds others beside it almost anywhere, and gains less by staying near the hub
/// than the distance says. This makes an edge lighter, the more edges its greater end has.
void lighten_hub_edges(Level& level);

}  // namespace mloga
