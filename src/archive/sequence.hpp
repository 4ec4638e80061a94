// Numbers that must decode quickly, since a file that is read in place needs all its ids when it is opened. Each is
// coded in the context of the length of the one before, under frequencies of the block's own.
#pragma once

#include "archive/section.hpp"

namespace mloga::archive {

/// step(i, is the first of its block) gives item i.
Section encode_sequence(std::size_t count, FunctionRef<std::uint64_t(std::size_t, bool)> step);

/// The items of one block. Throws Corrupt.
std::vector<std::uint64_t> decode_sequence(const Block& block);

}  // namespace mloga::archive
