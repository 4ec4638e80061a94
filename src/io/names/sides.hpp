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

/// Sides of stated sizes are read as one set of ids, and parted afterwards. These are the options for that.
ReadOptions before_sides(ReadOptions options);

/// The graph that was read so, with the sides that the options ask for, if it has none yet.
NamedGraph with_sides(NamedGraph graph, const ReadOptions& options);

/// Each side's names as numbers from `first`; or with no sides, all of them.
NodeNames numbered_like(const NodeNames& names, std::uint64_t first);

}  // namespace mloga::io
