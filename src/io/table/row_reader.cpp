#include "io/table/row_reader.hpp"

#include <algorithm>

namespace mloga::io {

std::string_view RowReader::take_row(Lines& lines) {
  if (plan_.delimiter == white_space) return lines.next();
  const std::uint64_t before = lines.count();
  const std::string_view row = next_row(lines, {&plan_.delimiter, 1});
  if (lines.count() > before + 1) ++rows_of_several_lines_;
  return row;
}

bool RowReader::skips_as_comment(std::string_view row) {
  if (!is_comment(row)) return false;
  const std::size_t end = row.find_first_of(plan_.delimiter == white_space ? " \t" : std::string(1, plan_.delimiter));
  if (may_be_marked_name(row) && end != std::string_view::npos) {
    const bool is_name = plan_.marks_are_names || (!plan_.numeric_ids && is_escaped_name(row));
    if (is_name || is_missing_value(row.substr(0, end))) return false;
  }
  doubtful_comments_ += looks_like_edge(row, plan_) ? 1 : 0;
  return true;
}

std::span<const std::string_view> RowReader::split(std::string_view row) {
  std::span<const std::string_view> cells = splitter_.split(row, plan_.delimiter);
  if (cells.size() != 1 || cells[0].find_first_of(" \t,;") == std::string_view::npos) return cells;
  // Files put together by hand may change delimiter, which is safe to follow between two numbers.
  cells = splitter_.split(row, choose_delimiter({&row, 1}));
  return cells.empty() || (cells.size() >= 2 && as_number(cells[0]) && as_number(cells[1]))
             ? cells
             : splitter_.split(row, plan_.delimiter);
}

void RowReader::check_length(std::span<const std::string_view> cells, std::string_view row) const {
  if (cells.size() <= plan_.longest_row) return;
  const auto is_id = [](std::string_view cell) { return as_count(cell).has_value(); };
  const bool may_be_split_name =
      plan_.delimiter == white_space && !plan_.numeric_ids && !is_comment(cells[plan_.longest_row]);
  const bool may_be_list = cells.size() >= plan_.longest_row + 3 && std::ranges::all_of(cells, is_id);
  if (!plan_.has_attributes && !may_be_split_name && !may_be_list) return;
  throw Fault(
      "this row has {} cells, and those at the top have {}: {}; put tabs between names that hold spaces, or pass "
      "--format adjacency for lists, or --columns 1,2 if each row starts with an edge",
      cells.size(), plan_.longest_row, shown(row));
}

std::span<const std::string_view> RowReader::cells_of(std::string_view row) {
  if (skips_as_comment(row)) return {};
  const std::span<const std::string_view> cells =
      split(plan_.has_attributes ? row.substr(0, start_of_attributes(row)) : row);
  if (cells.empty() || (cells.size() == 1 && is_comment(cells[0]))) return {};
  check_length(cells, row);
  const auto lacks = [&](std::size_t column) { return column >= cells.size() || cells[column].empty(); };
  if (lacks(plan_.source_column) || lacks(plan_.target_column)) {
    throw Fault("an edge needs two ids, and this line has {}: {}",
                lacks(plan_.source_column) && lacks(plan_.target_column) ? "none" : "one", shown(row));
  }
  // As in files that have been joined.
  return repeats_header(cells[plan_.source_column], cells[plan_.target_column]) ? std::span<const std::string_view>()
                                                                                : cells;
}

}  // namespace mloga::io
