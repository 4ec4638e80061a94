// Parallel counting and comparison sorts, and a vector sort for one list of ids.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <span>

#include "runtime/base/random.hpp"
#include "runtime/tasks/parallel.hpp"

namespace mloga {

/// Where each of several parts writes within each bucket, for a stable parallel partition.
class BucketCursors {
 public:
  /// count(part, sizes) adds the part's items to sizes[bucket].
  BucketCursors(std::size_t parts, std::size_t buckets, FunctionRef<void(std::size_t, std::uint64_t*)> count);

  /// The part's next free place in each bucket.
  std::uint64_t* of_part(std::size_t part) { return &cursors_[part * stride_]; }
  /// The start of each bucket, then the total.
  const Array<std::uint64_t>& starts() const { return starts_; }

 private:
  std::size_t stride_;
  Array<std::uint64_t> cursors_;
  Array<std::uint64_t> starts_;
};

/// Calls put(i, next[bucket_of(i)]++) for each item. In one loop, the processor would hold back each look at `next`
/// until it knew where the last item was stored.
template <class Cursor, class BucketOf, class Put>
void deal(Range items, Cursor* next, const BucketOf& bucket_of, const Put& put) {
  std::array<Cursor, 256> places;
  for (std::size_t first = items.begin; first < items.end; first += places.size()) {
    const std::size_t count = std::min(places.size(), items.end - first);
    for (std::size_t i = 0; i < count; ++i) places[i] = next[bucket_of(first + i)]++;
    for (std::size_t i = 0; i < count; ++i) put(first + i, places[i]);
  }
}

/// A stable partition into a few thousand buckets at most: calls put(item, place), and returns the buckets' offsets.
template <class BucketOf, class Put>
Array<std::uint64_t> partition(std::size_t count, std::size_t buckets, const BucketOf& bucket_of, const Put& put) {
  const Chunks chunks(count, std::max(Chunks::default_grain, 32 * buckets));
  BucketCursors cursors(chunks.count(), buckets, [&](std::size_t chunk, std::uint64_t* sizes) {
    const Range range = chunks[chunk];
    for (std::size_t i = range.begin; i < range.end; ++i) ++sizes[bucket_of(i)];
  });
  run_tasks(chunks.count(), [&](std::size_t chunk) { deal(chunks[chunk], cursors.of_part(chunk), bucket_of, put); });
  return cursors.starts();
}

/// Items listed group by group.
struct Groups {
  Array<std::uint64_t> offsets;
  Array<std::uint32_t> items;

  std::size_t count() const { return offsets.size() - 1; }
  std::span<const std::uint32_t> operator[](std::size_t group) const {
    return {items.data() + offsets[group], items.data() + offsets[group + 1]};
  }
};

/// Groups items 0 to group_of.size() - 1. Within a group they ascend by `key`, if there is one, and then by number.
Groups group_items(std::span<const std::uint32_t> group_of, std::size_t groups, std::span<const float> key = {});

/// The items of group_items() alone, which saves the offsets when there are many groups.
Array<std::uint32_t> sort_items(std::span<const std::uint32_t> group_of, std::size_t groups,
                                std::span<const float> key = {});

/// The numbers 0 to count - 1 sorted by `less`, ties in ascending order. A sample sort.
template <class Less>
Array<std::uint32_t> sorted_by(std::size_t count, const Less& less) {
  const auto before = [&](std::uint32_t a, std::uint32_t b) { return a < b ? !less(b, a) : less(a, b); };
  constexpr std::size_t oversampling = 8;
  const std::size_t buckets = std::max<std::size_t>(1, Chunks(count).count());
  std::vector<std::uint32_t> sample((buckets - 1) * oversampling);
  for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = Random(0).below(i, static_cast<std::uint32_t>(count));
  std::sort(sample.begin(), sample.end(), before);
  std::vector<std::uint32_t> splitters;
  for (std::size_t i = oversampling / 2; i < sample.size(); i += oversampling) splitters.push_back(sample[i]);

  const auto bucket_of = tabulate<std::uint32_t>(count, [&](std::size_t i) {
    return std::upper_bound(splitters.begin(), splitters.end(), static_cast<std::uint32_t>(i), before) -
           splitters.begin();
  });
  Groups groups = group_items(bucket_of, buckets);
  run_tasks(buckets, [&](std::size_t bucket) {
    std::sort(groups.items.data() + groups.offsets[bucket], groups.items.data() + groups.offsets[bucket + 1], before);
  });
  return std::move(groups.items);
}

/// The same order, for a `less` that need only compare the items of one group. Much faster where groups are small.
template <class Less>
Array<std::uint32_t> sorted_by(std::span<const std::uint32_t> group_of, std::size_t count, const Less& less) {
  constexpr std::size_t crowd = 4 * Chunks::default_grain;
  Groups groups = group_items(group_of, count);
  const auto members = [&](std::size_t group) {
    return std::span(groups.items).subspan(groups.offsets[group], groups[group].size());
  };
  const auto crowded = map_chunks(Chunks(groups.offsets, 2048), [&](Range range) {
    std::vector<std::size_t> left;
    for (std::size_t group = range.begin; group < range.end; ++group) {
      if (groups[group].size() >= crowd) left.push_back(group);
      if (groups[group].size() < 2 || groups[group].size() >= crowd) continue;
      std::ranges::sort(members(group),
                        [&](std::uint32_t a, std::uint32_t b) { return a < b ? !less(b, a) : less(a, b); });
    }
    return left;
  });
  for (const std::vector<std::size_t>& some : crowded) {
    for (const std::size_t group : some) {
      const Array<std::uint32_t> items(groups[group].begin(), groups[group].end());
      const auto order =
          sorted_by(items.size(), [&](std::uint32_t a, std::uint32_t b) { return less(items[a], items[b]); });
      for_each_item(Chunks(items.size()), [&](std::size_t i) { members(group)[i] = items[order[i]]; });
    }
  }
  return std::move(groups.items);
}

/// These sort one list on the calling thread.
void sort_ids(std::span<std::uint32_t> ids);
void sort_keys(std::span<std::uint64_t> keys);

inline constexpr std::size_t sort_overrun = 16;

/// Sorts each of some consecutive lists, of distinct ids below 2^31 - 1, from `from` to `to`, where the first starts.
/// It reads up to `sort_overrun` values past the last.
void sort_sets(std::span<const std::uint64_t> offsets, const std::uint32_t* from, std::uint32_t* to);

}  // namespace mloga
