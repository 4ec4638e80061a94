// Graphs with two kinds of node.
#pragma once

#include "mloga/io.hpp"

namespace mloga::io {

/// Makes the sources one side and the targets another, so that an id that is both becomes two nodes. Where the file
/// `counts_nodes`, each side has them all; otherwise only those that it uses.
NamedGraph split_into_sides(NamedGraph graph, bool counts_nodes);

/// Each side's names as numbers from `first`; or with no sides, all of them.
NodeNames numbered_like(const NodeNames& names, std::uint64_t first);

}  // namespace mloga::io
