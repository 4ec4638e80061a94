// A solve makes and drops thousands of arrays. From the ordinary heap each new 4 KiB would cost a page fault, which in
// a virtual machine takes longer than the work done on the page. So all but small arrays are cut from a pool of huge
// pages.
#include "runtime/memory/array.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <mutex>
#include <set>

#include "mloga/execution.hpp"
#include "runtime/machine/limits.hpp"
#include "runtime/machine/topology.hpp"

namespace mloga {
namespace {

constexpr std::size_t base_page = std::size_t{64} << 10;  ///< ARM64's largest, and a multiple of the others
constexpr std::size_t unit_bytes = 4096;

#ifdef MLOGA_SANITIZED  // sanitizers only guard memory from their own heap
constexpr std::size_t smallest_pooled = SIZE_MAX;
#else
constexpr std::size_t smallest_pooled = 4 * unit_bytes;
#endif

constexpr std::size_t round_up(std::size_t bytes, std::size_t step) { return (bytes + step - 1) / step * step; }

/// Whether malloc gave free pages back to the kernel.
bool trim_heap() {
#ifdef __GLIBC__
  return malloc_trim(0) != 0;
#else
  return false;
#endif
}

struct Extent {
  char* begin;
  std::size_t size;

  char* end() const { return begin + size; }

  Extent whole_pages(std::size_t page) const {
    const auto address = reinterpret_cast<std::uintptr_t>(begin);
    const std::size_t lead = std::min(size, round_up(address, page) - address);
    return {begin + lead, (size - lead) / page * page};
  }
};

/// The kernel fills the address space downwards, so the top of the mapping is kept: it may touch the last one.
std::optional<Extent> map_huge_pages(std::size_t size) {
  void* mapping = mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) return std::nullopt;
  const std::size_t tail = reinterpret_cast<std::uintptr_t>(mapping) % huge_page;
  const Extent pages{static_cast<char*>(mapping) + huge_page - tail, size};
  munmap(mapping, huge_page - tail);
  if (tail > 0) munmap(pages.end(), tail);
  madvise(pages.begin, size, MADV_HUGEPAGE);
  Topology::host().spread(pages.begin, size);
  return pages;
}

/// Extents that merge with their neighbours, to be found by size.
class FreeList {
 public:
  void add(Extent extent) {
    if (extent.size == 0) return;
    if (const auto next = by_address_.find(extent.end()); next != by_address_.end()) {
      extent.size += remove({next->first, next->second}).size;
    }
    if (auto entry = by_address_.lower_bound(extent.begin); entry != by_address_.begin()) {
      --entry;
      if (const Extent before{entry->first, entry->second}; before.end() == extent.begin) {
        extent = {before.begin, remove(before).size + extent.size};
      }
    }
    by_address_.emplace(extent.begin, extent.size);
    by_size_.emplace(extent.size, extent.begin);
  }

  /// The smallest extent of at least `size` bytes.
  std::optional<Extent> best_fit(std::size_t size) const {
    const auto fit = by_size_.lower_bound({size, nullptr});
    return fit == by_size_.end() ? std::nullopt : std::optional(Extent{fit->second, fit->first});
  }

  std::optional<Extent> largest() const { return by_size_.empty() ? std::nullopt : best_fit(by_size_.rbegin()->first); }

  /// Takes `part` out of `whole`, which must be in the list.
  void cut(Extent whole, Extent part) {
    remove(whole);
    add({whole.begin, static_cast<std::size_t>(part.begin - whole.begin)});
    add({part.end(), static_cast<std::size_t>(whole.end() - part.end())});
  }

 private:
  Extent remove(Extent extent) {
    by_address_.erase(extent.begin);
    by_size_.erase({extent.size, extent.begin});
    return extent;
  }

  std::map<char*, std::size_t> by_address_;
  std::set<std::pair<std::size_t, char*>> by_size_;
};

/// Sweeps ask for the same sizes again and again, so while a call into the library runs, freed memory is kept. But a
/// request that nothing fits first returns free pages to the kernel, so that the pool stays near the most that has been
/// in use at once.
class Pool {
 public:
  /// The block, and whether the kernel had to be asked for it.
  std::pair<Extent, bool> take(std::size_t size) {
    const std::lock_guard lock(mutex_);
    std::optional<Extent> fit = free_.best_fit(size);
    const bool is_fresh = !fit;
    if (is_fresh) {
      const std::size_t fresh = round_up(std::max(size, mapped_ / 128), huge_page);
      make_room(fresh, size);
      free_.add(map(fresh));
      mapped_ += fresh;
      fit = free_.best_fit(size);
    }
    char* block = fit.value().end() - size;
    free_.cut(*fit, {block, size});
    peak_ = std::max(peak_, in_use_ += size);
    return {{block, size}, is_fresh};
  }

