#include "io/rows/rearrange.hpp"

#include <cmath>

#include "io/rows/row_collector.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

std::vector<double> volumes_of(const Graph& graph) { return {graph.volumes().begin(), graph.volumes().end()}; }

template <class T>
std::vector<T> moved_to(std::span<const Node> position, std::vector<T> values) {
  std::vector<T> moved(values.size());
  for_each_item(Chunks(values.size()), [&](std::size_t node) { moved[position[node]] = std::move(values[node]); });
  return moved;
}

void set_volumes(Graph& graph, std::vector<double> volumes) {
  if (!volumes.empty()) graph = graph.with_volumes(std::move(volumes));
}

}  // namespace

void rearrange(NamedGraph& graph, std::size_t nodes, Direction direction, FunctionRef<Edge(Edge)> rename) {
  const Table& table = *graph.table;
  const bool mirrors = table.direction == Direction::undirected && direction == Direction::directed;
  const bool is_complex = graph.headings == complex_headings();
  std::vector<RowBlock> blocks(table.blocks.size());
  run_tasks(blocks.size(), [&](std::size_t b) {
    const auto add = [&, &block = blocks[b]](Edge ends, std::string_view cells) {
      block.edges.push_back(rename(ends));
      block.add_cells(cells);
      if (graph.weighted)
        block.weights.push_back(is_complex
                                    ? std::hypot(parse_weight(cell_at(cells, 0)), parse_weight(cell_at(cells, 1)))
                                    : parse_weight(cell_at(cells, table.weight_column)));
    };
    for (const auto& [ends, cells] : table.rows_of(b, graph.graph.stored().lists())) {
      add(ends, cells);
      if (mirrors && ends.source != ends.target) add({ends.target, ends.source}, cells);
    }
    blocks[b].shrink_with_cells();
  });
  RowCollector rows(direction, true);
  for (RowBlock& block : blocks) rows.add(std::move(block));
  rows.build(graph, nodes, direction, table.is_half);
}

NamedGraph renumbered(NamedGraph graph, std::span<const Node> position) {
  std::vector<double> volumes = moved_to(position, volumes_of(graph.graph));
  graph.notes = moved_to(position, std::move(graph.notes));
  if (graph.table) {
    rearrange(graph, position.size(), graph.table->direction, [&](Edge ends) {
      return Edge{position[ends.source], position[ends.target]};
    });
  } else {
    graph.graph = Graph(mloga::renumbered(graph.graph.storage(), position));
  }
  set_volumes(graph.graph, std::move(volumes));
  return graph;
}

NamedGraph with_direction(NamedGraph graph, Direction direction) {
  std::vector<double> volumes = volumes_of(graph.graph);
  rearrange(graph, graph.graph.nodes(), direction, std::identity());
  set_volumes(graph.graph, std::move(volumes));
  return graph;
}

NamedGraph weighed_by(NamedGraph graph, std::size_t column) {
  const auto table = std::make_shared<Table>(*graph.table);
  table->weight_column = column;
  graph.table = table;
  graph.weighted = true;
  return with_direction(std::move(graph), table->direction);
}

NamedGraph with_table(NamedGraph graph) {
  if (graph.table || !graph.weighted) return graph;
  const Digraph& arcs = graph.graph.storage();
  const Direction direction = has_undirected_rows(graph) ? Direction::undirected : Direction::directed;
  Table table{.direction = direction, .is_half = true, .width = 1, .fingerprint = fingerprint_of(arcs)};
  table.blocks = map_chunks(Chunks(arcs.offsets, std::size_t{1} << 18, SIZE_MAX), [&](Range sources) {
    Table::Block block{sources, {}};
    std::string text;
    for_each_arc(arcs, sources, [&](Node source, ArcIndex arc) {
      if (direction == Direction::undirected && arcs.targets[arc] < source) return;
      text.clear();
      append_real(text, arcs.weight(arc));
      block.records.add({text});
    });
    return block;
  });
  graph.table = std::make_shared<const Table>(std::move(table));
  return graph;
}

bool has_undirected_rows(const NamedGraph& graph) {
  if (graph.table) return graph.table->direction == Direction::undirected;
  const StoredGraph& stored = graph.graph.stored();
  return graph.direction == Direction::undirected && is_symmetric(stored.lists(), stored.weights());
}

}  // namespace mloga::io
