// Parallel loops, sums and scans. Work is cut by its size and never by the thread count, and partial results are
// combined in chunk order, so that every result is the same on any number of threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "runtime/memory/array.hpp"
#include "runtime/tasks/scheduler.hpp"

namespace mloga {

struct Range {
  std::size_t begin;
  std::size_t end;
  std::size_t size() const { return end - begin; }
};

/// Items cut into consecutive chunks of about equal work.
class Chunks {
 public:
  /// Work, in arcs or light items, that pays for a task.
  static constexpr std::size_t default_grain = 8192;
  static constexpr std::size_t most = 1024;
  /// More, so that what a task lists of its arcs stays in its own cache.
  static constexpr std::size_t most_of_rows = 4 * most;

  explicit Chunks(std::size_t items, std::size_t grain = default_grain, std::size_t limit = most)
      : items_(items), work_(items), count_(chunk_count(items, grain, limit)) {}

  /// Rows of a CSR structure, weighed by their entries.
  explicit Chunks(std::span<const std::uint64_t> offsets, std::size_t grain = default_grain,
                  std::size_t limit = most_of_rows)
      : offsets_(offsets),
        items_(offsets.size() - 1),
        work_(work_before(items_)),
        count_(std::min(items_, chunk_count(work_, grain, limit))) {}

  std::size_t items() const { return items_; }
  std::size_t count() const { return count_; }
  Range operator[](std::size_t chunk) const { return {boundary(chunk), boundary(chunk + 1)}; }

 private:
  static constexpr std::size_t work_per_row = 8;

  static std::size_t chunk_count(std::size_t work, std::size_t grain, std::size_t limit) {
    return std::min(limit, (work + grain - 1) / grain);
  }
  std::size_t work_before(std::size_t row) const { return offsets_[row] - offsets_[0] + work_per_row * row; }
  std::size_t boundary(std::size_t chunk) const {
    const std::size_t share = work_ * chunk / count_;
    if (offsets_.empty()) return share;
    const auto is_before = [&](const std::uint64_t& offset) {
      return work_before(static_cast<std::size_t>(&offset - offsets_.data())) < share;
    };
    return static_cast<std::size_t>(std::partition_point(offsets_.begin(), offsets_.end(), is_before) -
                                    offsets_.begin());
  }

  std::span<const std::uint64_t> offsets_;
  std::size_t items_;
  std::size_t work_;
  std::size_t count_;
};

/// Scratch space for the tasks of a loop. If each task allocated its own, malloc would keep giving the pages back and
/// faulting them in again, and the pool would take its lock.
template <class T>
class PerThread {
 public:
  /// In a loop that does not fork, the index is left over from an earlier one.
  T& local() { return values_[std::min(worker_index(), values_.size() - 1)].value; }

  /// For values that do not depend on which thread had which task.
  T sum() const {
    T total{};
    for (const Padded& one : values_) total += one.value;
    return total;
  }

 private:
  struct alignas(block_alignment) Padded {
    T value;
  };

