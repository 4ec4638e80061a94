// An archive's bytes: a magic number, the version, a header, the sections, and a checksum of it all.
#pragma once

#include "archive/arcs.hpp"

namespace mloga::archive {

enum class Naming { consecutive, numbers, labels };

struct Ids {
  Naming naming = Naming::consecutive;
  std::uint64_t first = 0;
  Section names = {};
};

struct Contents {
  std::uint64_t nodes = 0;
  std::uint64_t arcs = 0;
  Form form = {};
  Values values = Values::none;
  /// These three are NamedGraph's.
  bool weighted = false;
  Direction direction = Direction::directed;
  std::uint64_t matrix_rows = 0;
  /// One; or two, for the rows and the other nodes, if each side has its own.
  std::vector<Ids> ids = {};

  Section lists = {};
  /// These two may be empty.
  Section order = {};

  Section volumes = {};

  std::uint64_t nodes_of(std::size_t side) const {
    if (ids.size() == 1) return nodes;
    return side == 0 ? matrix_rows : nodes - matrix_rows;
  }
};

std::string serialised(const Contents& contents);

/// Throws io::Fault for a later version, and otherwise Corrupt.
Contents parsed(std::string_view bytes);

}  // namespace mloga::archive
