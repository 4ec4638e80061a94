// The readers and writers of graphs, a pair for each format.
#pragma once

#include "io/formats/losses.hpp"
#include "io/rows/row_collector.hpp"
#include "io/text/text_reader.hpp"
#include "mloga/io.hpp"

namespace mloga::io {

NamedGraph read_edge_list(TextReader& text, const ReadOptions& options);
NamedGraph read_adjacency_lists(TextReader& text, const ReadOptions& options);
NamedGraph read_matrix_market(TextReader& text, const ReadOptions& options);
NamedGraph read_metis(TextReader& text, const ReadOptions& options);
NamedGraph read_dimacs(TextReader& text, const ReadOptions& options);
NamedGraph read_edge_array(const std::string& name, Source& source, const ReadOptions& options);
NamedGraph read_graph_text(TextReader& text, const ReadOptions& options);
/// `width` is that of an id, in bytes.
NamedGraph read_raw_pairs(const std::string& name, Source& source, std::size_t width, const ReadOptions& options);

/// Whether the text opens as this format does.
bool looks_like_matrix_market(std::string_view head);
bool looks_like_dimacs(std::string_view head);

enum class Likeness { no, ambiguous, yes };
/// A METIS file is only lines of numbers, like an edge list. The name and the lists' consistency tell them apart.
Likeness looks_like_metis(std::string_view head, bool head_is_all, bool named_as_metis);

/// These take a graph whose weights, if it has any, are in its table. They throw an Error rather than lose anything.
void write_edge_list(OutputFile& file, const NamedGraph& graph, const WriteOptions& options);
void write_matrix_market(OutputFile& file, NamedGraph graph, const WriteOptions& options);
void write_metis(OutputFile& file, NamedGraph graph, const WriteOptions& options);
void write_edge_array(OutputFile& file, NamedGraph graph, GraphFormat format, const WriteOptions& options);

/// All arcs, or those on and to one side of the diagonal.
enum class Arcs { all, upper, lower };

struct ArcLines {
  NodeNames names;
  char delimiter;
  Arcs arcs = Arcs::all;
  Node first_target = 0;  ///< the node that is written, as a target, under the first name
  std::string_view ending = "\n";
};

/// The graph with a table, if it has one, whose rows are the lines to be written.
NamedGraph as_lines(NamedGraph graph, bool edges_once);
/// One line for each row of such a graph, as edge lists and Matrix Market files have them.
void write_arc_lines(OutputFile& file, const NamedGraph& graph, const ArcLines& lines);
std::uint64_t count_arc_lines(const NamedGraph& graph, bool edges_once = false);

/// The edges of the remaining lines, where the header has bound the file to exactly `declared` of them, or to
/// `or_else`. parse_line(line, block) adds a line's rows, if it has any.
RowCollector read_declared_edges(TextReader& text, std::uint64_t declared, std::uint64_t or_else, Direction direction,
                                 FunctionRef<void(std::string_view, RowBlock&)> parse_line);

/// Says so if the file has weights that are not used, or if weights were asked for and it has none.
void remark_on_weights(const std::string& file, bool has_weights, const ReadOptions& options);

}  // namespace mloga::io
