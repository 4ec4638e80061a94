#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

struct Entry {
  std::uint32_t group;
  std::uint32_t item;
};

struct BandScratch {
  Array<std::uint32_t> next;
  Array<std::uint32_t> crowded;
  std::vector<std::uint64_t> keys;
};

/// An integer that sorts as the float does.
std::uint32_t ordered_bits(float value) {
  const auto bits = std::bit_cast<std::uint32_t>(value);
  return (bits >> 31) != 0 ? ~bits : bits | 0x80000000U;
}

void sort_by_key(std::span<std::uint32_t> items, std::span<const float> key, std::vector<std::uint64_t>& scratch) {
  scratch.clear();
  for (const std::uint32_t item : items) scratch.push_back(std::uint64_t{ordered_bits(key[item])} << 32 | item);
  sort_keys(scratch);
  for (std::size_t i = 0; i < items.size(); ++i) items[i] = static_cast<std::uint32_t>(scratch[i]);
}

/// A counting sort in two steps: into bands of groups that fit in cache, then within each band. Fills `offsets` too
/// unless it is empty.
Array<std::uint32_t> counting_sort(std::span<const std::uint32_t> group_of, std::size_t groups,
                                   std::span<const float> key, std::span<std::uint64_t> offsets) {
  const std::size_t count = group_of.size();
  const std::size_t wanted_bands = std::clamp<std::size_t>(count / 2048, 1, 1024);
  const auto shift = std::bit_width((std::max<std::size_t>(groups, 1) - 1) / wanted_bands);
  const std::size_t band_size = std::size_t{1} << shift;
  const std::size_t bands = (groups + band_size - 1) / band_size;

  Array<Entry> entries(count);
  const Array<std::uint64_t> band_starts = partition(
      count, bands, [&](std::size_t i) { return std::size_t{group_of[i]} >> shift; },
      [&](std::size_t i, std::uint64_t place) {
        entries[place] = {group_of[i], static_cast<std::uint32_t>(i)};
      });

  Array<std::uint32_t> items(count);
  PerThread<BandScratch> scratch;
  run_tasks(bands, [&](std::size_t band) {
    const std::span<const Entry> members(entries.data() + band_starts[band], entries.data() + band_starts[band + 1]);
    const std::size_t first = band * band_size;
    const std::span<std::uint32_t> next = at_least(scratch.local().next, std::min(band_size, groups - first));
    std::fill(next.begin(), next.end(), 0);
    for (const Entry& entry : members) ++next[entry.group - first];
    const std::span<std::uint32_t> crowded = at_least(scratch.local().crowded, next.size() + 1);
    std::size_t crowded_count = 0;
    auto start = static_cast<std::uint32_t>(band_starts[band]);
    for (std::size_t group = 0; group < next.size(); ++group) {
      crowded[crowded_count] = static_cast<std::uint32_t>(group);
      crowded_count += next[group] > 1 ? 1U : 0U;
      start += std::exchange(next[group], start);
    }
    if (!offsets.empty()) std::copy(next.begin(), next.end(), &offsets[first]);
    deal(
        {0, members.size()}, next.data(), [&](std::size_t i) { return members[i].group - first; },
        [&](std::size_t i, std::uint32_t place) { items[place] = members[i].item; });
    if (key.empty()) return;
    for (const Entry& entry : members) prefetch(&key[entry.item]);
    for (const std::uint32_t group : crowded.first(crowded_count)) {
      const std::uint64_t begin = group > 0 ? next[group - 1] : band_starts[band];
      sort_by_key({items.data() + begin, items.data() + next[group]}, key, scratch.local().keys);
    }
  });
  return items;
}

}  // namespace

BucketCursors::BucketCursors(std::size_t parts, std::size_t buckets,
                             FunctionRef<void(std::size_t, std::uint64_t*)> count)
    : stride_(buckets + 8),  // a cache line between parts
      cursors_(parts * stride_),
      starts_(buckets + 1, 0) {
  run_tasks(parts, [&](std::size_t part) {
    std::fill_n(of_part(part), buckets, 0);
    count(part, of_part(part));
  });
  const Chunks columns(buckets, std::max<std::size_t>(16, Chunks::default_grain / (parts + 1)));
  for_each_chunk(columns, [&](Range range) {
    for (std::size_t part = 0; part < parts; ++part) {
      std::uint64_t* sizes = of_part(part);
      for (std::size_t b = range.begin; b < range.end; ++b) starts_[b] += std::exchange(sizes[b], starts_[b]);
    }
  });
  std::exclusive_scan(starts_.begin(), starts_.end(), starts_.begin(), std::uint64_t{0});
  for_each_item(Chunks(parts, 1 + Chunks::default_grain / stride_), [&](std::size_t part) {
    std::uint64_t* cursors = of_part(part);
    for (std::size_t b = 0; b < buckets; ++b) cursors[b] += starts_[b];
  });
}

Groups group_items(std::span<const std::uint32_t> group_of, std::size_t groups, std::span<const float> key) {
  Array<std::uint64_t> offsets(groups + 1);
  offsets[groups] = group_of.size();
  Array<std::uint32_t> items = counting_sort(group_of, groups, key, offsets);
  return {std::move(offsets), std::move(items)};
}

Array<std::uint32_t> sort_items(std::span<const std::uint32_t> group_of, std::size_t groups,
                                std::span<const float> key) {
  return counting_sort(group_of, groups, key, {});
}

}  // namespace mloga
