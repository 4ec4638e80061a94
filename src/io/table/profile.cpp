#include "io/table/profile.hpp"

#include <algorithm>
#include <array>

namespace mloga::io {
namespace {

constexpr std::size_t most_columns = 64;

/// Like "2024-03-01", "3/1/24" or "12:30", perhaps with more after it.
bool is_date(std::string_view cell) {
  std::string shape;
  for (const char c : cell.substr(0, 12)) {
    if (!is_digit(c) || !shape.ends_with('0')) shape += is_digit(c) ? '0' : c;
  }
  const bool dotted = shape == "0.0.0" && cell.size() == 10;  // an IP address has another dot
  return dotted || shape.starts_with("0-0-0") || shape.starts_with("0/0/0") || shape == "0:0" || shape == "0:0:0";
}

Column column_of(std::span<const Row> rows, std::size_t index) {
  Column column;
  std::array<std::size_t, 5> kinds{};
  for (const Row& row : rows) {
    if (row.cells.size() <= index || row.cells[index].empty()) continue;
    ++kinds[static_cast<std::size_t>(kind_of(row.cells[index]))];
    column.values.insert(row.cells[index]);
    if (const std::optional<double> value = as_number(row.cells[index])) {
      column.least = std::min(column.least, *value);
      column.most = std::max(column.most, *value);
    }
  }
  const auto [blank, whole, decimal, date, label] = kinds;
  const std::size_t filled = whole + decimal + date + label;
  if (filled == 0) return column;
  column.kind = 10 * date >= 9 * filled ? Kind::date : Kind::label;
  if (10 * (whole + decimal) >= 9 * filled) column.kind = decimal > 0 ? Kind::decimal : Kind::whole;
  return column;
}

}  // namespace

Kind kind_of(const std::string& cell) {
  if (const std::optional<double> value = as_number(cell)) {
    return *value == std::floor(*value) ? Kind::whole : Kind::decimal;
  }
  if (cell.empty() || is_missing_value(cell)) return Kind::blank;
  if (is_date(cell)) return Kind::date;
  const bool digits_and_marks = cell.find_first_not_of("0123456789,.' +-") == std::string::npos;
  return digits_and_marks && is_digit(cell.back()) ? Kind::decimal : Kind::label;
}

bool Column::is_time() const {
  const auto within = [&](double from, double to) { return kind == Kind::whole && least >= from && most < to; };
  return kind == Kind::date || within(6e8, 2.1e9) || within(6e11, 2.1e12) || within(19'500'000, 21'000'000);
}

Profile::Profile(std::span<const Row> rows) : columns() {
  std::vector<std::size_t> sizes;
  for (const Row& row : rows) sizes.push_back(row.cells.size());
  std::ranges::sort(sizes);
  if (!rows.empty()) {
    width = sizes[(sizes.size() - 1) / 2];
    longest = sizes.back();
  }
  lengths = static_cast<std::size_t>(std::unique(sizes.begin(), sizes.end()) - sizes.begin());
  for (std::size_t i = 0; i <= std::min(longest, most_columns); ++i) columns.push_back(column_of(rows, i));
}

}  // namespace mloga::io
