// Fetching the rows of a graph in another order.
#pragma once

#include "graph/digraph.hpp"

namespace mloga {

/// Row i of the result is row order[i] of the source.
class RowGather {
 public:
  /// Where each row starts is a cache miss, which is paid here, once for all that is fetched.
  RowGather(std::span<const ArcIndex> old_offsets, std::span<const Node> order)
      : starts_(order.size()), offsets_(offsets_from_sizes(order.size(), [&](std::size_t i) {
          prefetch(&old_offsets[order[std::min(i + 32, order.size() - 1)]]);
          starts_[i] = old_offsets[order[i]];
          return old_offsets[order[i] + 1] - starts_[i];
        })) {}

  std::span<const ArcIndex> offsets() const { return offsets_; }
  Array<ArcIndex> take_offsets() { return std::move(offsets_); }
  std::size_t arcs_of(Range rows) const { return offsets_[rows.end] - offsets_[rows.begin]; }

  /// `from` has a value for each old arc. Those of the new `rows` go to `to`, from its start.
  template <class T>
  void fetch(const T* from, Range rows, T* to) const {
    constexpr std::size_t ahead = 12;
    const ArcIndex arcs = offsets_.back();
    const ArcIndex first = offsets_[rows.begin];
    const ArcIndex last = offsets_[rows.end];
    for (std::size_t i = rows.begin; i < rows.end; ++i) {
      if (i + ahead < rows.end) {
        prefetch(from + starts_[i + ahead]);
        prefetch(from + std::min(starts_[i + ahead] + short_row - 1, arcs));
      }
      const bool has_room = offsets_[i] + short_row <= last && starts_[i] + short_row <= arcs;
      copy_row(from + starts_[i], offsets_[i + 1] - offsets_[i], to + (offsets_[i] - first), has_room);
    }
  }

 private:
  Array<ArcIndex> starts_;
  Array<ArcIndex> offsets_;
};

}  // namespace mloga
