// Sorting records by node, in parallel. They are dealt into bands of consecutive nodes, and a band's nodes fit in
// cache, where one task finishes the job. Records keep their order, so no result depends on the threads.
#pragma once

#include "graph/digraph.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

class Bands {
 public:
  Bands(std::size_t nodes, std::uint64_t records)
      : nodes_(nodes),
        records_(records),
        shift_(static_cast<int>(std::bit_width(nodes / std::clamp<std::size_t>((records + nodes) / 16384, 1, 2048)))) {}

  std::size_t count() const { return (nodes_ >> shift_) + 1; }
  Range operator[](std::size_t band) const { return {band << shift_, std::min(nodes_, (band + 1) << shift_)}; }
  /// The records that a part should list, to pay for its place in every band.
  std::size_t grain() const { return std::max(Chunks::default_grain, 32 * count()); }
  Chunks waves(std::size_t parts) const { return waves_of(parts, records_); }

  /// list(part, emit) must call emit(record) for each of the part's records, and is called twice. Returns them by the
  /// band of their member `node`.
  template <class Record, class List>
  std::vector<Array<Record>> deal(Range parts, const List& list) const {
    BucketCursors cursors(parts.size(), count(), [&](std::size_t part, ArcIndex* sizes) {
      list(parts.begin + part, [sizes, shift = shift_](const Record& record) { ++sizes[record.node >> shift]; });
    });
    const Array<ArcIndex>& starts = cursors.starts();
    std::vector<Array<Record>> dealt(count());
    for (std::size_t band = 0; band < count(); ++band) dealt[band].resize(starts[band + 1] - starts[band]);
    run_tasks(parts.size(), [&](std::size_t part) {
      std::vector<Record*> next(count());
      for (std::size_t band = 0; band < count(); ++band) {
        next[band] = dealt[band].data() + (cursors.of_part(part)[band] - starts[band]);
      }
      list(parts.begin + part,
           [next = next.data(), shift = shift_](const Record& record) { *next[record.node >> shift]++ = record; });
    });
    return dealt;
  }

  /// Calls take(record) for all records. Those of one node come in order, and never at the same time.
  template <class Record, class List, class Take>
  void scatter(std::size_t parts, const List& list, const Take& take) const {
    const Chunks all = waves(parts);
    for (std::size_t wave = 0; wave < all.count(); ++wave) {
      const std::vector<Array<Record>> dealt = deal<Record>(all[wave], list);
      run_tasks(count(), [&](std::size_t band) {
        for (const Record& record : dealt[band]) take(record);
      });
    }
  }

  /// How often list(part, emit) calls emit(node) for each node.
  template <class List>
  Array<Node> tally(std::size_t parts, const List& list) const {
    struct Mention {
      Node node;
    };
    Array<Node> counts = filled<Node>(nodes_, 0);
    scatter<Mention>(
        parts, [&](std::size_t part, const auto& emit) { list(part, [&](Node node) { emit(Mention{node}); }); },
        [count = counts.data()](Mention mention) { ++count[mention.node]; });
    return counts;
  }

  /// list(part, emit) calls emit(row, value). Writes each row's values from its start on.
  template <class T, class List>
  void fill_rows(std::size_t parts, const List& list, std::span<const ArcIndex> offsets, Array<T>& values) const {
    struct Entry {
      Node node;
      T value;
    };
    auto next = tabulate<T*>(nodes_, [&](std::size_t node) { return values.data() + offsets[node]; });
    const auto list_entries = [&](std::size_t part, const auto& emit) {
      list(part, [&](Node row, T value) { emit(Entry{row, value}); });
    };
    scatter<Entry>(parts, list_entries, [next = next.data()](Entry entry) { *next[entry.node]++ = entry.value; });
  }

 private:
  std::size_t nodes_;
  std::uint64_t records_;
  int shift_;
};

}  // namespace mloga
