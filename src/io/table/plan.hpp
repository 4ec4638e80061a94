// The one decision on how to read an edge list.
#pragma once

#include <array>

#include "io/table/declarations.hpp"
#include "io/table/sample.hpp"
#include "mloga/io.hpp"

namespace mloga::io {

inline constexpr std::size_t no_column = SIZE_MAX;

/// Columns count from 0, and include any empty ones at the left.
struct Plan {
  char delimiter = white_space;
  std::uint64_t first_line = 0;    ///< of the data
  std::size_t width = 0;           ///< the cells in most rows
  std::uint64_t marked_lines = 0;  ///< comments above the data that look like it
  std::size_t margin = 0;          ///< empty columns at the left
  std::size_t source_column = 0;
  std::size_t target_column = 1;
  std::size_t weight_column = 2;             ///< what --weighted uses, or would
  std::size_t direction_column = no_column;  ///< Gephi's Type, or an arrow
  /// No row of the sample has more cells. A row with many more numbers, or with more words, contradicts the plan.
  std::size_t longest_row = no_column;
  bool weighted = false;
  bool follows_arrows = true;  ///< unless the user has stated the direction
  bool has_attributes = false;
  bool marks_are_names = false;
  bool numeric_ids = false;
  bool refuses_words = false;  ///< the ids are numbers, as far as anyone has said
  bool decimal_comma = false;
  bool keeps_cells = false;
  bool weights_are_clear = true;  ///< --weighted would raise no question, and its column holds no times
  std::optional<std::uint64_t> nodes;
  Declarations declared;

  /// The header row's names for the two ends, and its line; 0 if there is none.
  std::array<std::string, 2> header;
  std::uint64_t header_line = 0;
  /// The first row holds counts, and is no edge, if it turns out that one of these is the number of rows.
  std::vector<std::uint64_t> rows_if_counted;
  /// What to ask if it turns out that each source has one target, and if a source is a target too. Or nothing.
  std::string if_source_tells_target;
  std::string if_ends_overlap;
  std::vector<Remark> remarks;
  std::vector<std::string> headings;  ///< as in NamedGraph

  /// Whether its cells are kept beside the ends and the weight. An arrow between the ends is part of them.
  bool is_further(std::size_t column) const {
    return column >= margin && column != source_column && column != target_column &&
           !(weighted && column == weight_column) && !(column == direction_column && column + 1 == target_column);
  }
};

/// Throws an Error that names a flag where a wrong reading would give another graph. The lines above the data are left
/// for the caller to take.
Plan plan_for(TextReader& text, const ReadOptions& options);

/// Whether a comment would pass for a row of the data, but for its mark.
bool looks_like_edge(std::string_view comment, const Plan& plan);

/// The names of a column of arrows.
inline constexpr std::string_view direction_words = "type edgetype direction";

enum class Arrow { forward, backward, both };

/// What a cell such as "->", "--" or "Undirected" says.
std::optional<Arrow> as_arrow(std::string_view cell);

}  // namespace mloga::io
