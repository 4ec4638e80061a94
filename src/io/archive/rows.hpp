// The section of an archive that holds repeats and further columns. Its items are the sources, under the input's
// numbers, so it is the same under any order.
#pragma once

#include "archive/section.hpp"
#include "io/archive/cells.hpp"

namespace mloga::archive {

struct CodedRows {
  Direction direction = Direction::directed;
  std::vector<Recipe> columns = {};
  Section blocks = {};  ///< none if every arc is one row, without cells
};

/// The weights of the graph, if it has any, must be in its table. A look-up decodes a whole block, of about
/// `block_rows`.
CodedRows encode_rows(const NamedGraph& graph, std::size_t block_rows);

/// The cells of each row of each wanted arc. Every block that holds one is decoded once, with io::arcs_of() its
/// sources, which `arcs_of` gives. This and the next throw Corrupt.
std::vector<std::vector<std::string>> rows_of_arcs(const CodedRows& rows, std::span<const Edge> wanted,
                                                   FunctionRef<std::vector<Edge>(Range)> arcs_of);

/// Sets the graph, which gets these lists, and its table.
void decode_rows(const CodedRows& rows, Adjacency lists, NamedGraph& graph);

/// Whether they decode to the graph's own.
bool are_rows_of(const CodedRows& rows, const NamedGraph& graph);

}  // namespace mloga::archive
