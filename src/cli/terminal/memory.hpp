// The program's own part in keeping to a ceiling on memory. The library counts its arrays, and this the ordinary heap.
#pragma once

#include <cstdint>
#include <string_view>

namespace mloga::cli {

/// Under `ulimit -v`, the address space that glibc reserves for each thread's heap would use up the limit.
void limit_heap_arenas();

}  // namespace mloga::cli
