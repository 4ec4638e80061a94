// Telling a title or a header row from the first edge, and what a header's names mean.
#pragma once

#include <array>

#include "io/table/sample.hpp"
#include "mloga/io.hpp"

namespace mloga::io {

/// The rows of a sample that lie above the data.
struct Top {
  std::size_t rows = 0;
  const Row* header = nullptr;
  std::vector<Remark> remarks;
};

/// Where the rows could be read either way it remarks on it, or throws a Question if either reading could do harm.
Top find_top(const Sample& sample, const ReadOptions& options);

/// The source's and the target's columns, if the cells name them as edge lists do.
std::optional<std::array<std::size_t, 2>> named_ends(const Cells& header);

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

}  // namespace mloga::io
