// Edge lists with tabs under SNAP's comments, or as CSV under a header row.
#include "io/bytes/output_file.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/node_lines.hpp"
#include "io/rows/rearrange.hpp"
#include "io/table/declarations.hpp"
#include "io/table/headings.hpp"
#include "mloga/columns.hpp"

namespace mloga::io {
namespace {

/// A name for each column. Names of the ends that a reader would take otherwise give way to `usual` ones.
Cells headings_of(const NamedGraph& graph, const std::array<const char*, 3>& usual) {
  Cells names = graph.headings;
  const std::size_t named = std::max<std::size_t>(names.size(), 2);
  names.resize(2 + (graph.table ? graph.table->width : 0));
  for (std::size_t column = named; column < names.size(); ++column) names[column] = fmt::format("column{}", column + 1);
  if (graph.weighted && 2 + graph.table->weight_column >= named) names[2 + graph.table->weight_column] = usual[2];
  const std::array<std::size_t, 2> first_two{0, 1};
  if (names[0].empty() || names[1].empty() || named_ends(names).value_or(first_two) != first_two) {
    std::copy_n(usual.begin(), 2, names.begin());
  }
  return names;
}

std::string line_of(const Cells& cells, char delimiter) {
  std::string line;
  for (const std::string& cell : cells) {
    append_cell(line, cell, delimiter);
    line += delimiter;
  }
  line.back() = '\n';
  return line;
}

/// The column that says "Undirected" in every row, as Gephi's Type does.
std::optional<std::size_t> direction_column(const NamedGraph& graph) {
  const std::optional<std::size_t> named = column_called(graph.headings, direction_words);
  if (!graph.table || named < 2U) return std::nullopt;
  const auto is_arrow = [&](std::string_view cells) { return as_arrow(cell_at(cells, *named - 2)) == Arrow::both; };
  return graph.table->all_rows(is_arrow) ? std::optional(*named - 2) : std::nullopt;
}

/// Changing such text would make it another value, so it is written as it is.
void remark_on_formulas(const std::string& file, const NamedGraph& graph, const Notify& notify) {
  if (!notify) return;
  const auto is_formula = [](std::string_view cell) { return cell.find_first_of("=+-@") == 0 && !as_number(cell); };
  const auto is_harmless = [&](std::string_view cells) {
    while (!cells.empty()) {
      if (is_formula(next_cell(cells))) return false;
    }
    return true;
  };
  const auto names_one = [&](std::size_t node) { return is_formula(graph.names[static_cast<Node>(node)]); };
  if ((graph.table && !graph.table->all_rows(is_harmless)) ||
      (!graph.names.consecutive_from() && count_items(Chunks(graph.names.size()), names_one) > 0)) {
    tell(notify, file, "a spreadsheet would run some cells as formulas; import the columns as text");
  }
}

void write_csv(OutputFile& file, NamedGraph graph, bool edges_once, const Notify& notify) {
  // Rows that say they are undirected would be read twice over if each came in both directions.
  const bool says_direction = direction_column(graph).has_value();
  if (says_direction && has_undirected_rows(graph)) edges_once = true;
  const bool taken = graph.names.find("source") || graph.names.find("target");
  Cells names = headings_of(graph, {taken ? "source_label" : "source", taken ? "target_label" : "target", "weight"});
  if (!graph.names.sides().empty() && !name_two_kinds(names[0], names[1])) {
    for (const std::size_t side : {0U, 1U}) names[side] += side_marks[side];
  }
  const bool adds_direction = edges_once && !says_direction;
  if (adds_direction) names.emplace_back("type");
  file.write(line_of(names, ','));
  remark_on_formulas(file.name(), graph, notify);
  graph = as_lines(std::move(graph), edges_once);
  write_arc_lines(file, graph,
                  {graph.names, ',', edges_once ? Arcs::upper : Arcs::all, 0, adds_direction ? ",Undirected\n" : "\n"});
}

void write_tabs(OutputFile& file, NamedGraph graph, bool edges_once, bool lossy) {
  graph = as_lines(std::move(graph), edges_once);
  std::string title = edges_once ? "Undirected graph: one edge a line" : fmt::format("Directed{}", own_title);
  if (!graph.names.sides().empty()) title = "Bipartite graph: one edge a line";
  Cells names = headings_of(graph, {"FromNodeId", "ToNodeId", "Weight"});
  for (std::string& name : names) std::ranges::replace(name, '\n', ' ');
  file.write(fmt::format("# {}{}\n# Nodes: {} Edges: {}\n# {}", title, own_mark,
                         graph.graph.nodes() - (lossy ? count_isolated(graph.graph.stored().lists()) : 0),
                         count_arc_lines(graph, edges_once), line_of(names, '\t')));
  write_arc_lines(file, graph, {graph.names, '\t', edges_once ? Arcs::upper : Arcs::all});
  if (!lossy) write_node_lines(file, graph);
}

/// GAP reads a file with comments as an empty graph. Its .el has the arcs, and its .wel their weights too.
void write_bare(OutputFile& file, NamedGraph graph, bool with_weights, const WriteOptions& options) {
  const std::size_t width = graph.table ? graph.table->width : 0;
  if (with_weights && width != 1) throw Error(file.name() + ": a .wel file needs just one further column, the weights");
  Losses losses;
  if (!with_weights) losses.add_columns(graph);
  losses.add_if(!graph.names.sides().empty(), "the two sides, whose equal ids would be read as one node");
  losses.add_nodes(graph);
  losses.settle(file.name(), options);
  graph = with_weights ? as_lines(std::move(graph), false) : without_columns(std::move(graph), options.execution);
  write_arc_lines(file, graph, {graph.names, ' '});
}

}  // namespace

void write_edge_list(OutputFile& file, const NamedGraph& graph, const WriteOptions& options) {
  const bool edges_once = has_undirected_rows(graph) && (options.edges_once || (graph.table && !graph.table->is_half));
  const std::string name = lower_case(without_compression_suffix(file.path()));
  if (name.ends_with(".el") || name.ends_with(".wel")) return write_bare(file, graph, name.ends_with(".wel"), options);
  const bool is_csv = name.ends_with(".csv");
  Losses losses;
  if (is_csv || options.lossy) losses.add_nodes(graph);
  losses.settle(file.name(), options);
  if (is_csv) return write_csv(file, graph, edges_once, options.notify);
  write_tabs(file, graph, edges_once, options.lossy);
}

}  // namespace mloga::io
