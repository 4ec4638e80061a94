// The lines of an edge list, once its plan is made.
#pragma once

#include "io/names/name_table.hpp"
#include "io/rows/row_collector.hpp"
#include "io/table/plan.hpp"

namespace mloga::io {

struct EdgeLines {
  RowBlock block;  ///< its ends are tokens
  std::vector<std::string> node_lines;
};

/// Takes all of `lines`, or throws a Fault at the first bad one.
EdgeLines parse_edge_lines(Lines& lines, const Plan& plan, const ReadOptions& options, NameTable& names,
                           Evidence& seen);

}  // namespace mloga::io
