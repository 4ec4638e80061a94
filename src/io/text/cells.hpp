// The parts of a line: words, cells and numbers.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mloga::io {

constexpr bool is_space(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == '\v' || c == '\x1a'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Without white space, no-break spaces or byte-order marks at either end.
inline std::string_view trimmed(std::string_view text) {
  const auto is_visible = [](char c) { return c > ' ' && c <= '~'; };
  while (!text.empty() && !(is_visible(text.front()) && is_visible(text.back()))) {
    const std::size_t before = text.size();
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    for (const std::string_view invisible : {"\xc2\xa0", "\xef\xbb\xbf"}) {
      if (text.starts_with(invisible)) text.remove_prefix(invisible.size());
      if (text.ends_with(invisible)) text.remove_suffix(invisible.size());
    }
    if (text.size() == before) break;
  }
  return text;
}
/// A cell without its padding. No-break spaces and byte-order marks pad a number, but are part of a label.
std::string_view trimmed_cell(std::string_view text);
std::string lower_case(std::string_view text);

/// Takes the first word off `text`; empty if there is none.
inline std::string_view next_word(std::string_view& text) {
  std::size_t begin = 0;
  while (begin < text.size() && is_space(text[begin])) ++begin;
  std::size_t end = begin;
  while (end < text.size() && !is_space(text[end])) ++end;
  const std::string_view word = text.substr(begin, end - begin);
  text.remove_prefix(end);
  return word;
}

std::vector<std::string_view> words_of(std::string_view text);

/// Digits only.
std::optional<std::uint64_t> as_count(std::string_view text);
/// A decimal number, with or without a sign or an exponent. Not "nan" or "inf", which are good names for nodes.
std::optional<double> as_number(std::string_view text);

/// The plain spelling of a whole number: "7" for "7.0", and "200000" for "2e+05". "007" is not a number.
std::optional<std::string> plain_spelling(std::string_view text);
/// "NA", "nan", "NULL" and the like, which programs write for a value that they lack.
bool is_missing_value(std::string_view text);
/// Whether `word` is among the space-separated `words`.
bool is_one_of(std::string_view word, std::string_view words);
/// Whether the text is like "1,500", with `mark` for the comma.
bool could_group_thousands(std::string_view text, char mark);

/// These throw a Fault that says what was expected.
std::uint64_t parse_count(std::string_view text, std::string_view what);
/// A node numbered from 1 to `count`, as a number from 0.
std::uint32_t parse_index(std::string_view text, std::uint64_t count, std::string_view what);
/// Finite, with a decimal point or comma. The mark that is not the file's own is refused where it could group
/// thousands.
double parse_real(std::string_view text, std::string_view what, bool comma_is_decimal = false);
/// A weight that has been accepted before, when it was known which mark the file uses.
inline double parse_weight(std::string_view text) {
  return parse_real(text, "weight", text.find(',') != std::string_view::npos);
}
double parse_volume(std::string_view text);

/// As a delimiter: any run of white space.
inline constexpr char white_space = ' ';
/// As a delimiter: "::".
inline constexpr char double_colon = ':';

/// Where the quoted cell that opens `text` ends, or npos.
std::size_t end_of_quoted(std::string_view text);

/// Splits lines as spreadsheets write them. Cells are trimmed, and may be in double quotes.
class CellSplitter {
 public:
  /// The list is valid until the next call, and its cells for as long as the line and the splitter are. Empty cells at
  /// the end are dropped. Throws a Fault for a quote that is not closed.
  const std::vector<std::string_view>& split(std::string_view line, char delimiter);

  /// Where in that line each cell was written, with its quotes.
  std::string_view as_written(std::size_t cell) const { return written_[cell]; }
  /// The cell with the spaces around it, unless it is in quotes.
  std::string_view with_padding(std::size_t cell) const { return padded_[cell]; }

 private:
  std::string_view take_quoted(std::string_view& line);
  std::string_view joined(std::string_view start, std::string_view rest);

  std::vector<std::string_view> cells_;
  std::vector<std::string_view> written_;
  std::vector<std::string_view> padded_;
  std::deque<std::string> joined_;  ///< the cells that are not one stretch of their line
};

/// Whether the line starts with '#', '%' or "//".
bool is_comment(std::string_view line);

/// Appends a cell that reads back as the same text.
void append_cell(std::string& out, std::string_view text, char delimiter = '\t');
void append_number(std::string& out, std::uint64_t value);

inline constexpr std::size_t most_digits = 20;

/// Returns the end of the digits. Needs room for `most_digits`, and may change any of it.
char* put_number(char* out, std::uint64_t value);
/// The shortest text that reads back as the same value.
void append_real(std::string& out, double value);

}  // namespace mloga::io
