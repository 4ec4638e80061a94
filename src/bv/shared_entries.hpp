// Which of the lists nearby hold each entry of a list too.
#pragma once

#include "graph/renumbered.hpp"

namespace mloga::bv {

/// Lists fewer than this many places apart are near each other.
inline constexpr std::size_t near = 8;

/// The entries of some consecutive lists. Those of the first start at index 1, and both arrays end in `near` + 1 more.
struct SharedEntries {
  Array<std::int32_t> targets;
  /// Bit r is set if the list r places before the entry's own holds the target too, and bit `near` + r for the list r
  /// places after.
  Array<std::int32_t> holders;
};

/// With no holders marked.
SharedEntries list_entries(const RowBatch& lists, Range rows);

/// Entries are numbered in 32 bits.
SharedEntries find_shared(const RowBatch& lists, Range rows);

}  // namespace mloga::bv
