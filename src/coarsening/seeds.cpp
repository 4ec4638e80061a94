#include "coarsening/seeds.hpp"

#include <array>
#include <bit>
#include <cmath>

#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

constexpr std::size_t rounds = 24;

struct Schedule {
  Groups rounds;
  Array<ArcIndex> work;  ///< the arcs of the nodes before each
};

/// The nodes in rounds of about equal size, by falling future volume and with near ties broken at random.
Schedule schedule_rounds(const Level& level, std::span<const float> future_volume, Random random) {
  constexpr std::uint32_t octaves = 32;  // volumes are below 2^31 ticks
  constexpr std::uint32_t steps = 4;     // in an octave
  constexpr std::uint32_t ties = 32;
  constexpr std::uint32_t keys = octaves * steps * ties;
  const std::size_t nodes = future_volume.size();
  const auto key = tabulate<std::uint16_t>(nodes, [&](std::size_t node) {
    const std::uint32_t step = (std::bit_cast<std::uint32_t>(future_volume[node]) >> 21) - 127 * steps;
    return keys - 1 - (std::min(step, octaves * steps - 1) * ties + random.below(node, ties));
  });

  // A sample places the boundaries well enough.
  const std::size_t stride = 1 + nodes / 8192;
  std::array<std::uint32_t, keys> round_of_key{};
  std::uint32_t samples = 0;
  for (std::size_t node = 0; node < nodes; node += stride, ++samples) ++round_of_key[key[node]];
  std::uint32_t before = 0;
  for (std::uint32_t& entry : round_of_key) before += std::exchange(entry, before * rounds / (samples + 1));

  Array<Node> items(nodes);
  Array<ArcIndex> work(nodes + 1);
  Array<std::uint64_t> offsets = partition(
      nodes, rounds, [&](std::size_t node) { return round_of_key[key[node]]; },
      [&](std::size_t node, std::uint64_t place) {
        items[place] = static_cast<Node>(node);
        work[place] = level.degree(node);
      });
  sizes_to_offsets(work);
  return {{std::move(offsets), std::move(items)}, std::move(work)};
}

/// Whether seeds hold less than `threshold` of the node's total of value[arc].
template <class Values>
bool falls_short(const Level& level, std::span<const std::uint8_t> is_seed, Node node, Values value, float threshold) {
  const std::array<float, 2> share{-threshold, 1 - threshold};
  float surplus = 0;
  for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
    surplus += share[is_seed[level.targets[arc]]] * value[arc];
  }
  return surplus < 0;
}

}  // namespace

Array<float> future_volumes(const Level& level) {
  Array<float> volume_per_weight = strengths(level);
  for_each_item(Chunks(level.nodes()), [&](std::size_t node) {
    volume_per_weight[node] = static_cast<float>(level.radii[node]) / std::max(volume_per_weight[node], 1.0F);
  });
  Array<float> future(level.nodes());
  level.weights.specialise([&](auto weights) {
    for_each_chunk(level.chunks(), [&](Range rows) {
      const Node* ahead = level.targets_ahead(rows);
      for (std::size_t node = rows.begin; node < rows.end; ++node) {
        auto volume = static_cast<float>(level.radii[node]);
        for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
          prefetch(&volume_per_weight[ahead[arc]]);
          volume += weights[arc] * volume_per_weight[level.targets[arc]];
        }
        future[node] = volume;
      }
    });
  });
  return future;
}

Array<std::uint8_t> select_seeds(const Level& level, std::span<const float> coupling,
                                 std::span<const float> future_volume, const SeedOptions& options, Random random) {
  const Schedule planned = schedule_rounds(level, future_volume, random);
  const Groups& schedule = planned.rounds;
  const Array<ArcIndex>& work = planned.work;
  Array<std::uint8_t> is_seed = filled<std::uint8_t>(level.nodes(), 0);
  Array<std::uint8_t> verdict(level.nodes());
  // The first round, which has the hubs, needs no look at their edges: there are no seeds yet.
  for_each_item(Chunks(schedule[0].size()),
                [&](std::size_t i) { is_seed[schedule.items[i]] = work[i + 1] > work[i] ? 1 : 0; });
  for (std::size_t round = 1; round < schedule.count(); ++round) {
    const std::span<const Node> nodes = schedule[round];
    const std::size_t first = schedule.offsets[round];
    for_each_item(Chunks(std::span(work).subspan(first, nodes.size() + 1), 4096), [&](std::size_t i) {
      if (i + 32 < nodes.size()) {
        prefetch(&level.offsets[nodes[i + 32]]);
        level.prefetch_row(nodes[i + 16]);
        if (!coupling.empty()) prefetch(coupling.data() + level.offsets[nodes[i + 16]]);
        const ArcIndex last = std::max<ArcIndex>(level.offsets[nodes[i + 16] + 1], 1) - 1;
        prefetch(&level.targets[last]);
        prefetch(level.weights.address(last));
      }
      bool is_short = false;
      const float threshold =
          std::min(options.weight_threshold, options.enough_edges / static_cast<float>(level.degree(nodes[i])));
      level.weights.specialise(
          [&](auto weights) { is_short = falls_short(level, is_seed, nodes[i], weights, threshold); });
      if (!coupling.empty()) is_short |= falls_short(level, is_seed, nodes[i], coupling, options.coupling_threshold);
      verdict[first + i] = is_short ? 1 : 0;
    });
    for_each_item(Chunks(nodes.size()), [&](std::size_t i) { is_seed[nodes[i]] = verdict[first + i]; });
  }
  return is_seed;
}

}  // namespace mloga
