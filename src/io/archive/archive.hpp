// A whole graph as an .mlg archive, which docs/archive.md specifies.
#pragma once

#include "mloga/io.hpp"

namespace mloga::archive {

struct Archive {
  std::string bytes;
  bool reordered = false;
};

/// The smaller of the graph as it is numbered, and in the order where node u is at position[u], if that is given.
Archive pack(const NamedGraph& graph, std::span<const Node> position);

/// Throws io::Fault.
NamedGraph unpack(std::string_view bytes);

/// In all that an archive holds.
bool are_equal(const NamedGraph& a, const NamedGraph& b);

}  // namespace mloga::archive
