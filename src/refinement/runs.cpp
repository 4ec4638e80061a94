#include "refinement/runs.hpp"

#include <bit>
#include <cmath>

namespace mloga {
namespace {

/// By gap: how strongly the edges across it resist a cut.
Array<float> cohesion(const Level& level, const Layout& layout, Random random) {
  Array<double> change(level.nodes());
  for_each_item(level.chunks(), [&](std::size_t node) {
    const Place here = layout.place[node];
    double opened = 0;
    for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
      prefetch(&layout.place[level.target_ahead(arc)]);
      const auto offset = static_cast<float>(layout.place[level.targets[arc]].centre - here.centre);
      opened += level.weights[arc] / (offset * std::abs(offset));
    }
    change[here.rank] = opened;
  });
  Array<float> result(level.nodes());
  scan<double>(
      level.nodes(), [&](std::size_t rank) { return change[rank]; },
      [&](std::size_t rank, double open) { result[rank] = static_cast<float>(open) * (1 + 0.5F * random.unit(rank)); });
  return result;
}

/// A rough log2, from the bits of a float and a parabola: within 0.01.
float rough_log2(float x) {
  const auto bits = std::bit_cast<std::int32_t>(x);
  const float m = static_cast<float>(bits & 0x007fffff) * 0x1p-23F;
  return static_cast<float>(bits - 0x3f800000) * 0x1p-23F + 0.3466F * m * (1 - m);
}

}  // namespace

Runs cut_into_runs(const Level& level, const Layout& layout, Random random) {
  const std::size_t nodes = level.nodes();
  const Array<float> hold = cohesion(level, layout, random);
  Array<std::uint8_t> starts_run(nodes);
  for_each_chunk(Chunks(nodes), [&](Range range) {
    std::fill(&starts_run[range.begin], &starts_run[range.end - 1] + 1, 0);
    for (std::size_t start = range.begin;;) {
      starts_run[start] = 1;
      if (start + longest_run >= range.end) break;
      const float* next = &hold[start + 1];
      start = static_cast<std::size_t>(std::min_element(next, &hold[start + longest_run] + 1) - hold.data());
    }
  });

  Runs runs{Array<Node>(nodes + 1), {}};
  runs.interpolation.aggregate.resize(nodes);
  runs.interpolation.aggregates = scan<Node>(
      nodes, [&](std::size_t rank) { return Node{starts_run[rank]}; },
      [&](std::size_t rank, Node before) {
        if (starts_run[rank] != 0) runs.start[before] = static_cast<Node>(rank);
        runs.interpolation.aggregate[layout.order[rank]] = before + starts_run[rank] - 1;
      });
  runs.start[runs.count()] = static_cast<Node>(nodes);
  runs.start.resize(runs.count() + 1);
  return runs;
}

TurnedOrder expand_runs(const Level& level, const Layout& layout, const Runs& runs, TurnedOrder blocks) {
  const auto members = [&](Node run) {
    return std::span(layout.order).subspan(runs.start[run], runs.start[run + 1] - runs.start[run]);
  };
  const auto start = offsets_from_sizes(runs.count(), [&](std::size_t i) { return members(blocks.order[i]).size(); });
  Array<Node> order(level.nodes());
  for_each_item(Chunks(start), [&](std::size_t i) {
    const std::span<const Node> run = members(blocks.order[i]);
    std::copy(run.begin(), run.end(), &order[start[i]]);
    if (blocks.turned[blocks.order[i]] != 0) std::reverse(&order[start[i]], &order[start[i]] + run.size());
  });

  Layout expanded = lay_out(level, std::move(order));
  Array<std::uint8_t> turned(level.nodes());
  for_each_chunk(Chunks(start, 4096), [&](Range range) {
    // This chunk's nodes are seen where they are now, and all others where they were.
    const std::size_t first = start[range.begin];
    const std::size_t size = start[range.end] - first;
    std::vector<Ticks> shift(size + 1);
    for (std::size_t i = range.begin; i < range.end; ++i) {
      const std::span<Node> run(&expanded.order[start[i]], start[i + 1] - start[i]);
      const auto centre = [&](Node node) {
        const Place place = expanded.place[node];
        return place.centre + shift[std::min<std::size_t>(place.rank - first, size)];
      };
      const Ticks left = centre(run.front()) - level.radii[run.front()];
      const Ticks right = centre(run.back()) + level.radii[run.back()];
      float change = 0;
      for (const Node node : run.size() > 1 ? run : std::span<Node>()) {
        const Ticks here = centre(node);
        const Ticks mirrored = left + (right - here);
        for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
          const Ticks there = centre(level.targets[arc]);
          const auto outer = static_cast<float>(static_cast<Node>(there - left) > static_cast<Node>(right - left));
          change += outer * level.weights[arc] *
                    rough_log2(std::abs(static_cast<float>(there - mirrored) / static_cast<float>(there - here)));
        }
      }
      std::uint8_t& is_turned = blocks.turned[blocks.order[i]];
      if (change < 0) {
        for (const Node node : run) {
          const Ticks here = centre(node);
          shift[expanded.place[node].rank - first] += left + (right - here) - here;
        }
        std::reverse(run.begin(), run.end());
        is_turned ^= 1;
      }
      for (const Node node : run) turned[node] = is_turned;
    }
  });
  return {std::move(expanded.order), std::move(turned)};
}

}  // namespace mloga