  std::vector<Padded> values_ = std::vector<Padded>(static_cast<std::size_t>(concurrency()));
};

/// Calls body(Range) for each chunk.
template <class Body>
void for_each_chunk(const Chunks& chunks, const Body& body) {
  run_tasks(chunks.count(), [&](std::size_t chunk) { body(chunks[chunk]); });
}

/// Calls body(i) for each item.
template <class Body>
void for_each_item(const Chunks& chunks, const Body& body) {
  for_each_chunk(chunks, [&](Range range) {
    for (std::size_t i = range.begin; i < range.end; ++i) body(i);
  });
}

/// The values of body(Range), in chunk order.
template <class Body>
auto map_chunks(const Chunks& chunks, const Body& body) {
  std::vector<decltype(body(Range{}))> results(chunks.count());
  run_tasks(chunks.count(), [&](std::size_t chunk) { results[chunk] = body(chunks[chunk]); });
  return results;
}

/// The sum of term(i) over all items.
template <class T, class Term>
T sum_items(const Chunks& chunks, const Term& term) {
  const std::vector<T> sums = map_chunks(chunks, [&](Range range) {
    T sum{};
    for (std::size_t i = range.begin; i < range.end; ++i) sum += term(i);
    return sum;
  });
  T total{};
  for (const T& sum : sums) total += sum;
  return total;
}

template <class Test>
std::size_t count_items(const Chunks& chunks, const Test& test) {
  return sum_items<std::size_t>(chunks, [&](std::size_t i) { return test(i) ? 1U : 0U; });
}

/// The items of `range` that pass a test whose outcome cannot be predicted, found without a branch on it.
template <class T, class Test>
std::vector<T> items_that(Range range, const Test& test) {
  std::vector<T> items(range.size());
  std::size_t count = 0;
  for (std::size_t i = range.begin; i < range.end; ++i) {
    items[count] = static_cast<T>(i);
    count += static_cast<std::size_t>(test(i));
  }
  items.resize(count);
  return items;
}

/// Makes `value` at most `bound`. Any number of tasks may do so at once.
template <class T>
void lower_to(T& value, T bound) {
  const std::atomic_ref shared(value);
  for (T seen = shared.load(std::memory_order_relaxed); seen > bound;) {
    if (shared.compare_exchange_weak(seen, bound, std::memory_order_relaxed)) return;
  }
}

/// The largest value, or T{} if there are none.
template <class T>
T largest(std::span<const T> values) {
  const std::vector<T> peaks = map_chunks(Chunks(values.size()), [&](Range range) {
    return *std::max_element(values.data() + range.begin, values.data() + range.end);
  });
  return peaks.empty() ? T{} : *std::max_element(peaks.begin(), peaks.end());
}

/// The array of value(0) to value(count - 1).
template <class T, class Value>
Array<T> tabulate(std::size_t count, const Value& value) {
  Array<T> values(count);
  for_each_item(Chunks(count), [&](std::size_t i) { values[i] = static_cast<T>(value(i)); });
  return values;
}

template <class T>
Array<T> filled(std::size_t count, T value) {
  return tabulate<T>(count, [value](std::size_t) { return value; });
}

template <class T>
Array<T> copy_of(const Array<T>& values) {
  return tabulate<T>(values.size(), [&](std::size_t i) { return values[i]; });
}

/// Calls emit(i, sum of the terms before i) for each item, and returns the total. term(i) is evaluated twice, the
/// second time just before emit(i), which may therefore overwrite it.
template <class T, class Term, class Emit>
T scan(std::size_t count, const Term& term, const Emit& emit) {
  const Chunks chunks(count);
  std::vector<T> starts = map_chunks(chunks, [&](Range range) {
    T sum{};
    for (std::size_t i = range.begin; i < range.end; ++i) sum += term(i);
    return sum;
  });
  T total{};
  for (T& start : starts) total += std::exchange(start, total);
  run_tasks(chunks.count(), [&](std::size_t chunk) {
    const Range range = chunks[chunk];
    T sum = starts[chunk];
    for (std::size_t i = range.begin; i < range.end; ++i) {
      const T value = term(i);
      emit(i, sum);
      sum += value;
    }
  });
  return total;
}

/// Turns the sizes of rows, and one more entry of any value, into CSR offsets.
inline void sizes_to_offsets(std::span<std::uint64_t> entries) {
  entries.back() = 0;
  scan<std::uint64_t>(
      entries.size(), [entries](std::size_t i) { return entries[i]; },
      [entries](std::size_t i, std::uint64_t before) { entries[i] = before; });
}

/// CSR offsets for rows of size(0) to size(count - 1) entries.
template <class Size>
Array<std::uint64_t> offsets_from_sizes(std::size_t count, const Size& size) {
  Array<std::uint64_t> offsets(count + 1);
  for_each_item(Chunks(count), [&](std::size_t i) { offsets[i] = size(i); });
  sizes_to_offsets(offsets);
  return offsets;
}

/// Cuts parts that hold `items` in all into a few waves, for work that needs memory only for the wave under way.
inline Chunks waves_of(std::size_t parts, std::uint64_t items) {
  constexpr std::uint64_t least_items = std::uint64_t{1} << 23;
  return Chunks(parts, 1, std::clamp<std::size_t>(items / least_items, 1, 16));
}

/// Sizes the arrays and calls move(part) for each part, which writes its items, from starts[part] on, and frees their
/// source. `second` may be null.
template <class A, class B, class Move>
void fill_gradually(std::span<const std::uint64_t> starts, Array<A>& first, Array<B>* second, const Move& move) {
  Array<B> unused;
  GradualFill<A> first_fill(first, starts.back());
  GradualFill<B> second_fill(second != nullptr ? *second : unused, second != nullptr ? starts.back() : 0);
  const Chunks waves = waves_of(starts.size() - 1, starts.back());
  for (std::size_t i = 0; i < waves.count(); ++i) {
    const Range wave = waves[i];
    first_fill.extend_to(starts[wave.end]);
    second_fill.extend_to(starts[wave.end]);
    run_tasks(wave.size(), [&](std::size_t part) { move(wave.begin + part); });
  }
}

/// The parts, one after another.
template <class T>
Array<T> joined(const std::vector<std::vector<T>>& parts) {
  const auto starts = offsets_from_sizes(parts.size(), [&](std::size_t i) { return parts[i].size(); });
  Array<T> all(starts.back());
  run_tasks(parts.size(), [&](std::size_t i) { std::copy(parts[i].begin(), parts[i].end(), all.data() + starts[i]); });
  return all;
}

}  // namespace mloga
