// Disjoint stretches of an order, for passes that work along it.
#pragma once

#include "refinement/line/layout.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

/// Ranks, in stretches of equal length. One in which hubs have gathered is cut again, or it would be the longest task.
inline std::vector<Range> cut_into_segments(const Level& level, std::span<const Node> order, Random random) {
  const std::size_t nodes = level.nodes();
  const std::size_t length = std::clamp<std::size_t>(nodes / 128, 128, 2048);
  const std::size_t shift = nodes > length ? random.below(0, static_cast<std::uint32_t>(length)) : 0;
  const std::size_t most_arcs = std::max<std::size_t>(level.arcs() / 512, std::size_t{1} << 16);
  std::vector<std::vector<Range>> pieces((nodes + shift + length - 1) / length);
  for_each_item(Chunks(pieces.size(), 4), [&](std::size_t i) {
    std::size_t begin = std::max(i * length, shift) - shift;
    const std::size_t end = std::min((i + 1) * length - shift, nodes);
    for (std::size_t rank = begin, arcs = 0; rank < end; ++rank) {
      arcs += level.degree(order[rank]);
      if (arcs < most_arcs && rank + 1 < end) continue;
      pieces[i].push_back({begin, rank + 1});
      begin = rank + 1;
      arcs = 0;
    }
  });
  std::vector<Range> segments;
  for (const std::vector<Range>& some : pieces) segments.insert(segments.end(), some.begin(), some.end());
  return segments;
}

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
