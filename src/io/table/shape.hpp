// Tables whose rows are not edges.
#pragma once

#include "io/table/profile.hpp"

namespace mloga::io {

/// What the rows look like instead, and what to do about it; or nothing if each may be an edge.
std::optional<std::string> other_shape(std::span<const Row> rows, const Profile& profile, const Dialect& dialect,
                                       std::size_t named_columns);

}  // namespace mloga::io
