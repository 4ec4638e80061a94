// What the comments above an edge list say about it.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "io/text/text_reader.hpp"

namespace mloga::io {

/// These open the edge lists that mloga writes, after "# Directed" or "# Undirected". With the second, no row is a
/// header and the counts bind. Files with only the first come from version 0.1.
inline constexpr std::string_view own_title = " graph: one arc a line";
inline constexpr std::string_view own_mark = ", written by mloga";

/// Opens the comments at their end, each on a node that has no edge, or a volume or a note.
inline constexpr std::string_view node_line_mark = "# Node\t";
/// End the first two headings of a CSV file whose columns each have ids of their own.
inline constexpr std::array<std::string_view, 2> side_marks{" (side 1)", " (side 2)"};

struct Declarations {
  std::optional<Direction> direction;
  bool konect = false;     ///< the columns are source, target, weight and time
  bool two_sided = false;  ///< each column has ids of its own, as under KONECT's "% bip"
  bool own = false;        ///< mloga wrote it, so the columns and the ids are beyond doubt
  bool binding = false;
  std::optional<std::uint64_t> nodes;
  std::optional<std::uint64_t> edges;
};

void read_comment(std::string_view line, Declarations& declared);

/// Throws an Error if mloga wrote the text, which has all been read, with more than these rows.
void check_is_whole(const TextReader& text, const Declarations& declared, std::uint64_t rows);

/// Tells of lines that were skipped as comments, though they look like the data around them.
void remark_on_marked_lines(const std::string& file, std::uint64_t lines, const Notify& notify);

}  // namespace mloga::io
