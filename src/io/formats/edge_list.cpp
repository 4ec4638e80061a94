// Edge lists, as SNAP, KONECT, Network Repository and spreadsheets write them.
#include "graph/edge_collector.hpp"
#include "io/bytes/output_file.hpp"
#include "io/formats/formats.hpp"
#include "io/names/numbering.hpp"
#include "io/names/sides.hpp"
#include "io/table/edge_lines.hpp"

namespace mloga::io {
namespace {

/// Numbers the second column's nodes after the first's.
void separate_sides(std::span<EdgeBlock> blocks, const std::string& file, const Notify& notify) {
  Node last_left = 0;
  Node last_right = 0;
  bool from_zero = false;
  for (const EdgeBlock& block : blocks) {
    for (const Edge edge : block.edges) {
      last_left = std::max(last_left, edge.source);
      last_right = std::max(last_right, edge.target + 1);
      from_zero = from_zero || edge.target == 0;
    }
  }
  if (std::uint64_t{last_left} + last_right >= small_numbers) {
    throw Fault("a bipartite KONECT file needs whole numbers for ids, below {} in all", small_numbers);
  }
  const Node shift = last_left + (from_zero ? 1 : 0);
  for (EdgeBlock& block : blocks) {
    for (Edge& edge : block.edges) edge.target += shift;
  }
  tell(notify, file, fmt::format("the graph is bipartite, so {} is added to the ids of the second column", shift));
}

/// What only the whole file can show: that the plan took an edge for a header, or the other way round.
void check_plan(const TextReader& text, const Plan& plan, const Oddities& seen, const NodeNames& names,
                const ReadOptions& options) {
  for (const std::string& name : plan.header) {
    if (options.header_row || as_number(name) || !names.find(name)) continue;
    throw text.error_at(
        plan.header_line,
        fmt::format("this looks like a header, but {} is also a node; pass --header or --no-header", shown(name)));
  }
  if (std::count(plan.rows_if_counted.begin(), plan.rows_if_counted.end(), seen.rows - 1) > 0) {
    constexpr std::string_view doubt =
        "this row seems to count the nodes and the edges; pass --header to skip it, or --no-header if it is an edge";
    if (options.columns.empty()) throw text.error_at(plan.first_line, doubt);
    if (options.notify) options.notify(located(text.name(), plan.first_line, doubt));
  }
  for (Node node = 0; node < names.size() && seen.doubtful_comments > 0 && !names.consecutive_from(); ++node) {
    if (!names[node].starts_with('#')) continue;
    throw text.error_at(0, fmt::format("{} is a node, so the {} rows that start with '#' may not be comments; put such "
                                       "names in double quotes",
                                       shown(names[node]), seen.doubtful_comments));
  }
}

void check_is_whole(const TextReader& text, const Declarations& declared, std::uint64_t rows) {
  if (!declared.binding || !declared.edges || (rows >= *declared.edges && !text.ended_within_line())) return;
  throw text.error(
      fmt::format("the file is cut short: it has {} whole lines of the {} edges that its comment counts. "
                  "If you edited it, remove that comment",
                  rows - (text.ended_within_line() ? 1 : 0), *declared.edges));
}

void remark_on_oddities(const std::string& file, const Plan& plan, const Oddities& seen, const Notify& notify) {
  if (seen.rows_with_more > 0 && !plan.weighted) {
    const std::string column =
        plan.weight_column == 2 ? "the third column" : fmt::format("column {}", plan.weight_column + 1);
    const bool would_work = plan.weights_are_clear && seen.rows_with_weights == seen.rows;
    tell(notify, file,
         fmt::format("{} was ignored{}", column, would_work ? "; pass --weighted to use it as the weight" : ""));
  }
  remark_on_marked_lines(file, plan.marked_lines + seen.doubtful_comments, notify);
  if (seen.rows_of_several_lines > 0) {
    tell(notify, file,
         fmt::format("{} rows have a line break inside quotes, and each is read as one edge",
                     seen.rows_of_several_lines));
  }
}

/// Names sort with numbers first, so a few stray words among numeric ids are at the end.
void remark_on_stray_labels(const std::string& file, const NodeNames& names, const Notify& notify) {
  const auto last = static_cast<Node>(names.size() - 1);
  if (as_number(names[last]) || !as_number(names[last / 2])) return;
  tell(notify, file,
       fmt::format("most ids are numbers, but some, such as {}, are not; they are read as labels", shown(names[last])));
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

std::string csv_header(const NamedGraph& graph, bool edges_once) {
  const bool taken = graph.names.find("source") || graph.names.find("target");
  return fmt::format("{}{}{}\n", taken ? "source_label,target_label" : "source,target", graph.weighted ? ",weight" : "",
                     edges_once ? ",type" : "");
}

std::string snap_header(const NamedGraph& graph, bool edges_once) {
  std::string title = edges_once ? "Undirected graph: one edge a line" : fmt::format("Directed{}", own_title);
  if (!graph.names.sides().empty()) title = "Bipartite graph: one edge a line";
  return fmt::format("# {}{}\n# Nodes: {} Edges: {}\n# FromNodeId\tToNodeId{}\n", title, own_mark,
                     graph.graph.nodes() - count_isolated(graph.graph.storage()), count_arc_lines(graph, edges_once),
                     graph.weighted ? "\tWeight" : "");
}

/// Changing such a name would make it another node, so it is written as it is.
void remark_on_formulas(const std::string& file, const NodeNames& names, const Notify& notify) {
  for (Node node = 0; node < names.size() && notify && !names.consecutive_from(); ++node) {
    const std::string name = names[node];
    if (name.find_first_of("=+-@") != 0 || as_number(name)) continue;
    return tell(
        notify, file,
        fmt::format("a spreadsheet would run ids such as {} as formulas; import the columns as text", shown(name)));
  }
}

}  // namespace

NamedGraph read_edge_list(TextReader& text, const ReadOptions& options) {
  const Plan plan = plan_for(text, options);
  while (text.line() + 1 < plan.first_line) text.next_line();
  const Declarations& declared = plan.declared;
  NameTable table;
  const bool by_row = plan.direction_column != no_column;
  const bool two_sided = options.bipartite || declared.two_sided;
  const Direction direction = options.direction.value_or(
      by_row || two_sided ? Direction::directed : declared.direction.value_or(Direction::directed));
  if ((declared.bipartite || two_sided) && options.nodes)
    throw Fault("--nodes does not apply where each column has its own ids");
  // The columns of a bipartite file name different nodes, so they must not be swapped.
  EdgeCollector edges(declared.bipartite ? Direction::directed : direction);
  WeightParser weights;
  Oddities seen;
  text.for_each_block([&](Lines& block) { return parse_edge_lines(block, plan, table, weights); },
                      [&](EdgeLines part, std::uint64_t) {
                        seen += part.oddities;
                        edges.add(std::move(part.block));
                      });
  if (edges.count() == 0 && !options.nodes) throw text.error("the file has no edges");
  check_is_whole(text, declared, seen.rows);
  std::vector<EdgeBlock> blocks = edges.take();
  if (declared.bipartite && !two_sided) separate_sides(blocks, text.name(), options.notify);
  NodeNames names = options.nodes ? NodeNames(*options.nodes)
                                  : number_nodes(table, blocks, declared.own ? Spellings::kept : Spellings::merged);
  check_plan(text, plan, seen, names, options);
  const Graph graph(build_graph(names.size(), std::move(blocks), direction));

  remark_on_oddities(text.name(), plan, seen, options.notify);
  remark_on_stray_labels(text.name(), names, options.notify);
  remark_on_invisible_edges(text.name(), names, options.notify);
  if (!options.nodes && !two_sided) remark_on_counts(text.name(), declared, graph, seen.rows, options.notify);
  NamedGraph result{
      .graph = graph,
      .names = std::move(names),
      .weighted = plan.weighted,
      .direction = seen.rows > 0 && seen.undirected_rows == seen.rows ? Direction::undirected : direction,
      .columns_dropped = plan.has_other_columns || (seen.rows_with_more > 0 && !plan.weighted),
      .values_changed = plan.weighted && weights.remark(text.name(), graph, edges.count(), direction, options.notify)};
  return two_sided ? split_into_sides(std::move(result), false) : result;
}

Kept write_edge_list(OutputFile& file, const NamedGraph& graph, bool edges_once, const Notify& notify) {
  const bool csv = lower_case(without_compression_suffix(file.path())).ends_with(".csv");
  file.write(csv ? csv_header(graph, edges_once) : snap_header(graph, edges_once));
  write_arc_lines(file, graph,
                  {graph.names, csv ? ',' : '\t', edges_once ? Arcs::upper : Arcs::all, 0,
                   csv && edges_once ? ",Undirected\n" : "\n"});
  if (csv) remark_on_formulas(file.name(), graph.names, notify);
  return {.names = true, .repeats = true, .weights = true};
}

}  // namespace mloga::io
