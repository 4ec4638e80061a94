// Disjoint stretches of an order, for passes that work along it.
#pragma once

#include "refinement/line/layout.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

/// Ranks, in stretches of equal length. One in which hubs have gathered is cut again, or it would be the longest task.
std::vector<Range> cut_into_segments(const Level& level, std::span<const Node> order, Random random);

/// Calls improve(ranks) in parallel for stretches that cover the order, and returns the sum of the results. The cuts
/// move with `random`, so that no pair of nodes is kept apart for long. Each call may rewrite its own part of
/// layout.order; layout.place keeps the old places for all to read, and is brought up to date at the end.
template <class Improve>
double improve_segments(const Level& level, Layout& layout, Random random, const Improve& improve) {
  const std::vector<Range> segments = cut_into_segments(level, layout.order, random);
  std::vector<double> results(segments.size());
  run_tasks(results.size(), [&](std::size_t i) { results[i] = improve(segments[i]); });
  layout.place = Array<Place>();
  layout = lay_out(level, std::move(layout.order));
  return std::accumulate(results.begin(), results.end(), 0.0);
}

}  // namespace mloga
