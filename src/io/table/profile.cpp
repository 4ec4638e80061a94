#include "io/table/profile.hpp"

#include <algorithm>
#include <array>
#include <cmath>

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

ColumnProfile profile_of(std::span<const Row> rows, std::size_t index) {
  ColumnProfile column;
  std::array<std::size_t, 4> kinds{};
  std::optional<double> previous;
  for (const Row& row : rows) {
    column.blank = column.blank && (row.cells.size() <= index || row.cells[index].empty());
    if (row.cells.size() <= index || row.cells[index].empty() || is_missing_value(row.cells[index])) continue;
    const std::string& cell = row.cells[index];
    const Kind kind = kind_of(cell);
    ++column.filled;
    ++kinds[static_cast<std::size_t>(kind)];
    column.values.insert(kind == Kind::whole ? plain_spelling(cell).value_or(cell) : cell);
    if (const std::optional<double> value = as_number(cell)) {
      column.sorted = column.sorted && *value >= previous.value_or(*value);
      column.least = previous ? std::min(column.least, *value) : *value;
      column.most = previous ? std::max(column.most, *value) : *value;
      previous = value;
    }
  }
  const auto [whole, decimal, date, label] = kinds;
  const auto prevails = [&](std::size_t count) { return count > 0 && 10 * count >= 9 * column.filled; };
  if (prevails(whole + decimal)) column.kind = decimal > 0 ? Kind::decimal : Kind::whole;
  if (prevails(date)) column.kind = Kind::date;
  return column;
}

}  // namespace

Kind kind_of(const std::string& cell) {
  if (const std::optional<double> value = as_number(cell)) {
    return *value == std::floor(*value) ? Kind::whole : Kind::decimal;
  }
  if (is_date(cell)) return Kind::date;
  const bool digits_and_marks = cell.find_first_not_of("0123456789,.' +-") == std::string::npos;
  return digits_and_marks && !cell.empty() && is_digit(cell.back()) ? Kind::decimal : Kind::label;
}

bool ColumnProfile::is_time() const {
  const auto within = [&](double from, double to) { return kind == Kind::whole && least >= from && most < to; };
  return kind == Kind::date || within(6e8, 2.1e9) || within(6e11, 2.1e12) || within(19'500'000, 21'000'000);
}

Profile::Profile(std::span<const Row> rows) : rows_(rows) {
  std::vector<std::size_t> lengths;
  for (const Row& row : rows) lengths.push_back(row.cells.size());
  std::sort(lengths.begin(), lengths.end());
  if (!rows.empty()) {
    width_ = lengths[(lengths.size() - 1) / 2];
    longest_ = lengths.back();
  }
  lengths_ = static_cast<std::size_t>(std::unique(lengths.begin(), lengths.end()) - lengths.begin());
  for (std::size_t i = 0; i < std::min(longest_, most_columns); ++i) columns_.push_back(profile_of(rows, i));
  columns_.emplace_back();
}

double Profile::sharing(std::size_t a, std::size_t b) const {
  const auto& others = (*this)[b].values;
  const auto& values = (*this)[a].values;
  const auto common = std::count_if(values.begin(), values.end(), [&](auto& value) { return others.contains(value); });
  return common < 3 ? 0 : static_cast<double>(common) / static_cast<double>(std::max(values.size(), others.size()));
}

bool Profile::alike(std::size_t a, std::size_t b) const {
  const ColumnProfile& one = (*this)[a];
  const ColumnProfile& other = (*this)[b];
  const auto near = [](auto x, auto y) { return x <= 2 * y && y <= 2 * x; };
  return one.kind == Kind::whole && other.kind == Kind::whole && near(one.most, other.most) &&
         near(one.distinct(), other.distinct());
}

}  // namespace mloga::io