  /// Fresh pages that do not count until they are committed. Null if take() would do as well.
  void* reserve(std::size_t size) {
    const std::lock_guard lock(mutex_);
    if (size < 8 * huge_page || free_.best_fit(size)) return nullptr;
    const Extent pages = map(round_up(size, huge_page));
    free_.add({pages.begin + size, pages.size - size});
    mapped_ += pages.size - size;
    return pages.begin;
  }

  void commit(std::size_t size) {
    const std::lock_guard lock(mutex_);
    make_room(size, size);
    mapped_ += size;
    peak_ = std::max(peak_, in_use_ += size);
  }

  /// For the rest of a reserved block, which is about to be given back whole.
  void count_untouched(std::size_t size) noexcept {
    const std::lock_guard lock(mutex_);
    mapped_ += size;
    in_use_ += size;
  }

  void give_back(Extent block) noexcept {
    update([&] {
      in_use_ -= block.size;
      free_.add(block);
    });
  }

  void admit(std::size_t heap_bytes) {
    const std::lock_guard lock(mutex_);
    // What other threads have just been granted may not be resident yet.
    thread_local std::size_t granted = 0;
    granted_ -= std::exchange(granted, 0);
    const auto fits = [&] { return resident_memory() + granted_ + heap_bytes <= allowance(); };
    if (!ceilings_.empty() && !fits()) {
      shrink_to(in_use_);
      trim_heap();
      if (!fits()) refuse(heap_bytes);
    }
    granted_ += granted = std::min(heap_bytes, 4 * huge_page);
  }

  void return_free_pages() noexcept {
    update([&] { shrink_to(in_use_); });
  }

  std::mutex& mutex() { return mutex_; }

  std::uint64_t ceiling() {
    const std::lock_guard lock(mutex_);
    return lowest_ceiling();
  }

  void enter(std::uint64_t ceiling) {
    const std::lock_guard lock(mutex_);
    ceilings_.insert(ceiling);
    shrink_to(allowance());
  }

  void leave(std::uint64_t ceiling) noexcept {
    update([&] {
      ceilings_.erase(ceilings_.find(ceiling));
      if (ceilings_.empty()) shrink_to(std::max(in_use_, peak_ / 8 * 7));  // leaves the caller's heap some room to grow
    });
  }

 private:
  static constexpr std::size_t kept_between_calls = std::size_t{128} << 20;
  static constexpr std::size_t tolerated_fragments = 2 * huge_page;

  std::uint64_t lowest_ceiling() const { return ceilings_.empty() ? machine_ : std::min(machine_, *ceilings_.begin()); }
  std::size_t allowance() const { return static_cast<std::size_t>(std::max(share_for_arrays(lowest_ceiling()), 0.0)); }

  /// Nothing here knows what is still to come. But a job that has got this far seldom needs three times as much.
  [[noreturn]] void refuse(std::size_t bytes) const {
    throw OutOfMemory(3 * static_cast<double>(std::max(mapped_, resident_memory()) + bytes), lowest_ceiling());
  }

  Extent map(std::size_t size) const {
    const std::optional<Extent> pages = map_huge_pages(size);
    if (!pages) refuse(size);
    return *pages;
  }

  /// For `fresh` more bytes of pages, of which `used` are wanted now. The kernel would grant more than there is, and
  /// kill the process when it came to use it.
  void make_room(std::size_t fresh, std::size_t used) {
    const auto less = [](std::size_t a, std::size_t b) { return a - std::min(a, b); };
    const auto left_by_heap = [&] { return less(allowance(), less(resident_memory(), mapped_)); };
    std::size_t most = left_by_heap();
    if (in_use_ + fresh > most / 16 * 15 && trim_heap()) most = left_by_heap();
    const std::size_t peak = std::max(peak_, in_use_ + used);
    const std::size_t slack = std::max(peak / 32, std::min(peak / 4, 16 * huge_page));  // saves clearing pages again
    const std::size_t kept = less(std::min(most, peak + slack), fresh);
    shrink_to(kept);
    drop_fragments(huge_page / 4, kept + tolerated_fragments);
    drop_fragments(2 * base_page, less(most, fresh));
    if (mapped_ + fresh > most) refuse(fresh);
  }

  template <class Change>
  void update(const Change& change) noexcept {
    const std::lock_guard lock(mutex_);
    try {
      change();
      if (!ceilings_.empty()) return;
      peak_ = std::min(peak_, in_use_ + kept_between_calls);  // so that the next call does not return what is kept
      shrink_to(in_use_ + kept_between_calls);
    } catch (const std::bad_alloc&) {
      // With no memory left even to note an extent, it stays unused.
    }
  }

  /// The smallest extents go first, being the least likely to fit anything.
  void shrink_to(std::size_t bytes) {
    for (std::size_t least = huge_page; mapped_ > bytes;) {
      const std::optional<Extent> extent = free_.best_fit(least);
      if (!extent) return;
      Extent pages = extent->whole_pages(huge_page);
      if (pages.size == 0) {
        least = extent->size + 1;
        continue;
      }
      pages.size = std::min(pages.size, round_up(mapped_ - bytes, huge_page));
      if (!unmap(*extent, pages)) return;
    }
  }

