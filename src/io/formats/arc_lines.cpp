// What the formats with one arc a line share.
#include "io/bytes/output_file.hpp"
#include "io/formats/formats.hpp"
#include "io/names/names.hpp"
#include "io/rows/rearrange.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

void write_table_rows(OutputFile& file, const NamedGraph& graph, const ArcLines& lines) {
  const Table& table = *graph.table;
  const auto format = [&](Range blocks, std::string& out) {
    for (auto [ends, cells] : table.rows_of(blocks.begin, graph.graph.stored().lists())) {
      if (lines.arcs == Arcs::lower && ends.source < ends.target) std::swap(ends.source, ends.target);
      append_name(out, lines.names, ends.source, lines.delimiter);
      append_name(out += lines.delimiter, lines.names, ends.target - lines.first_target, lines.delimiter);
      for (std::size_t column = 0; column < table.width; ++column) {
        append_cell(out += lines.delimiter, next_cell(cells), lines.delimiter);
      }
      out += lines.ending;
    }
  };
  file.write_chunks(table.blocks.size(), format, 1);
}

}  // namespace

RowCollector read_declared_edges(TextReader& text, std::uint64_t declared, std::uint64_t or_else, Direction direction,
                                 FunctionRef<void(std::string_view, RowBlock&)> parse_line) {
  struct Part {
    RowBlock block;
    std::vector<std::uint32_t> line_of_edge;
  };
  RowCollector edges(direction);
  std::uint64_t entries = 0;
  text.for_each_block(
      [&](Lines& lines) {
        Part part;
        while (!lines.done()) {
          const std::size_t before = part.block.edges.size();
          parse_line(lines.next(), part.block);
          if (part.block.edges.size() > before) part.line_of_edge.push_back(static_cast<std::uint32_t>(lines.count()));
        }
        part.block.shrink_with_cells();
        return part;
      },
      [&](Part part, std::uint64_t lines_before) {
        if (part.line_of_edge.size() > declared - entries) {
          throw text.error_at(lines_before + part.line_of_edge[declared - entries],
                              fmt::format("there are more entries than the {} that the header declares", declared));
        }
        entries += part.line_of_edge.size();
        edges.add(std::move(part.block));
      });
  if (entries != declared && entries != or_else) {
    throw text.error(fmt::format("the file ends after {} entries, but the header declares {}", entries, declared));
  }
  return edges;
}

void remark_on_weights(const std::string& file, bool has_weights, const ReadOptions& options) {
  if (has_weights == options.weighted || (has_weights && !options.arcs_only)) return;
  tell(options.notify, file,
       has_weights ? "the weights were ignored; pass --weighted to use them" : "the file has no weights, so all are 1");
}

std::uint64_t count_arc_lines(const NamedGraph& graph, bool edges_once) {
  if (graph.table) return graph.table->rows();
  const StoredGraph& stored = graph.graph.stored();
  if (!edges_once && stored.weights().empty()) {
    std::uint64_t lines = stored.lists().arcs();
    for (const Repeat& repeat : stored.repeats()) lines += repeat.extra;
    return lines;
  }
  const Digraph& arcs = stored.whole();
  return sum_items<std::uint64_t>(arcs.chunks(), [&](std::size_t node) {
    std::uint64_t lines = 0;
    for (ArcIndex arc = arcs.offsets[node]; arc < arcs.offsets[node + 1]; ++arc) {
      if (!edges_once || arcs.targets[arc] >= node) lines += static_cast<std::uint64_t>(arcs.weight(arc));
    }
    return lines;
  });
}

NamedGraph as_lines(NamedGraph graph, bool edges_once) {
  if (edges_once || !graph.table || !has_undirected_rows(graph)) return graph;
  return with_direction(std::move(graph), Direction::directed);
}

void write_arc_lines(OutputFile& file, const NamedGraph& graph, const ArcLines& lines) {
  if (graph.table) return write_table_rows(file, graph, lines);
  const Digraph& arcs = graph.graph.storage();
  const std::span<const std::uint64_t> numbers = NameList::numbers_of(lines.names);
  const auto append_target = [&, first = lines.names.consecutive_from()](std::string& out, Node node) {
    if (first || !numbers.empty()) return append_number(out, first ? *first + node : numbers[node]);
    append_name(out, lines.names, node, lines.delimiter);
  };
  file.write_chunks(arcs.arcs(), [&](Range range, std::string& out) {
    std::string source;
    auto node = static_cast<Node>(std::upper_bound(arcs.offsets.begin(), arcs.offsets.end(), range.begin) -
                                  arcs.offsets.begin() - 1);
    for (ArcIndex arc = range.begin; arc < range.end; ++arc) {
      for (; arc == arcs.offsets[node + 1]; ++node) source.clear();
      if (!numbers.empty() && arc + 16 < range.end) prefetch(&numbers[arcs.targets[arc + 16] - lines.first_target]);
      const Node target = arcs.targets[arc];
      if ((lines.arcs == Arcs::upper && target < node) || (lines.arcs == Arcs::lower && target > node)) continue;
      if (source.empty()) append_name(source, lines.names, node, lines.delimiter);
      for (auto copies = static_cast<std::uint64_t>(arcs.weight(arc)); copies > 0; --copies) {
        out += source;
        out += lines.delimiter;
        append_target(out, target - lines.first_target);
        out += lines.ending;
      }
    }
  });
}

}  // namespace mloga::io
