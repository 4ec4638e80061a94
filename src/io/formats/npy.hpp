// NumPy's .npy files: a header in Python's syntax, and then the bytes of the array.
#pragma once

#include <vector>

#include "io/bytes/fault.hpp"
#include "io/bytes/source.hpp"

namespace mloga::io {

bool is_npy(std::string_view head);

/// A type of whole numbers.
struct NpyInteger {
  std::size_t bytes;
  bool is_signed;
  bool is_big_endian;

  /// Both throw a Fault, for a negative number and for one that does not fit.
  std::uint64_t get(const char* from) const;
  void put(std::uint64_t value, char* to) const;
};

struct NpyHeader {
  std::string bytes;  ///< all of it, as the file has it
  std::string type;   ///< such as '<i8' in its quotes, or a list of fields
  bool is_column_major = false;
  std::vector<std::uint64_t> shape;

  std::uint64_t items() const;
  std::string shape_text() const;
  /// These throw a Fault for a type that is not made of plain bytes, and for one that is no integer.
  std::size_t item_bytes() const;
  NpyInteger integer() const;
};

/// Throws a Fault if there is none.
NpyHeader read_npy_header(Source& source);
/// Throws a Fault if the array ends before `buffer` is full.
void read_npy_data(Source& source, std::span<char> buffer);
/// Throws a Fault if anything follows the array.
void expect_npy_end(Source& source);

/// The header and the items of an array of 64-bit integers.
std::string npy_header(std::span<const std::uint64_t> shape);
void append_int64(std::string& out, std::uint64_t value);

/// An array of edges, of shape (m, 2) or (2, m).
struct EdgeArray {
  /// Throws a Fault for any other.
  explicit EdgeArray(const NpyHeader& header);

  NpyInteger type;
  bool is_edge_index;       ///< the shape is (2, m)
  bool sources_come_first;  ///< in the file, before all the targets
  std::uint64_t edges;

  /// 0 if the file's item is a source, and 1 if it is a target.
  std::size_t end_of(std::uint64_t item) const { return sources_come_first ? item / edges : item % 2; }
  std::uint64_t edge_of(std::uint64_t item) const { return sources_come_first ? item % edges : item / 2; }
};

}  // namespace mloga::io
