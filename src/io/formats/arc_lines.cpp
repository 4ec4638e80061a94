// What the formats with one arc a line share.
#include "io/bytes/output_file.hpp"
#include "io/formats/formats.hpp"
#include "io/names/names.hpp"
#include "io/rows/listings.hpp"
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
  const std::optional<std::uint64_t> first = lines.names.consecutive_from();
  const Listings listings(arcs);
  const auto format = [&](Range range, std::string& out) {
    std::string line;  // it keeps its start while the source does, and has room for any number after that
    std::size_t start = 0;
    Node started = no_node;
    listings.for_each(range, [&](Node source, ArcIndex arc) {
      if (!numbers.empty() && arc + 16 < arcs.arcs()) prefetch(&numbers[arcs.targets[arc + 16] - lines.first_target]);
      if ((lines.arcs == Arcs::upper && arcs.targets[arc] < source) ||
          (lines.arcs == Arcs::lower && arcs.targets[arc] > source))
        return;
      if (std::exchange(started, source) != source) {
        append_name(line.erase(), lines.names, source, lines.delimiter);
        start = (line += lines.delimiter).size();
        line.resize(start + most_digits + lines.ending.size());
      }
      const Node target = arcs.targets[arc] - lines.first_target;
      char* end = &line[start];
      if (first || !numbers.empty()) {
        end = put_number(end, first ? *first + target : numbers[target]);
        for (const char c : lines.ending) *end++ = c;
        out.append(line.data(), static_cast<std::size_t>(end - line.data()));
      } else {
        append_name(out.append(line, 0, start), lines.names, target, lines.delimiter);
        out += lines.ending;
      }
    });
  };
  file.write_chunks(listings.size(), format, 1 + OutputFile::bytes_per_chunk / (8 + longest_label(lines.names)));
}

}  // namespace mloga::io
