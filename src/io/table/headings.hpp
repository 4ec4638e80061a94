// What the words in a table mean: the names of its columns, and arrows.
#pragma once

#include <array>

#include "io/table/sample.hpp"

namespace mloga::io {

/// The source's and the target's columns.
using Ends = std::array<std::size_t, 2>;

inline constexpr std::string_view weight_words = "weight edgeweight";
inline constexpr std::string_view direction_words = "type edgetype direction";

/// The ends, if the cells name them as edge lists do.
std::optional<Ends> named_ends(const Cells& header);

/// Whether the names are like "userId" and "movieId", and not like "user_id" and "friend_id".
bool name_two_kinds(std::string_view first, std::string_view second);

/// Whether the name is like "id", "Name" or "user_id".
bool names_nodes(std::string_view name);

/// Whether it is what pandas and R call the column that counts their rows.
inline bool is_index_name(std::string_view name) { return name.empty() || name.starts_with("Unnamed: "); }

/// The first column with one of the space-separated `names`, whatever its case and punctuation.
std::optional<std::size_t> column_called(const Cells& header, std::string_view names);

/// The columns that the user means, if all of `wanted` are among the cells.
std::optional<std::vector<std::size_t>> find_columns(const Cells& header, std::span<const std::string> wanted);

enum class Arrow { forward, backward, both };

/// What a cell such as "->", "--" or "Undirected" says.
std::optional<Arrow> as_arrow(std::string_view cell);

}  // namespace mloga::io
