#include "cli/terminal/memory.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>

#include <cstdlib>
#include <new>
#include <string>

#include "mloga/execution.hpp"

namespace mloga::cli {
void limit_heap_arenas() {
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1);
}

}  // namespace mloga::cli

#ifndef MLOGA_SANITIZED  // sanitizers replace these themselves
void* operator new(std::size_t bytes) {
  constexpr std::size_t worth_asking = std::size_t{128} << 10;
  if (bytes >= worth_asking) mloga::admit_to_heap(bytes);
  void* const block = std::malloc(bytes);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

// Once inlined, these would seem to the compiler not to match.
[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*bytes*/) noexcept { std::free(block); }
#endif
