// The fastest path through an edge list, for lines that hold two short numbers and nothing else.
#pragma once

#include "graph/digraph.hpp"
#include "io/text/text_reader.hpp"

namespace mloga::io {

/// Appends an edge for each line, and stops at the first that is anything but two numbers up to `highest`, of at most 8
/// digits and without leading zeros, with a one-byte delimiter between. It leaves the last few lines. Returns how many
/// it took.
std::size_t take_number_pairs(Lines& lines, char delimiter, Node highest, Array<Edge>& edges);

}  // namespace mloga::io
