#include "io/table/header_row.hpp"

#include <algorithm>

#include "io/table/headings.hpp"

namespace mloga::io {
namespace {

constexpr std::size_t most_rows_above_data = 12;

std::string without_digits(std::string text) {
  std::erase_if(text, is_digit);
  return text;
}

/// Whether the cell could head a column that goes on with `next`: as "user1" or pandas's "0" could, but not among
/// "user2" or "7".
bool may_be_heading(const std::string& cell, const std::string& next) {
  const bool has_digits = cell.size() > without_digits(cell).size();
  return !has_digits || (without_digits(cell) != without_digits(next) &&
                         (as_count(cell) || cell.size() == without_digits(cell).size() + 1));
}

}  // namespace

bool has_word_above_values(const Cells& row, const Profile& below) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (kind_of(row[i]) == Kind::label && (below[i].is_numeric() || below[i].kind == Kind::date)) return true;
  }
  return false;
}

Top find_top(const TextReader& text, const Sample& sample, const ReadOptions& options) {
  const std::span<const Row> rows = sample.rows;
  if (options.header_row == false) return {};
  const std::size_t most = std::min(rows.size(), most_rows_above_data);
  std::vector<Row> later(rows.begin() + static_cast<std::ptrdiff_t>(std::min(most, rows.size() / 2)), rows.end());
  std::erase_if(later, [&](const Row& row) { return row.cells == rows[0].cells; });  // as in files that were joined
  const Profile body(later);
  const auto next_to = [&](std::size_t i) -> const Cells& { return rows[std::min(i + 1, rows.size() - 1)].cells; };
  const auto has_id = [](const Cells& cells) {
    return as_number(cells[0]) || (cells.size() > 1 && as_number(cells[1]));
  };

  const bool by_name = std::ranges::any_of(options.columns, [](auto& name) { return as_count(name) < 1; });
  for (std::size_t i = 0; by_name && i < most; ++i) {
    if (find_columns(rows[i].cells, options.columns)) return {i + 1, &rows[i]};
  }
  Top top;
  for (std::size_t i = 0; i < most; top.rows = ++i) {
    const Cells& cells = rows[i].cells;
    const bool after_index = cells.size() > 2 && cells[0].empty() && body[0].kind != Kind::blank;
    const bool is_named = after_index || (named_ends(cells) && may_be_heading(cells[0], next_to(i)[0]));
    const bool is_title =
        !has_id(cells) &&
        (cells.size() == 1 ? options.header_row || cells[0].find(' ') != std::string::npos || rows[i].set_apart
                           : rows[i].set_apart && cells.size() > body.width);
    const bool is_stated = options.header_row && !is_title;
    const bool has_name = top.header != nullptr && (top.header->cells[0].empty() || named_ends(top.header->cells));
    // Under a header, or beside two numbers, a word in a further column is only an odd value.
    const bool is_edge =
        cells.size() > 2 &&
        (has_name || (top.header != nullptr && (options.header_row || top.header->cells.size() == body.width)) ||
         (as_number(cells[0]) && as_number(cells[1])));
    if (has_word_above_values(is_edge ? Cells{cells[0], cells[1]} : cells, body) ||
        (top.header == nullptr && (is_named || is_stated))) {
      if (!has_name) top.header = &rows[i];
    } else if (!is_title || top.header != nullptr) {
      break;
    }
  }
  if (options.header_row || top.rows == rows.size()) return top;

  // No row that could be an edge is skipped, and a lone number may be a count.
  for (const Row& row : rows.first(top.rows + 1)) {
    const Cells& cells = row.cells;
    const bool is_like_edge =
        &row == top.header ? has_id(cells) && !cells[0].empty() : cells.size() == body.width && !row.set_apart;
    if (&row < &rows[top.rows] ? is_like_edge : cells.size() == 1 && has_id(cells)) {
      throw text.error_at(
          row.line,
          fmt::format("cannot tell whether {} is an edge; pass --header to skip it, or --no-header", shown(row.text)));
    }
  }
  const Cells& first = rows[top.rows].cells;
  const Cells& second = next_to(top.rows);
  top.is_doubtful = top.header == nullptr && &first != &second && std::min(first.size(), second.size()) > 1 &&
                    (body[0].kind == Kind::label || body[1].kind == Kind::label) &&
                    may_be_heading(first[0], second[0]) && may_be_heading(first[1], second[1]);
  return top;
}

}  // namespace mloga::io
