// How an edge list is to be read, going by its first rows; and whether the whole file then bore that out.
#pragma once

#include "io/table/census.hpp"
#include "io/table/declarations.hpp"
#include "mloga/io.hpp"

namespace mloga::io {

inline constexpr std::size_t no_column = SIZE_MAX;

struct Plan {
  Dialect dialect;
  Declarations declared;
  std::vector<Row> top;          ///< titles and the header
  std::uint64_t first_line = 0;  ///< of the data
  Profile profile;               ///< of the first rows of data
  Cells names;                   ///< the header's, by column; none if it does not line up with them

  Ends ends{0, 1};
  std::size_t weight_column = 2;             ///< what --weighted uses, or would
  std::size_t direction_column = no_column;  ///< Gephi's Type, or an arrow
  bool weighted = false;
  bool weights_are_clear = false;  ///< --weighted would raise no question, and its column holds no times
  bool decimal_comma = false;
  bool numeric_ids = false;
  bool is_guessed = false;    ///< nobody has said that each row is an edge, so a row unlike the rest contradicts that
  bool takes_census = false;  ///< nor which columns are the ends, and others could be

  /// The ends of the first row, if it may be a header after all.
  Cells doubtful_row;
  /// The first row holds counts, and is no edge, if it turns out that one of these is the number of rows below it.
  std::vector<std::uint64_t> rows_if_counted;
  std::uint64_t marked_lines = 0;     ///< comments above the data that look like it
  std::vector<std::string> headings;  ///< as in NamedGraph

  /// Whether its cells are kept beside the ends and the weight. An arrow between the ends is part of them.
  bool is_further(std::size_t column) const {
    const bool is_margin = column < std::min(ends[0], ends[1]) && names.empty() && profile[column].values.empty();
    return !is_margin && column != ends[0] && column != ends[1] && !(weighted && column == weight_column) &&
           !(column == direction_column && column + 1 == ends[1]);
  }

  /// What --columns calls a column.
  std::string flag_for(std::size_t column) const;
  /// Whether a comment would pass for a row of the data, but for its mark.
  bool looks_like_edge(std::string_view comment) const;
};

/// Throws an Error that names a flag where a wrong reading would give another graph. The lines above the data are left
/// for the caller to take.
Plan plan_for(TextReader& text, const ReadOptions& options);

/// What the rows showed.
struct Evidence {
  std::uint64_t rows = 0;
  std::uint64_t undirected_rows = 0;
  std::uint64_t marked_lines = 0;
  std::uint64_t rows_of_several_lines = 0;
  Census census;

  void operator+=(const Evidence& other);
};

/// Once all the text has been read: throws such an Error unless the file is whole, and fits the plan.
void check_plan(const TextReader& text, const Plan& plan, const Evidence& seen, const Notify& notify);

}  // namespace mloga::io
