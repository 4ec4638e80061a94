// Graphs with two kinds of node.
#pragma once

#include "mloga/io.hpp"

namespace mloga::io {

struct NodeOfSide {
  Node node;
  std::size_t side;
};

/// Makes the sources one side and the targets another, so that an id that is both becomes two nodes. Where the file
/// `counts_nodes`, each side has them all; otherwise only those that it uses, or has `declared`.
NamedGraph split_into_sides(NamedGraph graph, bool counts_nodes, std::span<const NodeOfSide> declared = {});

/// The same for a graph of ids from 0, whose sides have these sizes.
NamedGraph split_into_sides(NamedGraph graph, std::uint64_t rows, std::uint64_t columns);

/// Each side's names as numbers from `first`; or with no sides, all of them.
NodeNames numbered_like(const NodeNames& names, std::uint64_t first);

}  // namespace mloga::io
