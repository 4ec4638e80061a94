// The first rows of a table, cut into cells: all that is known when deciding how to read it.
#pragma once

#include <span>
#include <string>

#include "io/text/cells.hpp"
#include "io/text/text_reader.hpp"

namespace mloga::io {

using Cells = std::vector<std::string>;

/// It has at least one cell.
struct Row {
  std::uint64_t line;
  std::string text;
  Cells cells;
  bool set_apart = false;  ///< by a blank line after it
};

/// Something to be said about a line.
struct Remark {
  std::uint64_t line;
  std::string text;
};

/// The sample can be read in several ways. The text names the flag that settles it.
struct Question : Remark {};

struct Sample {
  char delimiter = white_space;
  std::vector<Row> rows;
  std::vector<Remark> comments;
  std::size_t width = 0;         ///< the commonest number of cells
  std::size_t margin = 0;        ///< empty columns at the left, which `rows` leave out
  bool complete = false;         ///< the file has no more rows
  bool has_attributes = false;   ///< rows end in NetworkX's {'weight': 2}, which `rows` leave out
  bool marks_are_names = false;  ///< "#tag" starts a row, not a comment
};

/// Takes nothing off the text but whole blocks of comments.
Sample take_sample(TextReader& text);

/// The delimiter that most of these rows are written with.
char choose_delimiter(std::span<const std::string_view> rows);

/// Takes a line, and the further lines of any quoted cell that holds line breaks. Such a cell must have one of
/// `delimiters`, or an end of a line, on both sides; otherwise its quote is taken to be a stray one.
std::string_view next_row(Lines& lines, std::string_view delimiters);

/// Empty cells are passed over.
bool starts_with_two_numbers(const Cells& cells);

/// Whether a comment's mark runs straight into a word, as in "#tag".
bool may_be_marked_name(std::string_view text);

/// Whether the text starts with a character escaped as in a URL, such as the "%C3%89" of "Émile".
bool is_escaped_name(std::string_view text);

/// Where NetworkX's attributes start in a row, or npos.
std::size_t start_of_attributes(std::string_view row);

}  // namespace mloga::io
