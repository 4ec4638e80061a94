// Initialisation of a fine level from the coarse one, and the paper's two relaxations.
#pragma once

#include "levels/colouring.hpp"
#include "refinement/line/layout.hpp"

namespace mloga {

enum class Placement {
  one_node_rule,  ///< the paper's: beside the best of the seeds that the node has edges to
  own_seed,       ///< beside its aggregate's seed, which is what the coarse level assumed
};

/// Seeds take the places of their aggregates, given as `coarse_place`, and the other nodes gather round them. Nodes
/// without edges go last.
Array<Node> initialise(const Level& fine, std::span<const Node> aggregate, std::span<const std::uint8_t> is_seed,
                       std::span<const Place> coarse_place, Placement placement, Metric metric);

/// One coloured sweep of the one-node rule, and legalisation. Compatible relaxation holds the seeds still; Gauss-Seidel
/// relaxation, with `is_seed` empty, moves every node.
void relax(const Level& level, const Colouring& colouring, std::span<const std::uint8_t> is_seed, Metric metric,
           Layout& layout);

}  // namespace mloga
