// Runs: short stretches of the current order that a repeat cycle moves, and turns round, as blocks.
#pragma once

#include "coarsening/interpolation.hpp"
#include "refinement/line/layout.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

struct Runs {
  /// Run r is ranks start[r] to start[r + 1] - 1 of the order that was cut.
  Array<Node> start;
  /// Each node's run, as an interpolation of order 1.
  Interpolation interpolation;

  Node count() const { return interpolation.aggregates; }
};

inline constexpr std::size_t usual_longest_run = 4;

/// Cuts where the edges that span a site, by weight / length^2 and with some noise, hold it together least, and
/// wherever a connected piece of the order ends.
Runs cut_into_runs(const Level& level, const Layout& layout, Random random,
                   std::size_t longest_run = usual_longest_run);

/// An order in which some nodes stand for blocks that have been turned round.
struct TurnedOrder {
  Array<Node> order;
  Array<std::uint8_t> turned;  ///< by node
};

/// Lays the runs of `layout` out in the order `blocks`, and then turns round each run for which that lowers the cost.
TurnedOrder expand_runs(const Level& level, const Layout& layout, const Runs& runs, TurnedOrder blocks);

}  // namespace mloga
