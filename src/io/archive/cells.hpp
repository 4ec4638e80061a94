// One column of a block of rows. A cell is a pattern, which is its text with places for the digits, and the number that
// fills those. So times, decimals and codes such as "A-17" are all coded as numbers, and come back as the same text.
#pragma once

#include "archive/range_coder.hpp"
#include "io/rows/table.hpp"

namespace mloga::archive {

/// How a column is coded. The writer tries a few on a sample.
struct Recipe {
  /// Otherwise a cell is its own pattern.
  bool has_numbers = false;
  /// A number is coded against that of an earlier row.
  bool has_differences = false;
  /// If not 0, the rows are taken in the order of this earlier column, counted from 1.
  std::size_t key = 0;
};

/// What the ends of a block's rows say of which rows are alike.
struct Kinship {
  static constexpr std::uint32_t none = ~0U;

  struct Row {
    Node source;
    std::uint32_t arc;      ///< these three count within the block
    std::uint32_t target;   ///< the first arc that has it
    std::uint32_t reverse;  ///< the arc back, or `none`
  };

  /// Arc i has counts[i] rows.
  Kinship(std::span<const Edge> arcs, std::span<const std::uint64_t> counts);

  std::size_t arcs;
  Array<Row> rows;
};

class CellColumn {
 public:
  CellColumn() = default;
  CellColumn(std::span<const std::string_view> cells, bool has_numbers);

  /// The rows sorted by this column.
  Array<std::uint32_t> order() const;

  /// Takes the rows in this order, or with none as they stand. The patterns are appended to `text`.
  std::string encode(const Kinship& kin, std::span<const std::uint32_t> order, bool has_differences, std::string& text);
  /// Takes the patterns off the front of `text`. Throws Corrupt.
  void decode(const Kinship& kin, std::span<const std::uint32_t> order, bool has_differences, std::string_view bytes,
              std::string_view& text);

  void append_cell(std::size_t row, std::string& out) const;

 private:
  struct Pattern {
    std::string text;
    int places = 0;
  };

  template <class Coder>
  void code(Coder& coder, const Kinship& kin, std::span<const std::uint32_t> order, bool has_differences);
  void number_patterns_by_use(std::span<const std::uint32_t> order);

  std::vector<Pattern> patterns_;
  Array<std::uint32_t> pattern_of_;
  Array<std::uint64_t> numbers_;
};

}  // namespace mloga::archive
