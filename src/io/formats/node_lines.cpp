#include "io/formats/node_lines.hpp"

#include "io/bytes/fault.hpp"
#include "io/bytes/output_file.hpp"
#include "io/table/declarations.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {

void write_node_lines(OutputFile& file, const NamedGraph& graph) {
  const Array<std::uint8_t> is_isolated = isolated_nodes(graph.graph.stored().lists());
  const std::span<const double> volumes = graph.graph.volumes();
  file.write_chunks(is_isolated.size(), [&](Range nodes, std::string& out) {
    for (auto node = static_cast<Node>(nodes.begin); node < nodes.end; ++node) {
      const bool has_note = !graph.notes.empty() && !graph.notes[node].empty();
      if (is_isolated[node] == 0 && volumes.empty() && !has_note) continue;
      out += node_line_mark;
      if (!graph.names.sides().empty()) out += node < first_side(graph.names) ? '1' : '2';
      append_name(out += '\t', graph.names, node);
      if (!volumes.empty() || has_note) out += '\t';
      if (!volumes.empty()) append_real(out, volumes[node]);
      if (has_note) append_cell(out += '\t', graph.notes[node]);
      out += '\n';
    }
  });
}

void NodeLines::add(std::string_view line) {
  CellSplitter splitter;
  std::vector<std::string_view> cells = splitter.split(line, '\t');
  cells.resize(5);
  if (cells[2].empty()) throw Fault("the id is missing from {}", shown(line));
  lines_.push_back({cells[1] == "2" ? 1U : 0U, std::string(cells[2]), cells[3].empty() ? 0 : parse_volume(cells[3]),
                    std::string(cells[4])});
}

EdgeBlock NodeLines::tokens(NameTable& table) const {
  EdgeBlock loops{Array<Edge>(lines_.size()), {}};
  std::vector<NameTable::Request> requests;
  for (std::size_t i = 0; i < lines_.size(); ++i) {
    Node& token = loops.edges[i].source = small_number(lines_[i].id);
    if (token == no_node) requests.push_back({lines_[i].id, &token});
  }
  table.enter(requests);
  for (Edge& loop : loops.edges) loop.target = loop.source;
  return loops;
}

std::vector<NodeOfSide> NodeLines::sides(const EdgeBlock& numbered) const {
  std::vector<NodeOfSide> nodes(lines_.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i] = {numbered.edges[i].source, lines_[i].side};
  return nodes;
}

void NodeLines::describe(NamedGraph& graph) const {
  std::vector<double> volumes;
  for (const Line& line : lines_) {
    const Node node = find_node(graph.names, line.id, "graph", line.side);
    if (line.volume > 0) {
      volumes.resize(graph.names.size(), 1);
      volumes[node] = line.volume;
    }
    if (!line.note.empty()) {
      graph.notes.resize(graph.names.size());
      graph.notes[node] = line.note;
    }
  }
  if (!volumes.empty()) graph.graph = graph.graph.with_volumes(std::move(volumes));
}

}  // namespace mloga::io
