// The first rows of a table, cut into cells.
#pragma once

#include <span>
#include <string>

#include "io/text/cells.hpp"
#include "io/text/text_reader.hpp"

namespace mloga::io {

using Cells = std::vector<std::string>;

struct Row {
  std::uint64_t line;
  std::string text;
  Cells cells = {};        ///< at least one, unless the row is a comment
  bool set_apart = false;  ///< by a blank line or a comment after it
};

/// How the lines are written.
struct Dialect {
  char delimiter = white_space;
  bool has_attributes = false;   ///< rows end in NetworkX's {'weight': 2}
  bool marks_are_names = false;  ///< "#tag" starts a row, not a comment

  bool is_comment(std::string_view line) const;
  /// Where the attributes start, or else the row's end.
  std::size_t end_of_cells(std::string_view row) const;
  std::span<const std::string_view> split(std::string_view row, CellSplitter& splitter) const;
};

struct Sample {
  Dialect dialect;
  std::vector<Row> rows;
  std::vector<Row> comments;
  bool complete = false;  ///< the file has no more rows
};

/// Takes nothing off the text but whole blocks of comments.
Sample take_sample(TextReader& text);

/// Whether a comment's mark runs straight into a word, as in "#tag".
bool may_be_marked_name(std::string_view text);

/// Whether the text starts with a character escaped as in a URL, such as the "%C3%89" of "Émile".
bool is_escaped_name(std::string_view text);

}  // namespace mloga::io
