#include "io/archive/archive.hpp"

#include "archive/list_coder.hpp"
#include "archive/order.hpp"
#include "graph/permutation.hpp"
#include "graph/transpose.hpp"
#include "io/archive/nodes.hpp"
#include "io/rows/rearrange.hpp"

namespace mloga::archive {
namespace {

Ids encode_names(const NodeNames& names, Layout layout) {
  if (names.consecutive_from() || names.size() == 0) return {.first = names.consecutive_from().value_or(0)};
  const auto is_label = [&](std::size_t node) { return !names.number(static_cast<Node>(node)); };
  if (count_items(Chunks(names.size()), is_label) > 0)
    return {.naming = Naming::labels, .names = encode_labels(names, layout)};
  return {.naming = Naming::numbers, .names = encode_numbers(names, layout)};
}

/// Calls visit(block, node, list) for every node, a block to a task.
template <class Visit>
void scan_pages(const Contents& contents, const CodedPages& coded, const Visit& visit) {
  const Pages pages(coded, static_cast<Node>(contents.nodes), contents.form.shape == Shape::symmetric);
  run_tasks(coded.blocks.size(), [&](std::size_t block) {
    pages.scan(coded.blocks[block].items, [&](Node node, std::span<const Node> list) { visit(block, node, list); });
  });
}

bool pages_hold(const Contents& contents, const CodedPages& coded, const Adjacency& lists) {
  const Array<Node> position = inverse(order_of(contents));
  const Renumbered expected(lists, position);
  std::atomic<bool> differs = false;
  PerThread<std::pair<Array<Node>, std::optional<RowBatch>>> fetched;
  scan_pages(contents, coded, [&](std::size_t block, Node node, std::span<const Node> list) {
    auto& [storage, rows] = fetched.local();
    if (node == coded.blocks[block].items.begin) rows = expected.fetch(coded.blocks[block].items, storage);
    if (!std::ranges::equal(rows->row(node), list)) differs = true;
  });
  return !differs;
}

/// The lists come first: once they have been decoded, the number of nodes is more than a claim.
Digraph lists_of_pages(const Contents& contents) {
  std::vector<Array<Node>> targets(contents.lists.blocks.size());
  std::vector<std::vector<ArcIndex>> degrees(targets.size());
  scan_pages(contents, contents.lists, [&](std::size_t block, Node, std::span<const Node> list) {
    std::ranges::copy(list, std::back_inserter(targets[block]));
    degrees[block].push_back(list.size());
  });
  degrees.push_back({0});
  Digraph graph{{joined(degrees), {}}, {}};
  sizes_to_offsets(graph.offsets);
  const auto starts = offsets_from_sizes(targets.size(), [&](std::size_t block) { return targets[block].size(); });
  fill_gradually<Node, Node>(starts, graph.targets, nullptr, [&](std::size_t block) {
    std::ranges::copy(std::exchange(targets[block], {}), graph.targets.data() + starts[block]);
  });
  return contents.order.empty() ? std::move(graph) : renumbered(graph, order_of(contents));
}

Digraph lists_of_blocks(const Contents& contents) {
  const auto nodes = static_cast<Node>(contents.nodes);
  std::vector<EdgeBlock> blocks = decode_arcs(contents.lists.blocks, nodes, contents.form, contents.values);
  const Array<Node> order = order_of(contents);
  run_tasks(order.empty() ? 0 : blocks.size(), [&](std::size_t i) {
    for (Edge& edge : blocks[i].edges) edge = {order[edge.source], order[edge.target]};
  });
  return build_digraph(nodes, std::move(blocks),
                       contents.form.shape == Shape::symmetric ? Direction::undirected : Direction::directed);
}

bool lists_hold(const Contents& contents, const Adjacency& lists) {
  if (contents.layout == Layout::absent) return true;
  if (contents.layout == Layout::pages) {
    return pages_hold(contents, contents.lists, lists) &&
           (contents.in_lists.blocks.empty() || pages_hold(contents, contents.in_lists, transposed(lists)));
  }
  const Digraph decoded = lists_of(contents);
  return count_items(lists.chunks(),
                     [&](std::size_t u) { return !std::ranges::equal(lists.row(u), decoded.row(u)); }) == 0;
}

}  // namespace

Contents described(const NamedGraph& graph, Layout layout) {
  Contents contents{.nodes = graph.graph.nodes(),
                    .arcs = graph.graph.arcs(),
                    .layout = layout,
                    .weighted = graph.weighted,
                    .direction = graph.direction,
                    .matrix_rows = graph.matrix_rows,
                    .headings = graph.headings,
                    .weight_column = graph.table ? graph.table->weight_column : 0,
                    .volumes = encode_volumes(graph.graph.volumes()),
                    .notes = encode_notes(graph.notes),
                    .rows = encode_rows(graph, layout == Layout::pages ? std::size_t{1} << 13 : SIZE_MAX)};
  contents.headings.resize(std::min(contents.headings.size(), 2 + contents.rows.columns.size()));
  for (const NodeNames& names : graph.names.sides().empty() ? std::span(&graph.names, 1) : graph.names.sides()) {
    contents.ids.push_back(encode_names(names, layout));
  }
  return contents;
}

void add_lists(Contents& contents, const StoredGraph& graph, std::span<const Node> position,
               const PackOptions& options) {
  if (std::ranges::is_sorted(position)) position = {};
  const ListCoder coder(graph, options);
  CodedLists coded = coder.encode(position);
  if (!coded.order.empty() && !coder.estimate(position).is_surely_below(coder.estimate({}))) {
    if (CodedLists as_given = coder.encode({}); as_given.bytes() <= coded.bytes()) coded = std::move(as_given);
  }
  contents.form = coded.form;
  contents.lists = std::move(coded.lists);
  contents.in_lists = std::move(coded.in_lists);
  contents.order = std::move(coded.order);
}

bool holds(const Contents& contents, const NamedGraph& graph) {
  const NodeNames names = names_of(contents);
  const auto is_misnamed = [&](std::size_t node) {
    return names[static_cast<Node>(node)] != graph.names[static_cast<Node>(node)];
  };
  return std::tuple(contents.nodes, contents.weighted, contents.direction, contents.matrix_rows) ==
             std::tuple(graph.graph.nodes(), graph.weighted, graph.direction, graph.matrix_rows) &&
         std::ranges::mismatch(contents.headings, graph.headings).in1 == contents.headings.end() &&
         count_items(Chunks(names.size()), is_misnamed) == 0 &&
         std::ranges::equal(decode_volumes(contents.volumes), graph.graph.volumes()) &&
         decode_notes(contents.notes) == graph.notes && lists_hold(contents, graph.graph.stored().lists()) &&
         are_rows_of(contents.rows, graph);
}

NodeNames names_of(const Contents& contents) {
  const auto of_side = [&](std::size_t side) {
    const Ids& ids = contents.ids[side];
    if (ids.naming == Naming::consecutive) return NodeNames(contents.nodes_of(side), ids.first);
    return ids.naming == Naming::labels ? decode_labels(ids.names, contents.layout)
                                        : decode_numbers(ids.names, contents.layout);
  };
  return contents.ids.size() == 1 ? of_side(0) : NodeNames::of_two_sides(of_side(0), of_side(1));
}

Array<Node> order_of(const Contents& contents) {
  return contents.order.empty() ? Array<Node>()
                                : decode_order(contents.order, static_cast<Node>(contents.nodes), contents.layout);
}

Digraph lists_of(const Contents& contents) {
  if (contents.layout == Layout::absent) {
    throw io::Fault("this holds only the repeats and columns of a compressed set; name the set by its base");
  }
  return contents.layout == Layout::pages ? lists_of_pages(contents) : lists_of_blocks(contents);
}

NamedGraph graph_of(const Contents& contents, Digraph lists) {
  require(lists.nodes() == contents.nodes && lists.arcs() == contents.arcs, "it has not as many arcs as it declares");
  require(contents.weighted || are_counts(lists.weights), "a count of repeats is not a whole number");
  NamedGraph graph{.names = names_of(contents),
                   .weighted = contents.weighted,
                   .direction = contents.direction,
                   .matrix_rows = contents.matrix_rows,
                   .headings = contents.headings,
                   .notes = decode_notes(contents.notes)};
  if (contents.rows.blocks.empty()) {
    graph.graph = Graph(std::move(lists));
  } else {
    decode_rows(contents.rows, std::move(lists), graph);
  }
  if (graph.weighted && graph.table) graph = io::weighed_by(std::move(graph), contents.weight_column);
  if (!contents.volumes.empty()) graph.graph = graph.graph.with_volumes(decode_volumes(contents.volumes));
  return graph;
}

NamedGraph unpack(std::string_view bytes) {
  return unless_damaged([&] {
    const Contents contents = parsed(bytes);
    io::check_declared_size(contents.nodes, contents.arcs);
    for (const Block& block : contents.in_lists.blocks) block.checked();
    return graph_of(contents, lists_of(contents));
  });
}

}  // namespace mloga::archive
