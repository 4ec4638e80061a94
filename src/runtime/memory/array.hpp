// Storage for per-node and per-arc data.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/base/function_ref.hpp"

namespace mloga {

inline constexpr std::size_t block_alignment = 64;
inline constexpr std::size_t huge_page = std::size_t{2} << 20;

/// All but small blocks are on huge pages, spread over the NUMA nodes.
void* allocate_block(std::size_t bytes);
void release_block(void* block, std::size_t bytes) noexcept;

using RunTasks = void (*)(std::size_t count, FunctionRef<void(std::size_t)> task);

/// A call into the library. While one is under way, blocks that are released are kept for reuse instead of going back
/// to the kernel, and none is granted that would take the process past the call's ceiling.
class MemoryScope {
 public:
  /// 0 stands for what the machine or container has. `run_tasks` shares out the clearing of this thread's new pages.
  explicit MemoryScope(std::uint64_t ceiling, RunTasks run_tasks = nullptr);
  MemoryScope(const MemoryScope&) = delete;
  MemoryScope& operator=(const MemoryScope&) = delete;
  ~MemoryScope();

 private:
  std::uint64_t ceiling_;
  RunTasks outer_;
};

/// The lowest of the calls under way, and of the machine or container.
std::uint64_t memory_ceiling();
/// Gives the kernel what is being kept for the next call.
void return_free_memory();

/// What arrays may take of a ceiling. The rest is for the program, its stacks and small allocations.
inline double share_for_arrays(std::uint64_t ceiling) { return static_cast<double>(ceiling) * 31 / 32 - 0x1p24; }

/// What any subcommand can do with, for a graph of this size.
inline double enough_for(std::uint64_t nodes, std::uint64_t arcs) {
  return static_cast<double>(200 * nodes + 16 * arcs);
}

class OutOfMemory : public std::bad_alloc {
 public:
  /// Names a ceiling with room for the whole job, which is thought to take `enough` bytes.
  OutOfMemory(double enough, std::uint64_t ceiling);

  double enough() const { return enough_; }
  const char* what() const noexcept override { return text_.data(); }

 private:
  double enough_;
  std::array<char, 160> text_{};
};

/// A block that takes memory only as it is committed, from its start.
class Reservation {
 public:
  /// `allocate` must make one call of allocate_block().
  explicit Reservation(FunctionRef<void()> allocate);
  Reservation(const Reservation&) = delete;
  Reservation& operator=(const Reservation&) = delete;
  /// The block must outlive this.
  ~Reservation();

  /// Makes room for the first `bytes`.
  void commit(std::size_t bytes);

 private:
  friend void* allocate_block(std::size_t bytes);

  std::size_t size_ = 0;  ///< 0 if the block is an ordinary one
  std::size_t committed_ = 0;
};

template <class T>
struct BlockAllocator {
  static_assert(alignof(T) <= block_alignment);
  using value_type = T;

  BlockAllocator() = default;
  template <class U>
  explicit BlockAllocator(const BlockAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_block(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { release_block(block, count * sizeof(T)); }
  template <class U>
  void construct(U* address) {
    ::new (static_cast<void*>(address)) U;
  }
  bool operator==(const BlockAllocator&) const = default;
};

/// A vector whose new elements are left uninitialised, so that a parallel loop is the first to touch them.
template <class T>
using Array = std::vector<T, BlockAllocator<T>>;

/// Fills an array from its start while its sources are freed, so that the data is never held twice.
template <class T>
class GradualFill {
 public:
  GradualFill(Array<T>& array, std::size_t count) : reservation_([&] { array = Array<T>(count); }) {}

  /// Must come before the first `count` elements are written.
  void extend_to(std::size_t count) { reservation_.commit(count * sizeof(T)); }

 private:
  Reservation reservation_;
};

/// The first `count` elements of a scratch array, which grows if it must. Their values are unspecified.
template <class T>
std::span<T> at_least(Array<T>& scratch, std::size_t count) {
  if (scratch.size() < count) {
    scratch = Array<T>();
    scratch.resize(count + count / 4);
  }
  return {scratch.data(), count};
}

/// One value per item, stored only once when all are equal. Reading costs no branch either way. Copies share them.
template <class T>
class Column {
 public:
  /// A copy that a loop can keep in registers.
  struct View {
    const T* values;
    std::size_t mask;
    T operator[](std::size_t i) const { return values[i & mask]; }
    const T* address(std::size_t i) const { return values + (i & mask); }
  };

  Column() : Column(T{1}) {}
  explicit Column(T common) : values_(std::make_shared<const Array<T>>(1, common)) {}
  explicit Column(Array<T> values)
      : values_(std::make_shared<const Array<T>>(std::move(values))), mask_(~std::size_t{0}) {}

  T operator[](std::size_t i) const { return first_[i & mask_]; }
  const T* address(std::size_t i) const { return view().address(i); }
  bool uniform() const { return mask_ == 0; }
  View view() const { return {first_, mask_}; }
  /// Calls body(values), which is thus compiled once for equal values and once for an array. For the tightest loops.
  template <class Body>
  [[gnu::always_inline]] void specialise(const Body& body) const {
    if (uniform()) return body(Common{*first_});
    body(first_);
  }

 private:
  struct Common {
    T value;
    T operator[](std::size_t /*i*/) const { return value; }
  };

  std::shared_ptr<const Array<T>> values_;
  const T* first_ = values_->data();
  std::size_t mask_ = 0;
};

template <class T>
[[gnu::always_inline]] inline void prefetch(const T* address) {
  __builtin_prefetch(address);
}

/// Calls take(i, table[index[i]]) for each i below `count`. Once a table outgrows the cache, the processor does not
/// look far enough ahead by itself.
template <class T, class Index, class Take>
[[gnu::always_inline]] inline void gather(const T* table, const Index* index, std::size_t count, const Take& take) {
  const std::size_t ahead = std::min<std::size_t>(32, count);
  for (std::size_t i = 0; i < ahead; ++i) prefetch(table + index[i]);
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count - ahead; ++i) {
    prefetch(table + index[i + ahead]);
    take(i, table[index[i]]);
  }
  for (std::size_t i = count - ahead; i < count; ++i) take(i, table[index[i]]);
}

/// Sets to[i] to table[index[i]]. `to` may be `index`.
template <class T, class Index>
void look_up(const T* table, const Index* index, std::size_t count, T* to) {
  gather(table, index, count, [to](std::size_t i, T value) { to[i] = value; });
}

}  // namespace mloga
