// Building a Level one row at a time.
#pragma once

#include <vector>

#include "levels/level.hpp"
#include "levels/row_accumulator.hpp"

namespace mloga {

/// Finished rows, chunk by chunk.
struct RowBuffers {
  struct Entry {
    Node target;
    float weight;
  };
  Array<Node> degrees;
  std::vector<Array<Entry>> chunks;
};

/// For each chunk of nodes, filler_for(chunk) gives a function (node, accumulator) that sums a row. Loops
/// and entries of weight 0 are dropped. Then thin(node, entries) may rewrite the row, and returns its length.
template <class FillerFor, class Thin>
RowBuffers accumulate_rows(const Chunks& chunks, const FillerFor& filler_for, const Thin& thin) {
  using Entry = RowBuffers::Entry;
  RowBuffers rows{Array<Node>(chunks.items()), {}};
  struct Scratch {
    RowAccumulator row;
    Array<Entry> entries;
  };
  PerThread<Scratch> scratch;
  rows.chunks = map_chunks(chunks, [&](Range range) {
    const auto fill = filler_for(range);
    RowAccumulator& row = scratch.local().row;
    Array<Entry>& entries = scratch.local().entries;
    std::size_t count = 0;
    for (auto node = static_cast<Node>(range.begin); node < range.end; ++node) {
      fill(node, row);
      if (entries.size() < count + row.size()) entries.resize(2 * count + row.size() + Chunks::default_grain);
      const std::size_t row_start = count;
      row.drain([&](Node target, std::int64_t sum) {
        entries[count] = {target, static_cast<float>(sum)};
        count += static_cast<std::size_t>(sum > 0) & static_cast<std::size_t>(target != node);
      });
      count = row_start + thin(node, std::span(entries).subspan(row_start, count - row_start));
      rows.degrees[node] = static_cast<Node>(count - row_start);
    }
    return Array<Entry>(entries.data(), entries.data() + count);
  });
  return rows;
}

inline Level join_rows(RowBuffers rows, Column<Ticks> radii) {
  auto offsets = offsets_from_sizes(rows.degrees.size(), [&](std::size_t node) { return rows.degrees[node]; });
  Array<Node> targets;
  Array<float> weights;
  const auto starts = offsets_from_sizes(rows.chunks.size(), [&](std::size_t i) { return rows.chunks[i].size(); });
  fill_gradually(starts, targets, &weights, [&](std::size_t chunk) {
    const Array<RowBuffers::Entry> entries = std::move(rows.chunks[chunk]);
    for (std::size_t i = 0; i < entries.size(); ++i) {
      targets[starts[chunk] + i] = entries[i].target;
      weights[starts[chunk] + i] = entries[i].weight;
    }
  });
  return {{std::move(offsets), std::move(targets)}, Column<float>(std::move(weights)), std::move(radii)};
}

}  // namespace mloga
