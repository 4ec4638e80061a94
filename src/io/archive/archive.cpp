#include "io/archive/archive.hpp"

#include "archive/order.hpp"
#include "graph/permutation.hpp"
#include "io/archive/container.hpp"
#include "io/archive/nodes.hpp"
#include "io/bytes/fault.hpp"

namespace mloga::archive {
namespace {

/// Sets the form, the lists and the order: of the graph as it is, or as `position` makes it if that is smaller.
void encode_graph(const Digraph& graph, std::span<const Node> position, Contents& contents) {
  const auto take = [&](CodedArcs arcs, Section order) {
    if (!contents.lists.empty() &&
        serialised_bytes(arcs.lists) + serialised_bytes(order) >= serialised_bytes(contents.lists))
      return;
    contents.form = arcs.form;
    contents.lists = std::move(arcs.lists);
    contents.order = std::move(order);
  };
  if (std::ranges::is_sorted(position)) return take(encode_arcs(graph), {});
  Section order = encode_order(inverse(position));
  const Digraph moved = renumbered(graph, position);
  const Estimate as_given = estimated_bytes(graph);
  Estimate as_moved = estimated_bytes(moved);
  as_moved.value += static_cast<double>(serialised_bytes(order));
  if (!as_moved.is_surely_below(as_given)) take(encode_arcs(graph), {});
  if (!as_given.is_surely_below(as_moved)) take(encode_arcs(moved), std::move(order));
}

Ids encode_names(const NodeNames& names) {
  if (names.consecutive_from() || names.size() == 0) return {.first = names.consecutive_from().value_or(0)};
  const auto is_label = [&](std::size_t node) { return !io::canonical_number(names[static_cast<Node>(node)]); };
  if (count_items(Chunks(names.size()), is_label) > 0) return {.naming = Naming::labels, .names = encode_labels(names)};
  return {.naming = Naming::numbers, .names = encode_numbers(names)};
}

NodeNames decode_names(const Contents& contents) {
  const auto of_side = [&](std::size_t side) {
    const Ids& ids = contents.ids[side];
    if (ids.naming == Naming::consecutive) return NodeNames(contents.nodes_of(side), ids.first);
    return ids.naming == Naming::labels ? decode_labels(ids.names) : decode_numbers(ids.names);
  };
  return contents.ids.size() == 1 ? of_side(0) : NodeNames::of_two_sides(of_side(0), of_side(1));
}

/// The lists come first: once they have been decoded, the number of nodes is more than a claim.
Digraph decode_graph(const Contents& contents) {
  const auto nodes = static_cast<Node>(contents.nodes);
  std::vector<EdgeBlock> blocks = decode_arcs(contents.lists, nodes, contents.form, contents.values);
  if (!contents.order.empty()) {
    const Array<Node> order = decode_order(contents.order, nodes);
    run_tasks(blocks.size(), [&](std::size_t i) {
      for (Edge& edge : blocks[i].edges) edge = {order[edge.source], order[edge.target]};
    });
  }
  Digraph graph = build_digraph(nodes, std::move(blocks),
                                contents.form.shape == Shape::symmetric ? Direction::undirected : Direction::directed);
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
  for (const NodeNames& names : graph.names.sides().empty() ? std::span(&graph.names, 1) : graph.names.sides()) {
    contents.ids.push_back(encode_names(names));
  }
  encode_graph(arcs, position, contents);
  return {serialised(contents), !contents.order.empty()};
}

NamedGraph unpack(std::string_view bytes) {
  try {
    const Contents contents = parsed(bytes);
    Digraph graph = decode_graph(contents);
    require(contents.weighted || are_counts(graph.weights), "a count of repeats is not a whole number");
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
