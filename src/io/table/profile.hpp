// What each column of some rows holds.
#pragma once

#include <cmath>
#include <unordered_set>

#include "io/table/sample.hpp"

namespace mloga::io {

enum class Kind { blank, whole, decimal, date, label };

/// A number may have decimal commas and separators of thousands. A missing value is blank.
Kind kind_of(const std::string& cell);

struct Column {
  Kind kind = Kind::blank;  ///< of nine cells in ten that are not blank; or else label
  std::unordered_set<std::string> values;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;

  bool is_numeric() const { return kind == Kind::whole || kind == Kind::decimal; }
  /// Dates, or whole numbers like the seconds or milliseconds since 1970, or like 20240301.
  bool is_time() const;
  bool may_hold_ids() const { return kind == Kind::label || (kind == Kind::whole && !is_time()); }
};

struct Profile {
  Profile() = default;
  explicit Profile(std::span<const Row> rows);

  /// A blank column if no row reaches it.
  const Column& operator[](std::size_t column) const { return columns[std::min(column, columns.size() - 1)]; }

  std::size_t width = 0;    ///< the columns that most rows reach
  std::size_t lengths = 0;  ///< how many lengths of row there are
  std::size_t longest = 0;
  std::vector<Column> columns = {{}};
};

}  // namespace mloga::io
