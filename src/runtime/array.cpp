// A solve makes and drops thousands of arrays. From the ordinary heap each new 4 KiB would cost a page fault, which in
// a virtual machine takes longer than the work done on the page. So arrays live on huge pages: big ones in mappings of
// their own, and middling ones cut from shared slabs.
#include "runtime/array.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <mutex>
#include <set>

#include "runtime/limits.hpp"
#include "runtime/topology.hpp"

namespace mloga {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;
constexpr std::size_t unit_bytes = 4096;

#ifdef MLOGA_SANITIZED  // sanitizers only guard memory from their own heap
constexpr std::size_t smallest_pooled = SIZE_MAX;
#else
constexpr std::size_t smallest_pooled = 4 * unit_bytes;
#endif

constexpr std::size_t round_up(std::size_t bytes, std::size_t step) { return (bytes + step - 1) / step * step; }

/// The kernel would grant more than there is, and kill the process when it came to use it.
std::uint64_t usable_memory() {
  static const std::uint64_t bytes = memory_limit() / 32 * 31;
  return bytes;
}

std::size_t slab_bytes() {
  return round_up(std::clamp<std::size_t>(usable_memory() / 32, huge_page, 64 * huge_page), huge_page);
}
bool fits_a_slab(std::size_t bytes) { return bytes < slab_bytes() / 4; }

char* map_huge_pages(std::size_t size) {
  void* mapping = mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(mapping);
  const std::size_t lead = round_up(address, huge_page) - address;
  char* block = static_cast<char*>(mapping) + lead;
  if (lead > 0) munmap(mapping, lead);
  munmap(block + size, huge_page - lead);
  madvise(block, size, MADV_HUGEPAGE);
  Topology::host().spread(block, size);
  return block;
}

/// While a call into the library runs, freed mappings are kept for the next request, since sweeps ask for the same
/// sizes again and again. A request that none can serve first returns as much to the kernel, so the peak does not rise.
class MappingCache {
 public:
  char* take(std::size_t size) {
    const std::lock_guard lock(mutex_);
    if (size > usable_memory() - in_use_) throw std::bad_alloc();
    Mapping* tightest = nullptr;
    for (Mapping& mapping : kept_) {
      if (mapping.size >= size && (tightest == nullptr || mapping.size < tightest->size)) tightest = &mapping;
    }
    if (tightest == nullptr) unmap(size);
    char* block = tightest != nullptr ? tightest->begin + (tightest->size -= size) : map_huge_pages(size);
    in_use_ += size;
    return block;
  }

  void give_back(char* begin, std::size_t size) {
    const std::lock_guard lock(mutex_);
    in_use_ -= size;
    Mapping freed{begin, size};
    for (Mapping& mapping : kept_) {
      if (mapping.size == 0 || mapping.begin + mapping.size != freed.begin) continue;
      freed = {mapping.begin, std::exchange(mapping.size, 0) + freed.size};
    }
    const auto smaller = [](const Mapping& a, const Mapping& b) { return a.size < b.size; };
    if (users_ > 0) std::swap(freed, *std::min_element(kept_.begin(), kept_.end(), smaller));
    if (freed.size > 0) munmap(freed.begin, freed.size);
  }

  void add_users(int change) {
    const std::lock_guard lock(mutex_);
    if ((users_ += change) == 0) unmap(SIZE_MAX);
  }

 private:
  struct Mapping {
    char* begin = nullptr;
    std::size_t size = 0;
  };

  void unmap(std::size_t bytes) {
    for (Mapping& mapping : kept_) {
      const std::size_t part = std::min(bytes, mapping.size);
      if (part > 0) munmap(mapping.begin + (mapping.size -= part), part);
      bytes -= part;
    }
  }

  std::mutex mutex_;
  std::array<Mapping, 32> kept_{};
  std::uint64_t in_use_ = 0;
  int users_ = 0;
};

constinit MappingCache mappings;

/// Best fit, which leaves the untouched end of a new slab for last. Of the slabs that fall empty, one is kept.
class SlabPool {
 public:
  void* take(std::size_t size) {
    const std::lock_guard lock(mutex_);
    auto fit = by_size_.lower_bound({size, nullptr});
    if (fit == by_size_.end()) {
      add(mappings.take(mapped_bytes()), slab_bytes());
      fit = std::prev(by_size_.end());
    }
    const auto [room, begin] = *fit;
    remove(begin, room);
    if (room > size) add(begin + size, room - size);
    return begin;
  }

  void give_back(char* begin, std::size_t size) {
    const std::lock_guard lock(mutex_);
    if (const auto next = by_address_.find(begin + size); next != by_address_.end()) {
      size += remove(next->first, next->second);
    }
    if (auto before = by_address_.lower_bound(begin); before != by_address_.begin()) {
      const auto [start, length] = *--before;
      if (start + length == begin) size += remove(begin = start, length);
    }
    if (size == slab_bytes() && !by_size_.empty() && by_size_.rbegin()->first == slab_bytes()) {
      mappings.give_back(begin, mapped_bytes());
    } else {
      add(begin, size);
    }
  }

 private:
  /// An unused page at the end keeps slabs apart, so that free ranges never merge across them.
  static std::size_t mapped_bytes() { return slab_bytes() + huge_page; }

  void add(char* begin, std::size_t size) {
    by_address_.emplace(begin, size);
    by_size_.emplace(size, begin);
  }
  std::size_t remove(char* begin, std::size_t size) {
    by_address_.erase(begin);
    by_size_.erase({size, begin});
    return size;
  }

  std::mutex mutex_;
  std::map<char*, std::size_t> by_address_;
  std::set<std::pair<std::size_t, char*>> by_size_;
};

/// Never destroyed, since a caller's static Graph may outlive it.
SlabPool& pool() {
  static auto* const instance = new SlabPool;
  return *instance;
}

}  // namespace

BlockReuse::BlockReuse() { mappings.add_users(1); }
BlockReuse::~BlockReuse() { mappings.add_users(-1); }

void* allocate_block(std::size_t bytes) {
  if (bytes < smallest_pooled) return ::operator new (bytes, std::align_val_t{block_alignment});
  if (fits_a_slab(bytes)) return pool().take(round_up(bytes, unit_bytes));
  return mappings.take(round_up(bytes, huge_page));
}

void release_block(void* block, std::size_t bytes) noexcept {
  if (bytes < smallest_pooled) {
    ::operator delete (block, std::align_val_t{block_alignment});
  } else if (fits_a_slab(bytes)) {
    try {
      pool().give_back(static_cast<char*>(block), round_up(bytes, unit_bytes));
    } catch (const std::bad_alloc&) {
      // With no memory left even to note the range, it stays unused.
    }
  } else {
    mappings.give_back(static_cast<char*>(block), round_up(bytes, huge_page));
  }
}

}  // namespace mloga
