// One step of the paper's coarsening: algebraic distances, seeds, interpolation and the triple product.
#pragma once

#include "coarsening/algebraic_distance.hpp"
#include "coarsening/seeds.hpp"
#include "coarsening/triple_product.hpp"
#include "runtime/tasks/context.hpp"

namespace mloga {

/// How many arcs a coarse level may have before its light edges are thinned.
struct ArcBudget {
  double share_of_fine = 1;
  /// Thinning would cost more than it saves on a level this sparse, or this small.
  double per_node = 16;
  double least = 200'000;

  Thinning thinning(const Level& fine, Node aggregates, Random random) const {
    const auto arcs = static_cast<double>(fine.arcs());
    return {std::max({share_of_fine * arcs, per_node * aggregates, least}), random};
  }
};

struct CoarseningOptions {
  JorOptions jor;
  SeedOptions seeds;
  int interpolation_order = 1;
  ArcBudget budget;
};

struct Coarsening {
  Level coarse;
  /// Each fine node's strongest aggregate; no_node if it has no edges, and so no part in the coarse level.
  Array<Node> aggregate;
  Array<std::uint8_t> is_seed;
};

/// The coarse level always has fewer nodes.
Coarsening coarsen(const Level& fine, const CoarseningOptions& options, Random random, Context& context);

}  // namespace mloga
