#include "io/rows/row_collector.hpp"

namespace mloga::io {
namespace {

/// Undoes the merging of repeats. Rows that had no cells had no weights, so these are counts.
void spell_out_repeats(EdgeBlock& block) {
  for (std::size_t i = 0; i < block.weights.size(); ++i) {
    const Edge edge = block.edges[i];
    block.edges.insert(block.edges.end(), static_cast<std::size_t>(block.weights[i]) - 1, edge);
  }
  block.weights = {};
}

}  // namespace

void RowCollector::add(RowBlock block) {
  count_ += block.edges.size();
  if (cells_.empty()) {
    if (!has_columns_ && !block.cells.has_text()) return plain_.add(std::move(block));
    std::ranges::for_each(ends(), spell_out_repeats);
    cells_.resize(edges_.size());
  }
  cells_.push_back(std::move(block.cells));
  edges_.push_back(std::move(block));
}

std::vector<EdgeBlock>& RowCollector::ends() {
  if (edges_.empty()) edges_ = plain_.take();
  return edges_;
}

void RowCollector::build(NamedGraph& graph, std::size_t nodes, Direction direction, bool is_half) {
  std::optional<Table> table;
  if (!cells_.empty()) table = sorted_table(nodes, edges_, std::move(cells_), direction);
  graph.graph = build_graph(nodes, std::move(ends()), direction);
  if (!table) {
    graph.table = nullptr;
    graph.headings.resize(std::min<std::size_t>(graph.headings.size(), 2));
    return;
  }
  table->is_half = is_half;
  table->width = std::max(table->width + 2, graph.headings.size()) - 2;
  table->weight_column = graph.table ? graph.table->weight_column : 0;
  table->fingerprint = fingerprint_of(graph.graph.stored().lists());
  graph.table = std::make_shared<const Table>(std::move(*table));
}

}  // namespace mloga::io
