// Cutting the rows of an edge list into cells, as its plan says.
#pragma once

#include "io/table/plan.hpp"

namespace mloga::io {

class RowReader {
 public:
  explicit RowReader(const Plan& plan) : plan_(plan) {}

  /// Takes a line, or several if a quoted cell spans them.
  std::string_view take_row(Lines& lines);
  /// None for a comment, a blank row or the header again; otherwise both ends are there, or it throws a Fault.
  /// NetworkX's attributes are left out. They last as those of a CellSplitter do.
  std::span<const std::string_view> cells_of(std::string_view row);
  std::string_view as_written(std::size_t cell) const { return splitter_.as_written(cell); }
  std::string_view with_padding(std::size_t cell) const { return splitter_.with_padding(cell); }

  bool repeats_header(std::string_view source, std::string_view target) const {
    return target == plan_.header[1] && trimmed(source) == trimmed(plan_.header[0]) && !as_number(source);
  }

  std::uint64_t doubtful_comments() const { return doubtful_comments_; }
  std::uint64_t rows_of_several_lines() const { return rows_of_several_lines_; }

 private:
  bool skips_as_comment(std::string_view row);
  std::span<const std::string_view> split(std::string_view row);
  void check_length(std::span<const std::string_view> cells, std::string_view row) const;

  const Plan& plan_;
  CellSplitter splitter_;
  std::uint64_t doubtful_comments_ = 0;
  std::uint64_t rows_of_several_lines_ = 0;
};

}  // namespace mloga::io
