// The one rule for telling a header from the first row of data.
#pragma once

#include "io/table/profile.hpp"

namespace mloga::io {

/// Whether the row has a word above a column of numbers or dates.
bool has_word_above_values(const Cells& row, const Profile& below);

/// The lines of a table that lie above its data.
struct Top {
  std::size_t rows = 0;
  const Row* header = nullptr;
  /// The first row of data could as well be a header. Only the rest of the file can tell.
  bool is_doubtful = false;
};

/// A header is the row that the user says there is, or one that names its columns as the user or as edge lists do, or
/// one with a word above values. Titles may stand above it. Throws an Error that names the flag if it cannot tell.
Top find_top(const TextReader& text, const Sample& sample, const ReadOptions& options);

}  // namespace mloga::io
