// Fetching the rows of a graph in any order.
#pragma once

#include <cstring>

#include "graph/digraph.hpp"

namespace mloga {

/// `from` has a value for each arc. Copies those of the rows `nodes` to `to`, one row after another, and may overwrite
/// the rest of it. Returns how many there are.
template <class T>
std::size_t copy_rows(std::span<const ArcIndex> offsets, const T* from, std::span<const Node> nodes, std::span<T> to) {
  const ArcIndex arcs = offsets.back();
  std::size_t count = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (i + 24 < nodes.size()) {
      prefetch(&offsets[nodes[i + 24]]);
      prefetch(from + offsets[nodes[i + 12]]);
      prefetch(from + std::min(offsets[nodes[i + 12]] + short_row - 1, arcs));
    }
    const ArcIndex start = offsets[nodes[i]];
    const std::size_t length = offsets[nodes[i] + 1] - start;
    // A fixed length needs no branch, and the next rows overwrite the excess.
    if (length <= short_row && start + short_row <= arcs && count + short_row <= to.size()) {
      std::memcpy(&to[count], from + start, short_row * sizeof(T));
    } else {
      std::copy_n(from + start, length, to.data() + count);
    }
    count += length;
  }
  return count;
}

/// The offsets of the graph whose row i is row order[i] of this one.
inline Array<ArcIndex> reordered_offsets(std::span<const ArcIndex> offsets, std::span<const Node> order) {
  return offsets_from_sizes(order.size(), [&](std::size_t i) {
    prefetch(&offsets[order[std::min(i + 32, order.size() - 1)]]);
    return offsets[order[i] + 1] - offsets[order[i]];
  });
}

}  // namespace mloga
