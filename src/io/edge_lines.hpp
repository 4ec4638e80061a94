// The lines of an edge list, once its dialect is known.
#pragma once

#include "graph/builder.hpp"
#include "io/dialect.hpp"
#include "io/name_table.hpp"

namespace mloga::io {

struct EdgeLines {
  EdgeBlock block;  ///< its ends are tokens
  bool has_more_columns = false;
  std::uint64_t doubtful_comments = 0;
};

/// Takes all of `lines`, or throws a Fault at the first bad one.
EdgeLines parse_edge_lines(Lines& lines, const Dialect& dialect, bool weighted, NameTable& names);

}  // namespace mloga::io
