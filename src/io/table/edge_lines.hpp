// The lines of an edge list, once its plan is made.
#pragma once

#include "io/names/name_table.hpp"
#include "io/rows/row_collector.hpp"
#include "io/table/plan.hpp"

namespace mloga::io {

/// What the user should hear of.
struct Oddities {
  std::uint64_t rows = 0;
  std::uint64_t undirected_rows = 0;
  std::uint64_t rows_with_weights = 0;  ///< a number stands where the weight would
  std::uint64_t doubtful_comments = 0;
  std::uint64_t rows_of_several_lines = 0;

  void operator+=(const Oddities& other) {
    rows += other.rows;
    undirected_rows += other.undirected_rows;
    rows_with_weights += other.rows_with_weights;
    doubtful_comments += other.doubtful_comments;
    rows_of_several_lines += other.rows_of_several_lines;
  }
};

struct EdgeLines {
  RowBlock block;  ///< its ends are tokens
  std::vector<std::string> node_lines;
  Oddities oddities;
};

/// Takes all of `lines`, or throws a Fault at the first bad one.
EdgeLines parse_edge_lines(Lines& lines, const Plan& plan, NameTable& names);

}  // namespace mloga::io
