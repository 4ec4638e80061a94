// An archive's bytes: a magic number, the version, a header, the sections, and a checksum of it all.
#pragma once

#include "archive/arcs.hpp"

namespace mloga::archive {

enum class Naming { consecutive, numbers, labels };

struct Contents {
  std::uint64_t nodes = 0;
  std::uint64_t arcs = 0;
  Shape shape = Shape::out_lists;
  Values values = Values::none;
  /// These three are NamedGraph's.
  bool weighted = false;
  Direction direction = Direction::directed;
  std::uint64_t matrix_rows = 0;
  Naming naming = Naming::consecutive;
  std::uint64_t first_name = 0;

  Section lists = {};
  /// These three may be empty.
  Section order = {};
  Section names = {};
  Section volumes = {};
};

std::string serialised(const Contents& contents);

/// Throws io::Fault for a later version, and otherwise Corrupt.
Contents parsed(std::string_view bytes);

}  // namespace mloga::archive
