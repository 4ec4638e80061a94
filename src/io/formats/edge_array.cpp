// Edges as a NumPy array of ids, which are treated as those of an edge list are.
#include <deque>

#include "io/bytes/output_file.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/npy.hpp"
#include "io/names/numbering.hpp"
#include "io/names/sides.hpp"
#include "io/text/cells.hpp"
#include "mloga/columns.hpp"

namespace mloga::io {
namespace {

constexpr std::size_t block_edges = std::size_t{1} << 16;

/// Blocks are made as the bytes come, so a header's claim costs nothing.
std::vector<EdgeBlock> read_tokens(Source& source, const EdgeArray& array, std::optional<std::uint64_t> nodes,
                                   NameTable& table) {
  std::vector<EdgeBlock> blocks;
  std::string bytes;
  for (std::uint64_t first = 0; first < 2 * array.edges; first += block_edges) {
    const std::size_t count = std::min<std::uint64_t>(block_edges, 2 * array.edges - first);
    bytes.resize(count * array.type.bytes);
    read_npy_data(source, bytes);
    std::deque<std::string> large;
    std::vector<NameTable::Request> requests;
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint64_t edge = array.edge_of(first + i);
      if (edge / block_edges == blocks.size())
        blocks.push_back({Array<Edge>(std::min<std::uint64_t>(block_edges, array.edges - edge)), {}});
      Edge& ends = blocks[edge / block_edges].edges[edge % block_edges];
      Node& token = array.end_of(first + i) == 0 ? ends.source : ends.target;
      const std::uint64_t id = array.type.get(&bytes[i * array.type.bytes]);
      token = nodes && id >= *nodes ? stated_node(std::to_string(id), *nodes) : static_cast<Node>(id);
      if (!nodes && id >= small_numbers) requests.push_back({large.emplace_back(std::to_string(id)), &token});
    }
    table.enter(requests);
  }
  expect_npy_end(source);
  return blocks;
}

/// Each node's id as a number, or nothing if some are labels.
std::optional<Array<std::uint64_t>> numeric_ids(const NodeNames& names) {
  auto ids = tabulate<std::uint64_t>(names.size(), [&](std::size_t node) {
    return names.number(static_cast<Node>(node)).value_or(UINT64_MAX);
  });
  return largest<std::uint64_t>(ids) > INT64_MAX ? std::nullopt : std::optional(std::move(ids));
}

}  // namespace

NamedGraph read_edge_array(const std::string& name, Source& source, const ReadOptions& options) {
  const EdgeArray array(read_npy_header(source));
  if (array.edges == 2) tell(options.notify, name, "the shape is (2, 2), and each row is read as an edge");
  NameTable table;
  std::vector<EdgeBlock> blocks = read_tokens(source, array, options.nodes, table);
  const NodeNames names = options.nodes ? NodeNames(*options.nodes) : number_nodes(table, blocks, Spellings::kept);
  const Direction direction = options.direction.value_or(Direction::directed);
  remark_on_weights(name, false, options);
  const NamedGraph graph{.graph = build_graph(names.size(), std::move(blocks), direction),
                         .names = names,
                         .direction = direction,
                         .was_edge_index = array.is_edge_index};
  return options.bipartite ? split_into_sides(graph, options.nodes.has_value()) : graph;
}

void write_edge_array(OutputFile& file, NamedGraph graph, bool as_edge_index, const WriteOptions& options) {
  const std::optional<Array<std::uint64_t>> ids = numeric_ids(graph.names);
  Losses losses;
  losses.add_columns(graph);
  losses.add_if(!ids, "ids that are not numbers");
  losses.add_if(!graph.names.sides().empty(), "the two sides, whose equal ids would be read as one node");
  losses.add_nodes(graph);
  losses.settle(file.name(), options);
  graph = without_columns(std::move(graph), options.execution);
  const Digraph& arcs = graph.graph.storage();
  const std::uint64_t edges = count_arc_lines(graph);
  file.write(
      npy_header(as_edge_index ? std::array<std::uint64_t, 2>{2, edges} : std::array<std::uint64_t, 2>{edges, 2}));
  const auto write_ends = [&](bool sources, bool targets) {
    const auto format = [&](Range nodes, std::string& out) {
      const auto put = [&](Node node) { append_int64(out, ids ? (*ids)[node] : node); };
      for_each_arc(arcs, nodes, [&](Node node, ArcIndex arc) {
        for (auto copies = static_cast<std::uint64_t>(arcs.weight(arc)); copies > 0; --copies) {
          if (sources) put(node);
          if (targets) put(arcs.targets[arc]);
        }
      });
    };
    file.write_chunks(arcs.nodes(), format,
                      1 + OutputFile::lines_per_chunk * arcs.nodes() / (arcs.arcs() + arcs.nodes() + 1));
  };
  write_ends(true, !as_edge_index);
  if (as_edge_index) write_ends(false, true);
}

}  // namespace mloga::io
