#include "io/table/row_reader.hpp"

#include <algorithm>

namespace mloga::io {

std::string_view RowReader::take_row(Lines& lines) {
  if (plan_.dialect.delimiter == white_space) return lines.next();
  const std::uint64_t before = lines.count();
  const std::string_view row = next_row(lines, {&plan_.dialect.delimiter, 1});
  if (lines.count() > before + 1) ++seen.rows_of_several_lines;
  return row;
}

void RowReader::check_shape(std::span<const std::string_view> cells, std::string_view row) const {
  const auto lacks = [&](std::size_t column) { return column >= cells.size() || cells[column].empty(); };
  if (std::ranges::any_of(plan_.ends, lacks)) {
    throw Fault("an edge needs two ids, and this line has {}: {}",
                std::ranges::all_of(plan_.ends, lacks) ? "none" : "one", shown(row));
  }
  const std::size_t longest = std::max(plan_.profile.longest, plan_.names.size());
  if (cells.size() <= longest || !plan_.is_guessed || is_comment(cells[longest])) return;
  // Among numbers, a row may go on with a weight and a time that the others lack.
  if (plan_.numeric_ids && cells.size() <= longest + 2 && !plan_.dialect.has_attributes) return;
  throw Fault(
      "this row has {} cells, and those at the top have {}: {}; put names that hold the delimiter in quotes, or pass "
      "--format adjacency for lists, or --columns {},{} if each row has one edge",
      cells.size(), longest, shown(row), plan_.flag_for(plan_.ends[0]), plan_.flag_for(plan_.ends[1]));
}

void RowReader::check_id(std::string_view id) const {
  if (id.find('\n') != std::string_view::npos)
    throw Fault("the id {} holds a line break; is a quote not closed?", shown(id));
  if (!plan_.numeric_ids || as_number(id)) return;
  if (is_missing_value(id))
    throw Fault("an end of this edge is missing: {} stands among numeric ids; remove the row", shown(id));
  if (!plan_.is_guessed) return;
  throw Fault("{} stands among numeric ids; remove the row, or pass --columns {},{} if it is an edge", shown(id),
              plan_.flag_for(plan_.ends[0]), plan_.flag_for(plan_.ends[1]));
}

std::span<const std::string_view> RowReader::cells_of(std::string_view row) {
  if (plan_.dialect.is_comment(row)) {
    if (!plan_.looks_like_edge(row)) return {};
    ++seen.marked_lines;
    if (plan_.numeric_ids || !plan_.is_guessed || !may_be_marked_name(row)) return {};
    throw Fault("{} may be a comment or an edge; put the name in double quotes, or a space after the mark", shown(row));
  }
  const std::span<const std::string_view> cells = plan_.dialect.split(row, splitter);
  if (cells.empty() || (cells.size() == 1 && is_comment(cells[0]))) return {};
  check_shape(cells, row);
  // As in files that have been joined.
  if (is_heading(trimmed(cells[plan_.ends[0]])) && is_heading(cells[plan_.ends[1]]) &&
      cells[plan_.ends[0]] != cells[plan_.ends[1]]) {
    if (std::ranges::equal(cells, std::span(plan_.names).last(std::min(cells.size(), plan_.names.size())), {}, trimmed,
                           trimmed))
      return {};
    throw Fault("this header differs from the first: {}; give all rows the same columns", shown(row));
  }
  for (const std::size_t end : plan_.ends) check_id(cells[end]);
  ++seen.rows;
  if (plan_.takes_census) seen.census.add(cells, plan_.ends);
  return cells;
}

}  // namespace mloga::io
