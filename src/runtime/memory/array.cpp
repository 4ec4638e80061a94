// A solve makes and drops thousands of arrays. From the ordinary heap each new 4 KiB would cost a page fault, which in
// a virtual machine takes longer than the work done on the page. So all but small arrays are cut from a pool of huge
// pages.
#include "runtime/memory/array.hpp"

#include <fmt/core.h>
#include <pthread.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <mutex>
#include <set>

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

class OutOfMemory : public std::bad_alloc {
 public:
  OutOfMemory(std::size_t needed, std::size_t usable) {
    fmt::format_to_n(text_.data(), text_.size() - 1,
                     "out of memory: this step's arrays need over {} MiB, and the process may use {} MiB in all",
                     needed >> 20, usable >> 20);
  }

  const char* what() const noexcept override { return text_.data(); }

 private:
  std::array<char, 128> text_{};
};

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
  void* take(std::size_t size) {
    const std::lock_guard lock(mutex_);
    if (size > usable_ - in_use_) throw OutOfMemory(in_use_ + size, usable_);
    std::optional<Extent> fit = free_.best_fit(size);
    if (!fit) {
      const std::size_t fresh = round_up(std::max(size, mapped_ / 128), huge_page);
      const std::size_t allowed = std::min(usable_, std::max(peak_, in_use_ + size) / 16 * 17);
      const std::size_t kept = allowed - std::min(allowed, fresh);
      shrink_to(kept);
      drop_fragments_down_to(kept + tolerated_fragments);
      const std::optional<Extent> pages = map_huge_pages(fresh);
      if (!pages) throw OutOfMemory(in_use_ + size, usable_);
      mapped_ += fresh;
      free_.add(*pages);
      fit = free_.best_fit(size);
    }
    char* block = fit.value().end() - size;
    free_.cut(*fit, {block, size});
    peak_ = std::max(peak_, in_use_ += size);
    return block;
  }

  void give_back(Extent block) noexcept {
    update([&] {
      in_use_ -= block.size;
      free_.add(block);
    });
  }

  std::mutex& mutex() { return mutex_; }

  void add_users(int change) noexcept {
    update([&] {
      users_ += change;
      if (users_ == 0) shrink_to(std::max(in_use_, peak_ / 8 * 7));  // leaves the caller's heap some room to grow
    });
  }

 private:
  static constexpr std::size_t kept_between_calls = std::size_t{128} << 20;
  static constexpr std::size_t tolerated_fragments = 2 * huge_page;

  template <class Change>
  void update(const Change& change) noexcept {
    const std::lock_guard lock(mutex_);
    try {
      change();
      if (users_ > 0) return;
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
      unmap(*extent, pages);
    }
  }

  /// Every live array can leave part of a huge page free at each end, which adds up to much of a small graph's memory.
  /// Returning such a part splits its page, so only large ones go.
  void drop_fragments_down_to(std::size_t bytes) {
    while (mapped_ > bytes) {
      const std::optional<Extent> extent = free_.largest();
      if (!extent || extent->size < huge_page / 4) return;
      unmap(*extent, extent->whole_pages(base_page));
    }
  }

  void unmap(Extent whole, Extent part) {
    free_.cut(whole, part);
    munmap(part.begin, part.size);
    mapped_ -= part.size;
  }

  std::mutex mutex_;
  FreeList free_;
  /// The kernel would grant more than there is, and kill the process when it came to use it.
  std::size_t usable_ = memory_limit() / 32 * 31;
  std::size_t mapped_ = 0;
  std::size_t in_use_ = 0;
  std::size_t peak_ = 0;
  int users_ = 0;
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

}  // namespace

BlockReuse::BlockReuse() { pool().add_users(1); }
BlockReuse::~BlockReuse() { pool().add_users(-1); }

void* allocate_block(std::size_t bytes) {
  if (bytes < smallest_pooled) return ::operator new (bytes, std::align_val_t{block_alignment});
  return pool().take(round_up(bytes, unit_bytes));
}

void release_block(void* block, std::size_t bytes) noexcept {
  if (bytes < smallest_pooled) return ::operator delete (block, std::align_val_t{block_alignment});
  pool().give_back({static_cast<char*>(block), round_up(bytes, unit_bytes)});
}

}  // namespace mloga
