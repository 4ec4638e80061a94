// One step of the paper's coarsening: algebraic distances, seeds, interpolation and the triple product.
#pragma once

#include <cmath>

#include "coarsening/algebraic_distance.hpp"
#include "coarsening/seeds.hpp"
#include "coarsening/triple_product.hpp"
#include "runtime/tasks/context.hpp"

namespace mloga {

/// How many arcs a coarse level may have before its light edges are thinned.
struct ArcBudget {
  double share_of_fine = 1;
  /// Thinning would cost more than it saves on a level this sparse, or this small.
  double per_node = 22;
  double least = 200'000;
  /// The bytes that all coarser levels may take together.
  double memory = HUGE_VAL;

  Thinning thinning(const Level& fine, Node aggregates, Random random) const {
    const double wanted = std::max({share_of_fine * static_cast<double>(fine.arcs()), per_node * aggregates, least});
    const double affordable = share_of_memory * (memory - 2 * bytes_per_node * aggregates) / bytes_per_arc;
    return {std::min(wanted, std::max<double>(affordable, fewest_per_node * aggregates)), random};
  }

  /// The share of the arcs that it would otherwise keep, for which a coarse level has room.
  double room(const Level& fine) const {
    return std::min(1.0, share_of_memory * memory / (bytes_per_arc * share_of_fine * static_cast<double>(fine.arcs())));
  }

  /// What is left for the levels after this one.
  ArcBudget after(const Level& coarse) const {
    ArcBudget rest = *this;
    rest.memory -= bytes_per_arc * static_cast<double>(coarse.arcs()) + bytes_per_node * coarse.nodes();
    rest.share_of_fine = std::max(share_of_fine, least_later_share);
    return rest;
  }

  /// With fewer, a level falls apart, however short memory is.
  static constexpr double fewest_per_node = 4;
  /// Each thinning adds to the noise of the last, and the later levels are cheap.
  static constexpr double least_later_share = 0.35;
  static constexpr double share_of_memory = 0.5;  ///< for one level; the rest is for those after it
  static constexpr double bytes_per_arc = 8;
  static constexpr double bytes_per_node = 32;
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
