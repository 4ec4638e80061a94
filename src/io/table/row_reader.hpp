// Cutting the rows of an edge list into cells, as its plan says.
#pragma once

#include "io/table/plan.hpp"

namespace mloga::io {

class RowReader {
 public:
  RowReader(const Plan& plan, Evidence& evidence) : seen(evidence), plan_(plan) {}

  /// Takes a line, or several if a quoted cell spans them.
  std::string_view take_row(Lines& lines);

  /// None for a comment, a blank row or the header again. Throws a Fault for a row that is unlike the rest.
  /// NetworkX's attributes are left out. The cells last as those of a CellSplitter do.
  std::span<const std::string_view> cells_of(std::string_view row);

  bool is_heading(std::string_view id) const {
    return plan_.ends[1] < plan_.names.size() &&
           (id == plan_.names[plan_.ends[1]] ||
            (plan_.ends[0] < plan_.names.size() && id == plan_.names[plan_.ends[0]])) &&
           !as_number(id);
  }

  CellSplitter splitter;
  Evidence& seen;

 private:
  void check_shape(std::span<const std::string_view> cells, std::string_view row) const;
  void check_id(std::string_view id) const;

  const Plan& plan_;
};

}  // namespace mloga::io
