// What the formats with one arc a line share.
#include "graph/edge_collector.hpp"
#include "io/bytes/output_file.hpp"
#include "io/formats/formats.hpp"
#include "io/names/names.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {

EdgeCollector read_declared_edges(TextReader& text, std::uint64_t declared, std::uint64_t or_else, Direction direction,
                                  FunctionRef<void(std::string_view, EdgeBlock&)> parse_line) {
  struct Part {
    EdgeBlock block;
    std::vector<std::uint32_t> line_of_edge;
  };
  EdgeCollector edges(direction);
  text.for_each_block(
      [&](Lines& lines) {
        Part part;
        while (!lines.done()) {
          parse_line(lines.next(), part.block);
          part.line_of_edge.resize(part.block.edges.size(), static_cast<std::uint32_t>(lines.count()));
        }
        part.block.shrink_to_fit();
        return part;
      },
      [&](Part part, std::uint64_t lines_before) {
        if (part.block.edges.size() > declared - edges.count()) {
          throw text.error_at(lines_before + part.line_of_edge[declared - edges.count()],
                              fmt::format("there are more entries than the {} that the header declares", declared));
        }
        edges.add(std::move(part.block));
      });
  if (edges.count() != declared && edges.count() != or_else) {
    throw text.error(
        fmt::format("the file ends after {} entries, but the header declares {}", edges.count(), declared));
  }
  return edges;
}

void remark_on_marked_lines(const std::string& file, std::uint64_t lines, const Notify& notify) {
  if (lines == 0) return;
  tell(notify, file,
       fmt::format(
           "{} lines that look like edges start with '#', '%' or '//', and were skipped as comments; a label that "
           "starts so must be in quotes",
           lines));
}

void remark_on_weights(const std::string& file, bool has_weights, const ReadOptions& options) {
  if (has_weights == options.weighted) return;
  tell(options.notify, file,
       has_weights ? "the weights were ignored; pass --weighted to use them" : "the file has no weights, so all are 1");
}

std::uint64_t count_arc_lines(const NamedGraph& graph, bool edges_once) {
  const StoredGraph& stored = graph.graph.stored();
  if (!edges_once && (graph.weighted || stored.weights().empty())) {
    std::uint64_t lines = stored.lists().arcs();
    for (const Repeat& repeat : stored.repeats()) lines += graph.weighted ? 0 : repeat.extra;
    return lines;
  }
  const Digraph& arcs = stored.whole();
  return sum_items<std::uint64_t>(arcs.chunks(), [&](std::size_t node) {
    std::uint64_t lines = 0;
    for (ArcIndex arc = arcs.offsets[node]; arc < arcs.offsets[node + 1]; ++arc) {
      if (!edges_once || arcs.targets[arc] >= node)
        lines += graph.weighted ? 1 : static_cast<std::uint64_t>(arcs.weight(arc));
    }
    return lines;
  });
}

void write_arc_lines(OutputFile& file, const NamedGraph& graph, const ArcLines& lines) {
  const Digraph& arcs = graph.graph.storage();
  const std::span<const std::uint64_t> numbers = NameList::numbers_of(lines.names);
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
      for (auto copies = graph.weighted ? 1 : static_cast<std::uint64_t>(arcs.weight(arc)); copies > 0; --copies) {
        out += source;
        out += lines.delimiter;
        append_name(out, lines.names, target - lines.first_target, lines.delimiter);
        if (graph.weighted) append_real(out += lines.delimiter, arcs.weight(arc));
        out += lines.ending;
      }
    }
  });
}

}  // namespace mloga::io
