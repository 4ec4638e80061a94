// Slices of consecutive nodes are coloured in a few rounds. A node sees the colours from earlier rounds and from its
// own slice, and is blind to the rest of its round. So no task waits for another, and no result depends on which is
// first.
#include "levels/colouring.hpp"

#include <array>
#include <atomic>
#include <bit>

#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// A node's state is its round times `colours`, plus its colour.
constexpr std::uint8_t uncoloured = 0xff;
constexpr std::size_t rounds = 8;

/// A byte for each colour. A hub's counts overflow, which does no harm: any colour is as good for it.
using Counts = std::uint64_t;
static_assert(sizeof(Counts) == colours);

/// Ties go to the first from `start` on, round the ring, which keeps the classes even.
std::size_t rarest(Counts counts, std::size_t start) {
  counts = std::rotr(counts, static_cast<int>(8 * start));
  std::size_t least = ~std::size_t{0};
  for (std::size_t i = 0; i < colours; ++i) least = std::min(least, (counts >> 8 * i & 0xff) * colours + i);
  return (start + least) % colours;
}

/// What a neighbour in each state adds to the counts, by the number of rounds that are in sight.
constexpr auto votes = [] {
  std::array<std::array<Counts, 256>, rounds + 1> table{};
  for (std::size_t in_sight = 0; in_sight <= rounds; ++in_sight) {
    for (std::size_t seen = 0; seen < in_sight * colours; ++seen)
      table[in_sight][seen] = Counts{1} << 8 * (seen % colours);
  }
  return table;
}();

void colour_slice(const Level& graph, Range slice, std::size_t round, std::span<std::uint8_t> state) {
  const auto* vote = &votes[round];
  for (std::size_t node = slice.begin; node < slice.end; ++node) {
    Counts counts = 0;
    for (const Node neighbour : graph.row(node)) {
      const std::size_t seen = std::atomic_ref(state[neighbour]).load(std::memory_order_relaxed);
      counts += vote[neighbour - slice.begin < slice.size() ? 1 : 0][seen];
    }
    const std::size_t colour = rarest(counts, mix(node / 64) % colours);
    std::atomic_ref(state[node]).store(static_cast<std::uint8_t>(round * colours + colour), std::memory_order_relaxed);
  }
}

}  // namespace

Array<std::uint8_t> colour_nodes(const Level& graph) {
  Array<std::uint8_t> state = filled(graph.nodes(), uncoloured);
  const Chunks slices(graph.offsets, Chunks::default_grain / 2, rounds * Chunks::most);
  for (std::size_t round = 0; round < rounds; ++round) {
    run_tasks((slices.count() + rounds - 1 - round) / rounds,
              [&](std::size_t i) { colour_slice(graph, slices[i * rounds + round], round, state); });
  }
  for_each_item(Chunks(state.size(), 8 * Chunks::default_grain), [&](std::size_t node) { state[node] %= colours; });
  return state;
}

Colouring::Colouring(const Level& graph) : nodes_(Array<Node>(graph.nodes())), batches_(colours) {
  constexpr std::size_t grain = 2048;
  const Array<std::uint8_t> colour = colour_nodes(graph);
  Array<ArcIndex> work(colour.size() + 1);
  const Array<std::uint64_t> starts = partition(
      colour.size(), colours, [&](std::size_t node) { return colour[node]; },
      [&](std::size_t node, std::uint64_t place) {
        nodes_[place] = static_cast<Node>(node);
        work[place] = graph.degree(node);
      });
  sizes_to_offsets(work);
  run_tasks(colours, [&](std::size_t c) {
    const Chunks chunks({&work[starts[c]], starts[c + 1] - starts[c] + 1}, grain);
    for (std::size_t i = 0; i < chunks.count(); ++i) {
      if (const Range range = chunks[i]; range.size() > 0) {
        batches_[c].emplace_back(&nodes_[starts[c] + range.begin], range.size());
      }
    }
  });
}

}  // namespace mloga
