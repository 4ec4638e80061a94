// A solve makes and drops thousands of arrays. From the ordinary heap each new 4 KiB would cost a page fault, which in
// a virtual machine takes longer than the work done on the page. So arrays live on huge pages: big ones in mappings of
// their own, and middling ones cut from shared slabs.
#include "runtime/array.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <functional>
#include <mutex>

#include "runtime/topology.hpp"

namespace mloga {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;
constexpr std::size_t slab_bytes = 16 * huge_page;
constexpr std::size_t unit_bytes = 8192;

#ifdef MLOGA_SANITIZED  // sanitizers only guard memory from their own heap
constexpr std::size_t smallest_pooled = SIZE_MAX;
#else
constexpr std::size_t smallest_pooled = 2 * unit_bytes;
#endif
constexpr std::size_t smallest_mapped = slab_bytes / 4;

constexpr std::size_t round_up(std::size_t bytes, std::size_t step) { return (bytes + step - 1) / step * step; }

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

/// Keeps a list of free ranges in address order, and takes from the top of the highest that fits. New mappings lie
/// below old ones, so pages that have been touched are used again before fresh ones. Of the slabs that fall empty, one
/// is kept.
class SlabPool {
 public:
  void* take(std::size_t size) {
    const std::lock_guard lock(mutex_);
    FreeRange** highest = nullptr;
    for (FreeRange** link = &first_; *link != nullptr; link = &(*link)->next) {
      if ((*link)->size >= size) highest = link;
    }
    if (highest == nullptr) {
      highest = insert(new_slab(), slab_bytes);
    } else if ((*highest)->size == slab_bytes) {
      has_spare_ = false;
    }
    FreeRange* range = *highest;
    range->size -= size;
    if (range->size == 0) *highest = range->next;
    return range->end();
  }

  void give_back(void* block, std::size_t size) {
    const std::lock_guard lock(mutex_);
    FreeRange** link = insert(static_cast<char*>(block), size);
    if ((*link)->size == slab_bytes && std::exchange(has_spare_, true)) {
      munmap(std::exchange(*link, (*link)->next), slab_bytes + huge_page);
    }
  }

 private:
  /// Lives at the start of the memory that it describes.
  struct FreeRange {
    std::size_t size;
    FreeRange* next;

    char* begin() { return reinterpret_cast<char*>(this); }
    char* end() { return begin() + size; }
    void absorb_next() {
      if (next == nullptr || next->begin() != end()) return;
      size += next->size;
      next = next->next;
    }
  };

  /// The unused page at the end keeps slabs apart, so that free ranges never merge across them.
  static char* new_slab() { return map_huge_pages(slab_bytes + huge_page); }

  /// Returns the link to the range that now holds the block.
  FreeRange** insert(char* block, std::size_t size) {
    FreeRange** link = &first_;
    while (*link != nullptr && std::less<>()((*link)->end(), block)) link = &(*link)->next;
    if (*link != nullptr && (*link)->end() == block) {
      (*link)->size += size;
    } else {
      *link = new (block) FreeRange{size, *link};
    }
    (*link)->absorb_next();
    return link;
  }

  std::mutex mutex_;
  FreeRange* first_ = nullptr;
  bool has_spare_ = false;
};

constinit SlabPool pool;

}  // namespace

void* allocate_block(std::size_t bytes) {
  if (bytes < smallest_pooled) return ::operator new (bytes, std::align_val_t{block_alignment});
  if (bytes < smallest_mapped) return pool.take(round_up(bytes, unit_bytes));
  return map_huge_pages(round_up(bytes, huge_page));
}

void release_block(void* block, std::size_t bytes) noexcept {
  if (bytes < smallest_pooled) {
    ::operator delete (block, std::align_val_t{block_alignment});
  } else if (bytes < smallest_mapped) {
    pool.give_back(block, round_up(bytes, unit_bytes));
  } else {
    munmap(block, round_up(bytes, huge_page));
  }
}

}  // namespace mloga
