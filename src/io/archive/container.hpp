// An archive's bytes: a magic number, the version, a header that lists the blocks, and the blocks.
#pragma once

#include "archive/arcs.hpp"
#include "archive/pages.hpp"
#include "io/archive/rows.hpp"

namespace mloga::archive {

enum class Naming { consecutive, numbers, labels };

struct Ids {
  Naming naming = Naming::consecutive;
  std::uint64_t first = 0;
  Section names = {};
};

/// Blocks that come from parsed() lie in its bytes. Any section but the lists may be empty.
struct Contents {
  std::uint64_t nodes = 0;
  std::uint64_t arcs = 0;
  Layout layout = Layout::absent;
  Form form = {};
  /// These four are NamedGraph's.
  bool weighted = false;
  Direction direction = Direction::directed;
  std::uint64_t matrix_rows = 0;
  std::vector<std::string> headings = {};
  std::size_t weight_column = 0;
  /// Up to version 2, weights and repeats are among the lists.
  Values values = Values::none;
  /// One; or two, for the rows and the other nodes, if each side has its own.
  std::vector<Ids> ids = {};

  CodedPages lists = {};  ///< only pages have frequencies
  CodedPages in_lists = {};
  Section order = {};
  Section volumes = {};
  Section notes = {};
  CodedRows rows = {};

  std::uint64_t nodes_of(std::size_t side) const {
    if (ids.size() == 1) return nodes;
    return side == 0 ? matrix_rows : nodes - matrix_rows;
  }
};

bool is_archive(std::string_view head);

Array<char> serialised(Contents contents);

/// Checks the header, and leaves each block to be checked when it is read. Throws io::Fault for a later version, and
/// otherwise Corrupt.
Contents parsed(std::string_view bytes);

}  // namespace mloga::archive
