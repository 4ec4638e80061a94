// Reasons to doubt that a table is an edge list, or that its first two columns are the ends.
#pragma once

#include <array>

#include "io/table/profile.hpp"

namespace mloga::io {

enum class Shape {
  edges,
  adjacency_lists,
  dense_matrix,
  two_long_rows,
  split_names,  ///< the delimiter also stands inside the names
};

Shape shape_of(const Profile& profile, const Sample& sample);

/// As in "(2,6)".
bool has_brackets_around_rows(const Profile& profile);

/// It holds labels or whole numbers, which are neither times nor a small scale.
bool could_be_an_end(const ColumnProfile& column);

/// The length of a table at the top that lists each node once, and is set apart from the edges below; or 0.
std::size_t rows_of_node_table(const Profile& profile, const Sample& sample);

/// Two columns that look more like the ends of edges than `first` and the next do.
std::optional<std::array<std::size_t, 2>> better_ends(const Profile& profile, std::size_t first);

}  // namespace mloga::io
