// What each column of a sample holds, and which columns draw on the same names.
#pragma once

#include <unordered_set>

#include "io/table/sample.hpp"

namespace mloga::io {

enum class Kind { whole, decimal, date, label };

/// A number may have decimal commas and separators of thousands.
Kind kind_of(const std::string& cell);

struct ColumnProfile {
  Kind kind = Kind::label;  ///< of nine cells in ten; missing values are not counted
  std::size_t filled = 0;
  bool blank = true;  ///< not even a missing value is spelled out
  std::unordered_set<std::string> values;
  bool sorted = true;  ///< this and the next two are of the numbers
  double least = 0;
  double most = 0;

  std::size_t distinct() const { return values.size(); }
  bool is_numeric() const { return kind == Kind::whole || kind == Kind::decimal; }
  /// Dates, or whole numbers like the seconds or milliseconds since 1970, or like 20240301.
  bool is_time() const;
};

class Profile {
 public:
  /// `rows` must outlive the profile.
  explicit Profile(std::span<const Row> rows);

  std::span<const Row> rows() const { return rows_; }
  /// The columns that most rows reach.
  std::size_t width() const { return width_; }
  /// How many lengths of row there are.
  std::size_t lengths() const { return lengths_; }
  std::size_t longest() const { return longest_; }
  /// An empty column if no row reaches it.
  const ColumnProfile& operator[](std::size_t column) const { return columns_[std::min(column, columns_.size() - 1)]; }

  /// The values that two columns have in common, over the distinct values of the richer; 0 for less than three.
  double sharing(std::size_t a, std::size_t b) const;
  /// Whether two columns of whole numbers are about as varied and reach about as high, as two samples of a large
  /// graph's ids do even when they have nothing in common.
  bool alike(std::size_t a, std::size_t b) const;

 private:
  std::span<const Row> rows_;
  std::size_t width_ = 0;
  std::size_t lengths_ = 0;
  std::size_t longest_ = 0;
  std::vector<ColumnProfile> columns_;
};

}  // namespace mloga::io
