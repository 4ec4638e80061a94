// The rows of an edge list that has further columns, in the order of its graph's arcs.
#pragma once

#include "graph/builder.hpp"
#include "io/rows/records.hpp"
#include "mloga/io.hpp"

namespace mloga {
namespace io {

struct ListedRow {
  Edge ends;  ///< as they were listed
  std::string_view cells;

  bool operator==(const ListedRow&) const = default;
};

/// The arcs that leave some nodes, in order. Of an undirected edge, that from the lower end.
template <class ListOf>
std::vector<Edge> arcs_of(Range sources, Direction direction, const ListOf& list_of) {
  std::vector<Edge> arcs;
  for (auto source = static_cast<Node>(sources.begin); source < sources.end; ++source) {
    for (const Node target : list_of(source)) {
      if (direction == Direction::directed || target >= source) arcs.push_back({source, target});
    }
  }
  return arcs;
}

inline std::vector<Edge> arcs_of(Range sources, Direction direction, const Adjacency& lists) {
  return arcs_of(sources, direction, [&](Node source) { return lists.row(source); });
}

/// The records of these arcs, with their ends.
std::vector<ListedRow> rows_of(std::span<const Edge> arcs, const Records& records);

/// Tells one graph's lists from another's.
std::uint64_t fingerprint_of(const Adjacency& lists);

}  // namespace io

/// Holds no ends: the graph has those. The rows of one arc are in the order of the file.
struct Table {
  struct Block {
    Range sources;
    io::Records records;
  };

  /// Undirected if a row stands for both arcs of an edge.
  Direction direction = Direction::directed;
  /// The rows are entries of a symmetric matrix, or the like, which an edge list gives in both directions.
  bool is_half = false;
  std::size_t width = 0;
  std::size_t weight_column = 0;  ///< if the graph is weighted
  std::uint64_t fingerprint = 0;  ///< of the graph's lists
  std::vector<Block> blocks = {};

  std::uint64_t rows() const;
  std::vector<io::ListedRow> rows_of(std::size_t block, const Adjacency& lists) const {
    return io::rows_of(io::arcs_of(blocks[block].sources, direction, lists), blocks[block].records);
  }
  /// Whether test(cells) holds for every row.
  bool all_rows(FunctionRef<bool(std::string_view)> test) const;
};

namespace io {

/// Sorts the rows that have the ends of edges[b] and the cells of cells[b]. The fingerprint is left to the caller.
Table sorted_table(std::size_t nodes, std::span<const EdgeBlock> edges, std::vector<Records> cells,
                   Direction direction);

}  // namespace io
}  // namespace mloga