  /// Every live array can leave part of a huge page free at each end, which adds up to much of a small graph's memory.
  /// Returning such a part splits its page, so only those of at least `least` bytes go, until `bytes` are left.
  void drop_fragments(std::size_t least, std::size_t bytes) {
    while (mapped_ > bytes) {
      const std::optional<Extent> extent = free_.largest();
      if (!extent || extent->size < least || !unmap(*extent, extent->whole_pages(base_page))) return;
    }
  }

  /// Fails if the process has too many mappings.
  bool unmap(Extent whole, Extent part) {
    free_.cut(whole, part);
    if (munmap(part.begin, part.size) != 0) {
      free_.add(part);
      return false;
    }
    mapped_ -= part.size;
    return true;
  }

  std::mutex mutex_;
  FreeList free_;
  std::uint64_t machine_ = memory_limit();
  std::multiset<std::uint64_t> ceilings_;  ///< of the calls under way
  std::size_t mapped_ = 0;
  std::size_t in_use_ = 0;
  std::size_t peak_ = 0;
  std::size_t granted_ = 0;
};

/// Never destroyed, since a caller's static Graph may outlive it.
Pool& pool() {
  static auto* const instance = [] {
    auto* const created = new Pool;
    // Otherwise a fork() could copy the lock while another thread holds it.
    const auto unlock = [] { pool().mutex().unlock(); };
    pthread_atfork([] { pool().mutex().lock(); }, unlock, unlock);
    return created;
  }();
  return *instance;
}

thread_local Reservation* reserving = nullptr;
thread_local RunTasks run_on_team = nullptr;

/// The kernel clears a page when it is first touched. The tasks of a scatter all start on the same pages, so each
/// thread would clear them all. Here each page has a task of its own. And the heap is known by what is resident beside
/// the pool, so no page is left untouched.
void* take_cleared(std::size_t size) {
  const auto [block, is_fresh] = pool().take(size);
  if (!is_fresh) return block.begin;
  const Extent pages = block.whole_pages(huge_page);
  try {
    const auto touch = [&](std::size_t page) { pages.begin[page * huge_page] = 0; };
    for (std::size_t page = 0; run_on_team == nullptr && page < pages.size / huge_page; ++page) touch(page);
    if (run_on_team != nullptr) run_on_team(pages.size / huge_page, touch);
  } catch (...) {
    pool().give_back(block);
    throw;
  }
  return block.begin;
}

}  // namespace

MemoryScope::MemoryScope(std::uint64_t ceiling, RunTasks run_tasks)
    : ceiling_(ceiling > 0 ? ceiling : UINT64_MAX), outer_(run_on_team) {
  pool().enter(ceiling_);
  run_on_team = run_tasks;
}

MemoryScope::~MemoryScope() {
  run_on_team = outer_;
  pool().leave(ceiling_);
}

std::uint64_t memory_ceiling() { return pool().ceiling(); }

void admit_to_heap(std::size_t bytes) { pool().admit(bytes); }

void return_free_memory() { pool().return_free_pages(); }

OutOfMemory::OutOfMemory(double enough, std::uint64_t ceiling)
    : enough_(std::max(enough, static_cast<double>(ceiling))) {
  fmt::format_to_n(text_.data(), text_.size() - 1,
                   "out of memory: the process may use {} MiB; {:.0f} MiB should be enough", ceiling >> 20,
                   enough_ / 0x1p20 + 128);
}

Reservation::Reservation(FunctionRef<void()> allocate) {
  reserving = this;
  allocate();
  reserving = nullptr;
}

Reservation::~Reservation() { pool().count_untouched(size_ - committed_); }

void Reservation::commit(std::size_t bytes) {
  bytes = std::min(round_up(bytes, huge_page), size_);
  if (bytes <= committed_) return;
  pool().commit(bytes - committed_);
  committed_ = bytes;
}

void* allocate_block(std::size_t bytes) {
  Reservation* const reservation = std::exchange(reserving, nullptr);
  if (bytes < smallest_pooled) return ::operator new (bytes, std::align_val_t{block_alignment});
  const std::size_t size = round_up(bytes, unit_bytes);
  void* const reserved = reservation != nullptr ? pool().reserve(size) : nullptr;
  if (reserved == nullptr) return take_cleared(size);
  reservation->size_ = size;
  return reserved;
}

void release_block(void* block, std::size_t bytes) noexcept {
  if (bytes < smallest_pooled) return ::operator delete (block, std::align_val_t{block_alignment});
  pool().give_back({static_cast<char*>(block), round_up(bytes, unit_bytes)});
}

}  // namespace mloga
