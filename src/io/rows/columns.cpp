#include "mloga/columns.hpp"

#include "io/bytes/fault.hpp"
#include "io/rows/listings.hpp"
#include "io/rows/rearrange.hpp"
#include "io/rows/row_collector.hpp"

namespace mloga {
namespace {

io::RowBlock block_of(Range rows, const NamedGraph& graph, std::span<const Edge> ends,
                      std::span<const CellWriter> columns) {
  io::RowBlock block;
  std::string cells;
  for (std::size_t row = rows.begin; row < rows.end; ++row, cells.clear()) {
    const Node highest = std::max(ends[row].source, ends[row].target);
    if (highest >= graph.names.size()) {
      throw io::Fault("edge {} names node {}, but there are {} nodes", row, highest, graph.names.size());
    }
    for (const CellWriter& column : columns) io::append_cell_of(column, row, cells);
    block.edges.push_back(ends[row]);
    block.add_cells(cells);
  }
  block.shrink_with_cells();
  return block;
}

}  // namespace

void for_each_row(const NamedGraph& graph, const RowVisitor& visit) {
  const NamedGraph whole = io::with_table(graph);
  if (!whole.table) {
    const Digraph& arcs = graph.graph.storage();
    const bool edges_once = io::has_undirected_rows(graph);
    const Listings listings(arcs);
    return listings.for_each({0, listings.size()}, [&](Node source, ArcIndex arc) {
      if (!edges_once || arcs.targets[arc] >= source) visit({source, arcs.targets[arc]}, {});
    });
  }
  std::vector<std::string_view> split(whole.table->width);
  for (std::size_t block = 0; block < whole.table->blocks.size(); ++block) {
    for (auto [ends, cells] : whole.table->rows_of(block, graph.graph.stored().lists()))
      visit(ends, io::split_cells(cells, split));
  }
}

NamedGraph from_rows(NamedGraph described, std::span<const Edge> ends, std::span<const CellWriter> columns,
                     const Execution& execution) {
  described.table = nullptr;
  try {
    execute(execution, [&] {
      auto blocks = map_chunks(Chunks(ends.size(), 2 * Chunks::default_grain, SIZE_MAX),
                               [&](Range rows) { return block_of(rows, described, ends, columns); });
      io::RowCollector rows(described.direction, !columns.empty());
      for (io::RowBlock& block : blocks) rows.add(std::move(block));
      rows.build(described, described.names.size(), described.direction);
      if (described.weighted && described.table) described = io::weighed_by(std::move(described), 0);
    });
  } catch (const io::Fault& fault) {
    throw std::invalid_argument(fault.what());
  }
  return described;
}

NamedGraph without_columns(NamedGraph graph, const Execution& execution) {
  execute(execution, [&] {
    graph = io::with_table(std::move(graph));
    if (std::exchange(graph.weighted, false)) graph = io::with_direction(graph, graph.table->direction);
  });
  graph.table = nullptr;
  graph.notes.clear();
  graph.headings.resize(std::min<std::size_t>(graph.headings.size(), 2));
  return graph;
}

}  // namespace mloga
