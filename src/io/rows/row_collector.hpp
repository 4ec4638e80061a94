// From the rows that a reader parses to a graph and its table.
#pragma once

#include "graph/edge_collector.hpp"
#include "io/bytes/fault.hpp"
#include "io/rows/table.hpp"
#include "mloga/columns.hpp"

namespace mloga::io {

/// Appends a caller's cell to those of its row.
inline void append_cell_of(const CellWriter& write, std::size_t row, std::string& cells) {
  const std::size_t start = cells.size();
  write(row, cells);
  if (cells.find(cell_break, start) != std::string::npos) throw Fault("a cell holds a zero byte");
  cells += cell_break;
}

struct RowBlock : EdgeBlock {
  Records cells;  ///< of the first edges; the others have none

  /// Those of the last edge.
  void add_cells(std::string_view text) {
    if (text.empty()) return;
    while (cells.count() + 1 < edges.size()) cells.add({});
    cells.add({text});
  }

  void shrink_with_cells() {
    shrink_to_fit();
    cells.shrink_to_fit();
  }
};

/// Until a row has cells, this is an EdgeCollector, and takes no more memory.
class RowCollector {
 public:
  /// With `has_columns`, there is a table even if all its cells are empty.
  explicit RowCollector(Direction direction, bool has_columns = false) : plain_(direction), has_columns_(has_columns) {}

  void add(RowBlock block);
  std::uint64_t count() const { return count_; }

  /// The rows' ends, for the caller to rename. Nothing may be added after this.
  std::vector<EdgeBlock>& ends();
  /// Sets the graph and the table, which has a column for each heading at least. Empties this.
  void build(NamedGraph& graph, std::size_t nodes, Direction direction, bool is_half = false);

 private:
  EdgeCollector plain_;
  bool has_columns_;
  std::vector<EdgeBlock> edges_;
  std::vector<Records> cells_;  ///< one for each of those blocks, or none
  std::uint64_t count_ = 0;
};

}  // namespace mloga::io
