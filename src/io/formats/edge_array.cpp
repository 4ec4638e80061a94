// Edges as a NumPy array of ids or as raw pairs of them, which are treated as those of an edge list are.
#include <deque>

#include "io/bytes/output_file.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/npy.hpp"
#include "io/names/numbering.hpp"
#include "io/names/sides.hpp"
#include "io/rows/listings.hpp"
#include "io/text/cells.hpp"
#include "mloga/columns.hpp"

namespace mloga::io {
namespace {

constexpr std::size_t block_edges = std::size_t{1} << 16;

/// Gives ids their tokens, a batch at a time.
class IdBatch {
 public:
  explicit IdBatch(std::optional<std::uint64_t> nodes) : nodes_(nodes) {}

  void add(std::uint64_t id, Node& token) {
    token = nodes_ && id >= *nodes_ ? stated_node(std::to_string(id), *nodes_) : static_cast<Node>(id);
    if (!nodes_ && id >= small_numbers) requests_.push_back({large_.emplace_back(std::to_string(id)), &token});
  }
  void enter(NameTable& table) { table.enter(requests_); }

 private:
  std::optional<std::uint64_t> nodes_;
  std::deque<std::string> large_;
  std::vector<NameTable::Request> requests_;
};

NamedGraph graph_of_tokens(const std::string& name, NameTable& table, std::vector<EdgeBlock> blocks,
                           const ReadOptions& options) {
  const NodeNames names = options.nodes ? NodeNames(*options.nodes) : number_nodes(table, blocks, Spellings::kept);
  const Direction direction = options.direction.value_or(Direction::directed);
  remark_on_weights(name, false, options);
  const NamedGraph graph{
      .graph = build_graph(names.size(), std::move(blocks), direction), .names = names, .direction = direction};
  return options.bipartite ? split_into_sides(graph, options.nodes.has_value()) : graph;
}

/// Blocks are made as the bytes come, so a header's claim costs nothing.
std::vector<EdgeBlock> read_tokens(Source& source, const EdgeArray& array, std::optional<std::uint64_t> nodes,
                                   NameTable& table) {
  std::vector<EdgeBlock> blocks;
  std::string bytes;
  for (std::uint64_t first = 0; first < 2 * array.edges; first += block_edges) {
    const std::size_t count = std::min<std::uint64_t>(block_edges, 2 * array.edges - first);
    bytes.resize(count * array.type.bytes);
    read_npy_data(source, bytes);
    IdBatch ids(nodes);
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint64_t edge = array.edge_of(first + i);
      if (edge / block_edges == blocks.size())
        blocks.push_back({Array<Edge>(std::min<std::uint64_t>(block_edges, array.edges - edge)), {}});
      Edge& ends = blocks[edge / block_edges].edges[edge % block_edges];
      ids.add(array.type.get(&bytes[i * array.type.bytes]), array.end_of(first + i) == 0 ? ends.source : ends.target);
    }
    ids.enter(table);
  }
  expect_npy_end(source);
  return blocks;
}

/// Each node's id as a number, or nothing if some are labels.
std::optional<Array<std::uint64_t>> numeric_ids(const NodeNames& names) {
  auto ids = tabulate<std::uint64_t>(
      names.size(), [&](std::size_t node) { return names.number(static_cast<Node>(node)).value_or(UINT64_MAX); });
  return largest<std::uint64_t>(ids) > INT64_MAX ? std::nullopt : std::optional(std::move(ids));
}

}  // namespace

NamedGraph read_edge_array(const std::string& name, Source& source, const ReadOptions& options) {
  const EdgeArray array(read_npy_header(source));
  if (array.edges == 2) tell(options.notify, name, "the shape is (2, 2), and each row is read as an edge");
  NameTable table;
  NamedGraph graph = graph_of_tokens(name, table, read_tokens(source, array, options.nodes, table), options);
  graph.was_edge_index = array.is_edge_index;
  return graph;
}

NamedGraph read_raw_pairs(const std::string& name, Source& source, std::size_t width, const ReadOptions& options) {
  const NpyInteger type{width, false, false};
  NameTable table;
  std::vector<EdgeBlock> blocks;
  std::string bytes(2 * width * block_edges, '\0');
  while (const std::size_t count = source.read(bytes)) {
    if (count % (2 * width) != 0) throw Fault("the file ends within a pair of {}-bit ids", 8 * width);
    IdBatch ids(options.nodes);
    const char* next = bytes.data();
    for (Edge& edge : blocks.emplace_back(EdgeBlock{Array<Edge>(count / (2 * width)), {}}).edges) {
      for (Node* end : {&edge.source, &edge.target}) ids.add(type.get(std::exchange(next, next + width)), *end);
    }
    ids.enter(table);
  }
  return graph_of_tokens(name, table, std::move(blocks), options);
}

void write_edge_array(OutputFile& file, NamedGraph graph, GraphFormat format, const WriteOptions& options) {
  const bool as_edge_index = format == GraphFormat::edge_index;
  const NpyInteger type{format == GraphFormat::pairs32 ? 4U : 8U, false, false};
  const std::optional<Array<std::uint64_t>> ids = numeric_ids(graph.names);
  if (ids && type.bytes == 4 && largest<std::uint64_t>(*ids) > UINT32_MAX) {
    throw Error(file.name() + ": some ids do not fit in 32 bits; pass --to pairs64");
  }
  Losses losses;
  losses.add_columns(graph);
  losses.add_if(!ids, "ids that are not numbers");
  losses.add_if(!graph.names.sides().empty(), "the two sides, whose equal ids would be read as one node");
  losses.add_nodes(graph);
  losses.settle(file.name(), options);
  graph = without_columns(std::move(graph), options.execution);
  const Digraph& arcs = graph.graph.storage();
  const Listings listings(arcs);
  const std::uint64_t edges = listings.size();
  if (format == GraphFormat::npy) file.write(npy_header(std::array<std::uint64_t, 2>{edges, 2}));
  if (as_edge_index) file.write(npy_header(std::array<std::uint64_t, 2>{2, edges}));
  const auto write_ends = [&](bool sources, bool targets) {
    file.write_chunks(edges, [&](Range range, std::string& out) {
      const auto put = [&](Node node) {
        out.resize(out.size() + type.bytes);
        type.put(ids ? (*ids)[node] : node, &out[out.size() - type.bytes]);
      };
      listings.for_each(range, [&](Node source, ArcIndex arc) {
        if (sources) put(source);
        if (targets) put(arcs.targets[arc]);
      });
    });
  };
  write_ends(true, !as_edge_index);
  if (as_edge_index) write_ends(false, true);
}

}  // namespace mloga::io
