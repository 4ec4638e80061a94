// Sorting one list. Short lists are sorted by counting, in vector lanes, how many values lie below each. That is
// quadratic but free of branches, and Highway's quicksort asks the kernel for random bits on every call.
#include <hwy/contrib/sort/vqsort.h>

#include <array>

#include "runtime/tasks/sort.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "runtime/tasks/small_sort.cpp"
#include <hwy/foreach_target.h>

#include "runtime/base/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {
namespace {

template <class T>
void sort_values(std::span<T> values) {
  const hn::CappedTag<T, row_lanes> tag;
  constexpr std::size_t most_ranked = 16 * hn::MaxLanes(tag);
  const std::size_t count = values.size();
  if (count > most_ranked) {
    thread_local const hwy::Sorter quicksort;
    return quicksort(values.data(), count, hwy::SortAscending());
  }
  alignas(64) std::array<T, most_ranked + row_lanes> copy;
  alignas(64) std::array<T, most_ranked> rank;
  std::copy(values.begin(), values.end(), copy.begin());
  hn::StoreU(hn::Zero(tag), tag, &copy[count]);
  for (std::size_t i = 0; i < count; i += hn::Lanes(tag)) {
    const auto mine = hn::Load(tag, &copy[i]);
    auto below = hn::Zero(tag);
    for (const T other : values) below = hn::IfThenElse(hn::Set(tag, other) < mine, below + hn::Set(tag, 1), below);
    hn::Store(below, tag, &rank[i]);
  }
  // Equal values share a rank and leave zeros after it, which a running maximum fills.
  std::fill(values.begin(), values.end(), 0);
  for (std::size_t i = 0; i < count; ++i) values[rank[i]] = copy[i];
  T highest = 0;
  for (T& value : values) value = highest = std::max(highest, value);
}

using SetTag = hn::CappedTag<std::int32_t, 8>;
constexpr std::size_t set_lanes = hn::MaxLanes(SetTag());
constexpr std::size_t most_in_short_set = 16 * set_lanes;

/// Every loop runs over whole vectors, so sets of about the same size take the same branches.
HWY_INLINE void sort_short_set(const std::int32_t* from, std::size_t count, std::uint32_t* to) {
  const SetTag tag;
  alignas(64) std::array<std::int32_t, most_in_short_set> value;
  for (std::size_t i = 0; i < count; i += set_lanes) {
    hn::Store(hn::IfThenElse(hn::FirstN(tag, count - i), hn::LoadU(tag, from + i), hn::Set(tag, INT32_MAX)), tag,
              &value[i]);
  }
  // The padding goes to the last place, and goes there first.
  for (std::size_t end = hwy::RoundUpTo(count, set_lanes); end > 0; end -= set_lanes) {
    const auto mine = hn::Load(tag, &value[end - set_lanes]);
    auto below = hn::Zero(tag);
    for (std::size_t i = 0; i < count; i += set_lanes) {
      for (std::size_t lane = 0; lane < set_lanes; ++lane)
        below -= hn::VecFromMask(tag, hn::Set(tag, value[i + lane]) < mine);
    }
    alignas(64) std::array<std::int32_t, set_lanes> rank;
    hn::Store(hn::Min(below, hn::Set(tag, static_cast<std::int32_t>(count - 1))), tag, rank.data());
    for (std::size_t lane = set_lanes; lane-- > 0;)
      to[rank[lane]] = static_cast<std::uint32_t>(value[end - set_lanes + lane]);
  }
}

}  // namespace

void sort_each_set(std::span<const std::uint64_t> offsets, const std::uint32_t* from, std::uint32_t* to) {
  for (std::size_t set = 0; set + 1 < offsets.size(); ++set) {
    const std::size_t start = offsets[set] - offsets[0];
    const std::size_t count = offsets[set + 1] - offsets[set];
    if (count <= most_in_short_set) {
      sort_short_set(reinterpret_cast<const std::int32_t*>(from + start), count, to + start);
    } else {
      std::copy_n(from + start, count, to + start);
      sort_values(std::span(to + start, count));
    }
  }
}

void sort_32(std::span<std::uint32_t> values) { sort_values(values); }
void sort_64(std::span<std::uint64_t> values) { sort_values(values); }

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mloga {
namespace {

constexpr std::size_t most_inserted = 5;

/// Insertion by minimum and maximum, which leaves no branch on the data to mispredict.
template <class T>
void insertion_sort(std::span<T> values) {
  for (std::size_t i = 1; i < values.size(); ++i) {
    T carried = values[i];
    for (std::size_t j = 0; j < i; ++j) {
      const T held = values[j];
      values[j] = held < carried ? held : carried;
      carried = held < carried ? carried : held;
    }
    values[i] = carried;
  }
}

}  // namespace

HWY_EXPORT(sort_32);
HWY_EXPORT(sort_64);
HWY_EXPORT(sort_each_set);

void sort_sets(std::span<const std::uint64_t> offsets, const std::uint32_t* from, std::uint32_t* to) {
  HWY_DYNAMIC_DISPATCH(sort_each_set)(offsets, from, to);
}

void sort_ids(std::span<std::uint32_t> ids) {
  if (ids.size() <= most_inserted) return insertion_sort(ids);
  HWY_DYNAMIC_DISPATCH(sort_32)(ids);
}

void sort_keys(std::span<std::uint64_t> keys) {
  if (keys.size() <= most_inserted) return insertion_sort(keys);
  HWY_DYNAMIC_DISPATCH(sort_64)(keys);
}

}  // namespace mloga
#endif
