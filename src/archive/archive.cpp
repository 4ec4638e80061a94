#include "archive/archive.hpp"

#include "archive/container.hpp"
#include "archive/nodes.hpp"
#include "graph/permutation.hpp"
#include "io/bytes/fault.hpp"

namespace mloga::archive {
namespace {

/// Sets the shape and the lists.
void encode_smallest(const Digraph& graph, bool symmetric, Contents& contents) {
  contents.shape = symmetric ? Shape::symmetric : Shape::out_lists;
  contents.lists = encode_arcs(graph, contents.shape, contents.values);
  if (symmetric) return;
  Section pairs = encode_arcs(graph, Shape::directed_pairs, contents.values);
  if (bytes_in(pairs) >= bytes_in(contents.lists)) return;
  contents.shape = Shape::directed_pairs;
  contents.lists = std::move(pairs);
}

Values values_of(const Digraph& graph) {
  if (graph.weights.empty()) return Values::none;
  const auto is_negative = [&](std::size_t arc) { return graph.weights[arc] < 0; };
  return count_items(Chunks(graph.arcs()), is_negative) > 0 ? Values::signed_values : Values::unsigned_values;
}

void encode_names(const NodeNames& names, Contents& contents) {
  if (names.consecutive_from() || names.size() == 0) {
    contents.first_name = names.consecutive_from().value_or(0);
    return;
  }
  const auto is_label = [&](std::size_t node) { return !io::canonical_number(names[static_cast<Node>(node)]); };
  contents.naming = count_items(Chunks(names.size()), is_label) > 0 ? Naming::labels : Naming::numbers;
  contents.names = contents.naming == Naming::labels ? encode_labels(names) : encode_numbers(names);
}

NodeNames decode_names(const Contents& contents) {
  if (contents.naming == Naming::consecutive) return NodeNames(contents.nodes, contents.first_name);
  return contents.naming == Naming::labels ? decode_labels(contents.names) : decode_numbers(contents.names);
}

/// The lists come first: once they have been decoded, the number of nodes is more than a claim.
Digraph decode_graph(const Contents& contents) {
  const auto nodes = static_cast<Node>(contents.nodes);
  std::vector<EdgeBlock> blocks = decode_arcs(contents.lists, nodes, contents.shape, contents.values);
  if (!contents.order.empty()) {
    const Array<Node> order = decode_order(contents.order, nodes);
    run_tasks(blocks.size(), [&](std::size_t i) {
      for (Edge& edge : blocks[i].edges) edge = {order[edge.source], order[edge.target]};
    });
  }
  Digraph graph = build_digraph(nodes, std::move(blocks),
                                contents.shape == Shape::symmetric ? Direction::undirected : Direction::directed);
  require(graph.arcs() == contents.arcs, "it has not as many arcs as it declares");
  return graph;
}

}  // namespace

Archive pack(const NamedGraph& graph, std::span<const Node> position) {
  const Digraph& arcs = graph.graph.storage();
  Contents contents{.nodes = arcs.nodes(),
                    .arcs = arcs.arcs(),
                    .values = values_of(arcs),
                    .weighted = graph.weighted,
                    .direction = graph.direction,
                    .matrix_rows = graph.matrix_rows,
                    .volumes = encode_volumes(graph.graph.volumes())};
  encode_names(graph.names, contents);
  const bool symmetric = is_symmetric(arcs);
  encode_smallest(arcs, symmetric, contents);
  if (!position.empty()) {
    Contents other = contents;
    other.order = encode_order(inverse(position));
    if (bytes_in(other.order) < bytes_in(contents.lists)) encode_smallest(renumbered(arcs, position), symmetric, other);
    if (bytes_in(other.order) + bytes_in(other.lists) < bytes_in(contents.lists)) contents = std::move(other);
  }
  return {serialised(contents), !contents.order.empty()};
}

NamedGraph unpack(std::string_view bytes) {
  try {
    const Contents contents = parsed(bytes);
    Digraph graph = decode_graph(contents);
    require(contents.weighted || weights_are_counts(graph), "a count of repeats is not a whole number");
    return {Graph(std::move(graph), decode_volumes(contents.volumes)), decode_names(contents), contents.weighted,
            contents.direction, contents.matrix_rows};
  } catch (const Corrupt& fault) {
    throw io::Fault("this archive is damaged or cut short: {}", fault.what());
  }
}

bool are_equal(const NamedGraph& a, const NamedGraph& b) {
  const Digraph& one = a.graph.storage();
  const Digraph& other = b.graph.storage();
  const auto differs = [&](std::size_t node) {
    if (!std::ranges::equal(one.row(node), other.row(node))) return true;
    for (ArcIndex i = 0; i < one.degree(node); ++i) {
      if (one.weight(one.offsets[node] + i) != other.weight(other.offsets[node] + i)) return true;
    }
    return a.names[static_cast<Node>(node)] != b.names[static_cast<Node>(node)];
  };
  return std::tuple(one.nodes(), a.weighted, a.direction, a.matrix_rows) ==
             std::tuple(other.nodes(), b.weighted, b.direction, b.matrix_rows) &&
         std::ranges::equal(a.graph.volumes(), b.graph.volumes()) && count_items(one.chunks(), differs) == 0;
}

}  // namespace mloga::archive
