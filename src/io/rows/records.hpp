// The cells of rows beside their two ends, as the text that they came in.
#pragma once

#include <string>
#include <string_view>

#include "runtime/base/leb128.hpp"
#include "runtime/memory/array.hpp"

namespace mloga::io {

/// Stands between the cells of a row. No text file holds it.
inline constexpr char cell_break = '\0';

/// Takes the first cell off a row's cells. Past the last, they are empty.
inline std::string_view next_cell(std::string_view& cells) {
  const std::string_view cell = cells.substr(0, cells.find(cell_break));
  cells.remove_prefix(std::min(cell.size() + 1, cells.size()));
  return cell;
}

inline std::string_view cell_at(std::string_view cells, std::size_t column) {
  for (; column > 0 && !cells.empty(); --column) next_cell(cells);
  return next_cell(cells);
}

inline std::span<std::string_view> split_cells(std::string_view cells, std::span<std::string_view> columns) {
  for (std::string_view& cell : columns) cell = next_cell(cells);
  return columns;
}

struct Record {
  std::string_view cells;
  bool repeats_arc = false;  ///< that of the record before
  bool is_flipped = false;   ///< an undirected edge that was listed from its higher end
};

/// Records end to end, for about a byte each beside their text.
class Records {
 public:
  /// Empty cells at the end are not stored.
  void add(Record record) {
    record.cells = record.cells.substr(0, record.cells.find_last_not_of(cell_break) + 1);
    put_leb128(bytes_, 4 * record.cells.size() + (record.repeats_arc ? 2 : 0) + (record.is_flipped ? 1 : 0));
    const std::size_t start = bytes_.size();
    bytes_.resize(start + record.cells.size());
    record.cells.copy(bytes_.data() + start, record.cells.size());
    ++count_;
  }

  std::size_t count() const { return count_; }
  bool has_text() const { return bytes_.size() > count_; }
  void shrink_to_fit() { bytes_ = Array<char>(bytes_); }

  /// Gives the records in turn, and empty ones after the last.
  class Reader {
   public:
    explicit Reader(const Records& records) : next_(records.bytes_.data()), end_(next_ + records.bytes_.size()) {}

    Record operator()() {
      if (next_ == end_) return {};
      const std::uint64_t head = take_leb128([&] { return *next_++; });
      return {{std::exchange(next_, next_ + head / 4), head / 4}, (head & 2) != 0, (head & 1) != 0};
    }

   private:
    const char* next_;
    const char* end_;
  };

 private:
  Array<char> bytes_;
  std::size_t count_ = 0;
};

}  // namespace mloga::io
