// Building a Level one row at a time, where a row's entries arrive loose and repeated.
#pragma once

#include <bit>
#include <vector>

#include "graph/level.hpp"

namespace mloga {

/// Sums integer weights by node in a hash table sized to the row, so that a thread's memory does not grow with the
/// graph and a short row stays in the first-level cache.
class RowAccumulator {
 public:
  /// Starts a row of at most `distinct` nodes.
  void start(std::size_t distinct) {
    const std::size_t size = std::bit_ceil(std::max<std::size_t>(2 * distinct, 1024));
    if (size > slots_.size()) {
      slots_.assign(size, Slot{});
      used_.resize(size);
    }
    mask_ = size - 1;
    shift_ = std::countl_zero(mask_);
  }

  void add(Node node, std::int64_t weight) {
    std::size_t i = (node * 0x9e3779b97f4a7c15ULL) >> shift_;
    // One test for "this node's slot, or a free one": which of the two it is cannot be predicted.
    while (std::min(slots_[i].node ^ node, ~slots_[i].node) != 0) i = (i + 1) & mask_;
    used_[count_] = static_cast<std::uint32_t>(i);
    count_ += slots_[i].node >> 31;
    slots_[i].node = node;
    slots_[i].weight += weight;
  }

  std::size_t size() const { return count_; }

  /// Calls take(node, weight) in order of first appearance, and empties the row.
  template <class Take>
  void drain(const Take& take) {
    for (std::size_t i = 0; i < count_; ++i) {
      const Slot slot = std::exchange(slots_[used_[i]], Slot{});
      take(slot.node, slot.weight);
    }
    count_ = 0;
  }

 private:
  struct Slot {
    Node node = no_node;
    std::int64_t weight = 0;
  };

  Array<Slot> slots_;
  Array<std::uint32_t> used_;
  std::size_t count_ = 0;
  std::size_t mask_ = 0;
  int shift_ = 0;
};

/// Finished rows, chunk by chunk.
struct RowBuffers {
  struct Entry {
    Node target;
    float weight;
  };
  Array<Node> degrees;
  std::vector<Array<Entry>> chunks;
};

/// For each chunk of nodes, filler_for(chunk) gives a function (node, accumulator) that starts and fills a row. Then
/// reweigh(node, entries) may change the sums. Loops and entries of weight 0 are dropped.
template <class FillerFor, class Reweigh>
RowBuffers accumulate_rows(const Chunks& chunks, const FillerFor& filler_for, const Reweigh& reweigh) {
  using Entry = RowBuffers::Entry;
  RowBuffers rows{Array<Node>(chunks.items()), {}};
  rows.chunks = map_chunks(chunks, [&](Range range) {
    const auto fill = filler_for(range);
    RowAccumulator row;
    Array<Entry> entries;
    std::size_t count = 0;
    for (auto node = static_cast<Node>(range.begin); node < range.end; ++node) {
      fill(node, row);
      if (entries.size() < count + row.size()) entries.resize(2 * count + row.size() + Chunks::default_grain);
      const std::size_t row_start = count;
      std::size_t row_end = count;
      row.drain([&](Node target, std::int64_t sum) { entries[row_end++] = {target, static_cast<float>(sum)}; });
      reweigh(node, std::span(entries).subspan(row_start, row_end - row_start));
      for (std::size_t i = row_start; i < row_end; ++i) {
        const Entry entry = entries[i];
        entries[count] = entry;
        count += static_cast<std::size_t>(entry.weight > 0) & static_cast<std::size_t>(entry.target != node);
      }
      rows.degrees[node] = static_cast<Node>(count - row_start);
    }
    return Array<Entry>(entries.data(), entries.data() + count);
  });
  return rows;
}

/// Frees each buffer as it is copied.
inline Level join_rows(RowBuffers rows, Column<Ticks> radii) {
  Level level;
  level.offsets = offsets_from_sizes(rows.degrees.size(), [&](std::size_t node) { return rows.degrees[node]; });
  level.targets.resize(level.arcs());
  Array<float> weights(level.arcs());
  const auto starts = offsets_from_sizes(rows.chunks.size(), [&](std::size_t i) { return rows.chunks[i].size(); });
  run_tasks(rows.chunks.size(), [&](std::size_t chunk) {
    const Array<RowBuffers::Entry> entries = std::move(rows.chunks[chunk]);
    for (std::size_t i = 0; i < entries.size(); ++i) {
      level.targets[starts[chunk] + i] = entries[i].target;
      weights[starts[chunk] + i] = entries[i].weight;
    }
  });
  level.weights = Column<float>(std::move(weights));
  level.radii = std::move(radii);
  return level;
}

}  // namespace mloga
