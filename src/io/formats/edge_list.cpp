// Edge lists, as SNAP, KONECT, Network Repository and spreadsheets write them.
#include "io/formats/formats.hpp"
#include "io/formats/node_lines.hpp"
#include "io/names/numbering.hpp"
#include "io/names/sides.hpp"
#include "io/table/edge_lines.hpp"
#include "io/table/headings.hpp"

namespace mloga::io {
namespace {

/// The parser gives an undirected row as two arcs. If all rows were so, the second of each is taken back. Otherwise
/// both stay, and must not go on saying that they are undirected, in this `column` of their cells.
RowBlock with_arrows_settled(const RowBlock& block, bool all_undirected, std::size_t column) {
  RowBlock settled;
  Records::Reader next(block.cells);
  for (std::size_t i = 0; i < block.edges.size(); ++i) {
    std::string cells(next().cells);
    if (const std::string_view arrow = cell_at(cells, column); !all_undirected && as_arrow(arrow)) {
      cells.replace(static_cast<std::size_t>(arrow.data() - cells.data()), arrow.size(), "Directed");
    }
    settled.edges.push_back(block.edges[i]);
    settled.add_cells(cells);
    if (!block.weights.empty()) settled.weights.push_back(block.weights[i]);
    if (!all_undirected || block.edges[i].source == block.edges[i].target) continue;
    next();
    ++i;
  }
  return settled;
}

/// What only the nodes can show: that the plan took an edge for a header, or the other way round.
void check_top(const TextReader& text, const Plan& plan, const NamedGraph& graph) {
  const Adjacency& arcs = graph.graph.stored().lists();
  for (const Row& row : plan.top) {
    for (const std::size_t end : plan.ends) {
      if (end >= row.cells.size() || as_number(row.cells[end]) || !graph.names.find(row.cells[end])) continue;
      throw text.error_at(row.line,
                          fmt::format("this looks like a header, but {} is also a node; pass --header or --no-header",
                                      shown(row.cells[end])));
    }
  }
  const auto is_lone = [&](const std::string& name) {
    const Node node = graph.names.find(name).value_or(0);
    const auto is_node = [&](std::size_t arc) { return arcs.targets[arc] == node; };
    return arcs.degree(node) + count_items(Chunks(arcs.arcs()), is_node) <=
           (graph.direction == Direction::directed ? 1 : 2);
  };
  if (plan.doubtful_row.empty() || !std::ranges::all_of(plan.doubtful_row, is_lone)) return;
  throw text.error_at(plan.first_line,
                      fmt::format("{} and {} do not come again, so they may be a header; pass --header or --no-header",
                                  shown(plan.doubtful_row[0]), shown(plan.doubtful_row[1])));
}

/// Equal ids under headings such as "userId" and "movieId" may not be one node.
void check_sides(const TextReader& text, const Plan& plan, const Adjacency& arcs) {
  if (plan.names.empty() || plan.headings.empty() || !name_two_kinds(plan.headings[0], plan.headings[1])) return;
  // Labels that stand at both ends in most rows are evidence of one kind. Numbers would do so by chance.
  const ArcIndex onward =
      count_items(Chunks(arcs.arcs()), [&](std::size_t arc) { return arcs.degree(arcs.targets[arc]) > 0; });
  if (onward == 0 || (!plan.numeric_ids && 2 * onward >= arcs.arcs())) return;
  throw text.error_at(
      plan.top.back().line,
      fmt::format("equal ids in {} and {} may not be one node; pass --bipartite if they are different kinds of "
                  "thing, or --directed or --undirected if they are not",
                  shown(plan.headings[0]), shown(plan.headings[1])));
}

void remark_on_invisible_edges(const std::string& file, const NodeNames& names, const Notify& notify) {
  if (names.consecutive_from() || !notify) return;
  const std::size_t twins = count_items(Chunks(names.size()), [&](std::size_t node) {
    const std::string name = names[static_cast<Node>(node)];
    return trimmed(name) != name && names.find(trimmed(name));
  });
  if (twins == 0) return;
  tell(notify, file,
       fmt::format("{} labels differ from another only by a space, a no-break space or U+FEFF at an end; they "
                   "are read as different nodes",
                   twins));
}

void remark_on_counts(const std::string& file, const Declarations& declared, const Graph& graph, std::uint64_t lines,
                      const Notify& notify) {
  if (!declared.nodes || !declared.edges) return;
  const bool edges_agree =
      *declared.edges == lines || *declared.edges == graph.arcs() || *declared.edges == graph.arcs() / 2;
  if (*declared.nodes == graph.nodes() && edges_agree) return;
  tell(notify, file,
       fmt::format("warning: the header says {} nodes and {} edges, but there are {} and {}", *declared.nodes,
                   *declared.edges, graph.nodes(), lines));
}

}  // namespace

NamedGraph read_edge_list(TextReader& text, const ReadOptions& options) {
  const Plan plan = plan_for(text, options);
  while (text.line() + 1 < plan.first_line) text.next_line();
  const Declarations& declared = plan.declared;
  NameTable table;
  const bool by_row = plan.direction_column != no_column;
  const bool two_sided = options.bipartite || declared.two_sided;
  Direction direction =
      two_sided
          ? Direction::directed
          : options.direction.value_or(by_row ? Direction::directed : declared.direction.value_or(Direction::directed));
  if (two_sided && options.nodes)
    throw Fault("each column has its own ids, so --nodes needs a size for each, as in --nodes N,M");
  RowCollector rows(direction, plan.headings.size() > 2 && !options.arcs_only);
  std::vector<RowBlock> with_arrows;
  NodeLines node_lines;
  PerThread<Evidence> evidence;
  text.for_each_block([&](Lines& block) { return parse_edge_lines(block, plan, options, table, evidence.local()); },
                      [&](EdgeLines part, std::uint64_t) {
                        for (const std::string& line : part.node_lines) node_lines.add(line);
                        by_row ? with_arrows.push_back(std::move(part.block)) : rows.add(std::move(part.block));
                      });
  const Evidence seen = evidence.sum();
  const bool all_undirected = seen.rows > 0 && seen.undirected_rows == seen.rows;
  if (all_undirected) direction = Direction::undirected;
  const std::size_t arrows = column_called(plan.headings, direction_words).value_or(2) - 2;
  for (RowBlock& block : with_arrows) {
    rows.add(seen.undirected_rows > 0 ? with_arrows_settled(std::exchange(block, {}), all_undirected, arrows)
                                      : std::move(block));
  }
  check_plan(text, plan, seen, options.notify);

  std::vector<EdgeBlock>& blocks = rows.ends();
  blocks.push_back(node_lines.tokens(table));
  NamedGraph graph{.weighted = plan.weighted, .direction = direction, .headings = plan.headings};
  graph.names = options.nodes ? NodeNames(*options.nodes)
                              : number_nodes(table, blocks, declared.own ? Spellings::kept : Spellings::merged);
  const std::vector<NodeOfSide> sides = node_lines.sides(blocks.back());
  blocks.pop_back();
  if (graph.names.size() == 0) throw text.error("the file has no edges");
  for (std::size_t side = 0; side < 2 && !graph.headings.empty(); ++side) {
    std::string& heading = graph.headings[side];
    if (heading.ends_with(side_marks[side])) heading.resize(heading.size() - side_marks[side].size());
  }
  rows.build(graph, graph.names.size(), direction, all_undirected);
  if (!options.header_row) check_top(text, plan, graph);
  if (!two_sided && !options.direction) check_sides(text, plan, graph.graph.stored().lists());

  if (plan.weights_are_clear && !plan.weighted && options.arcs_only) {
    const std::string column =
        plan.weight_column == 2 ? "the third column" : fmt::format("column {}", plan.weight_column + 1);
    tell(options.notify, text.name(), column + " was ignored; pass --weighted to use it as the weight");
  }
  remark_on_invisible_edges(text.name(), graph.names, options.notify);
  if (!options.nodes && !two_sided) remark_on_counts(text.name(), declared, graph.graph, seen.rows, options.notify);
  if (two_sided) graph = split_into_sides(std::move(graph), false, sides);
  node_lines.describe(graph);
  return graph;
}

}  // namespace mloga::io
