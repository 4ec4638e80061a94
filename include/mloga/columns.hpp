// The further columns of an edge list, such as times, signs and labels. Cells are text, and stay as they were written.
#pragma once

#include "mloga/io.hpp"

namespace mloga {

/// Takes a row's ends, and a cell for each further column.
using RowVisitor = std::function<void(Edge ends, std::span<const std::string_view> cells)>;

/// Calls `visit` for each row, repeats included, in the order of the arcs and on this thread.
void for_each_row(const NamedGraph& graph, const RowVisitor& visit);

/// Appends the cell of a row to `text`. Any number of threads may call it at once.
using CellWriter = std::function<void(std::size_t row, std::string& text)>;

/// Makes the graph of these rows. `described` has all else: the names, the headings, the direction, and whether the
/// first column weighs the arcs. Throws std::invalid_argument for a node out of range, a zero byte in a cell, or a
/// weight that is no number.
NamedGraph from_rows(NamedGraph described, std::span<const Edge> ends, std::span<const CellWriter> columns,
                     const Execution& execution = {});

/// One column of some rows.
struct BatchColumn {
  static constexpr std::uint64_t no_number = ~std::uint64_t{0};

  CellWriter write;
  /// May be set if the cells are whole numbers, which makes ids quicker. It may return `no_number` for any row.
  std::function<std::uint64_t(std::size_t row)> number = {};
};

struct Batch {
  std::size_t first_row;
  std::size_t rows;
  std::vector<BatchColumn> columns;  ///< one for each heading
};

/// Reads a table as read_graph() would read it from a CSV file. Throws std::invalid_argument, also if it is not clear
/// which columns are the ends.
NamedGraph from_columns(const std::vector<std::string>& headings, std::span<const Batch> batches,
                        const ReadOptions& options = {});

/// The same rows, with only their ends.
NamedGraph without_columns(NamedGraph graph, const Execution& execution = {});

}  // namespace mloga
