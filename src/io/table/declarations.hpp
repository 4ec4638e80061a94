// What the comments above an edge list say about it.
#pragma once

#include <optional>
#include <string_view>

#include "mloga/graph.hpp"

namespace mloga::io {

/// These open the edge lists that mloga writes, after "# Directed" or "# Undirected". With the second, no row is a
/// header and the counts bind. Files with only the first come from version 0.1.
inline constexpr std::string_view own_title = " graph: one arc a line";
inline constexpr std::string_view own_mark = ", written by mloga";

struct Declarations {
  std::optional<Direction> direction;
  bool konect = false;     ///< the columns are source, target, weight and time
  bool bipartite = false;  ///< KONECT's "% bip": each column numbers its nodes from 1
  bool two_sided = false;  ///< mloga wrote it from a graph that was read with --bipartite
  bool own = false;        ///< mloga wrote it, so the columns and the ids are beyond doubt
  bool binding = false;
  std::optional<std::uint64_t> nodes;
  std::optional<std::uint64_t> edges;
};

void read_comment(std::string_view line, Declarations& declared);

}  // namespace mloga::io
