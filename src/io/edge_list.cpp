// Edge lists, as SNAP, KONECT, Network Repository and spreadsheets write them.
#include <memory>

#include "io/dialect.hpp"
#include "io/formats.hpp"
#include "io/names.hpp"
#include "io/output_file.hpp"

namespace mloga::io {
namespace {

struct Part {
  EdgeBlock block;
  bool has_more_columns = false;
  std::uint64_t doubtful_comments = 0;
};

class EdgeParser {
 public:
  EdgeParser(const Dialect& dialect, bool weighted, NameTable& names)
      : dialect_(dialect),
        weighted_(weighted),
        usual_columns_(dialect.source_column == 0 && dialect.target_column == 1 && dialect.weight_column == 2),
        names_(names) {}

  Part parse(Lines& lines) {
    // Requests point into the edges, which must therefore not move. A line takes at least four bytes.
    part_.block.edges.reserve(lines.bytes_left() / 4 + 1);
    while (!lines.done()) {
      if (!usual_columns_ || !parse_plain_line(lines)) parse_line(lines.next());
    }
    names_.enter(requests_);
    // A source that repeats the line before was not asked for again.
    for (Node last = 0; Edge & edge : part_.block.edges) {
      last = edge.source = edge.source == no_node ? last : edge.source;
    }
    part_.block.edges = Array<Edge>(part_.block.edges.begin(), part_.block.edges.end());
    return std::move(part_);
  }

 private:
  bool is_delimiter(char c) const {
    return c == dialect_.delimiter || (c == '\t' && dialect_.delimiter == white_space);
  }

  bool is_plain(char c) const { return c > ' ' && c <= '~' && c != '"' && c != dialect_.delimiter; }

  /// Takes a run of plain characters. `token` is its value if it is a small number, and otherwise no_node.
  std::string_view take_plain_name(const char*& cursor, Node& token) const {
    const char* start = cursor;
    std::uint64_t value = 0;
    for (; is_digit(*cursor); ++cursor) value = 10 * value + static_cast<std::uint64_t>(*cursor - '0');
    const std::ptrdiff_t digits = cursor - start;
    const bool is_small =
        digits >= 1 && digits <= 9 && value < NameTable::small_numbers && (*start != '0' || digits == 1);
    token = is_small && !is_plain(*cursor) ? static_cast<Node>(value) : no_node;
    while (is_plain(*cursor)) ++cursor;
    return {start, cursor};
  }

  bool repeats_header(std::string_view source, std::string_view target) const {
    return source == dialect_.header[0] && target == dialect_.header[1] && !as_number(source);
  }

  /// The fast path, for a line that starts with two plain names and one delimiter. Takes nothing if it is any other.
  bool parse_plain_line(Lines& lines) {
    const char* cursor = lines.cursor();
    Edge edge{};
    const std::string_view source = take_plain_name(cursor, edge.source);
    if (source.empty() || !is_delimiter(*cursor++)) return false;
    const std::string_view target = take_plain_name(cursor, edge.target);
    if (target.empty() || (edge.source == no_node && (source[0] < '0' || repeats_header(source, target)))) return false;
    if (*cursor == '\r') ++cursor;
    const auto length = static_cast<std::size_t>(cursor - lines.cursor());
    if (*cursor == '\n' && !weighted_) {
      lines.skip(length + 1);
    } else if (is_delimiter(*cursor) && is_digit(cursor[1])) {
      const std::string_view rest = lines.next().substr(length + 1);
      const auto ends_cell = [&](char c) { return is_delimiter(c); };
      if (weighted_) add_weight(trimmed({rest.begin(), std::find_if(rest.begin(), rest.end(), ends_cell)}));
      part_.has_more_columns = true;
    } else {
      return false;
    }
    Edge& added = part_.block.edges.emplace_back(edge);
    if (edge.source == no_node && source != last_source_) requests_.push_back({source, &added.source});
    last_source_ = source;
    if (edge.target == no_node) requests_.push_back({target, &added.target});
    return true;
  }

  void add_weight(std::string_view cell) { part_.block.weights.push_back(parse_weight(cell, dialect_.decimal_comma)); }

  void parse_line(std::string_view line) {
    last_source_ = {};
    if (is_comment(line)) {
      // "#hashtag,ann" or a spreadsheet's "#N/A,7" may have been meant as an edge.
      const std::size_t split = line.find(dialect_.delimiter);
      if (split != std::string_view::npos && split > 1 && line[0] == '#' && !is_space(line[1]) && line[1] != '#') {
        ++part_.doubtful_comments;
      }
      return;
    }
    std::span<const std::string_view> cells = splitter_.split(line, dialect_.delimiter);
    if (cells.size() == 1 && cells[0].find_first_of(" \t,;") != std::string_view::npos) {
      // Files put together by hand may change delimiter, which is safe to follow between two numbers.
      const std::span<const std::string_view> other = spare_splitter_.split(line, choose_delimiter({&line, 1}));
      if (other.empty() || (other.size() >= 2 && as_number(other[0]) && as_number(other[1]))) cells = other;
    }
    if (cells.empty() || (cells.size() == 1 && is_comment(cells[0]))) return;
    const auto cell = [&](std::size_t column) { return column < cells.size() ? cells[column] : std::string_view(); };
    const std::string_view source = cell(dialect_.source_column);
    const std::string_view target = cell(dialect_.target_column);
    if (source.empty() || target.empty()) {
      throw Fault("an edge needs two ids, and this line has {}: {}", source.empty() && target.empty() ? "none" : "one",
                  shown(line));
    }
    if (repeats_header(source, target)) return;  // as in files that have been joined
    const std::string_view weight = cell(dialect_.weight_column);
    if (weighted_) add_weight(weight);
    part_.has_more_columns = part_.has_more_columns || !(weight.empty() || is_comment(weight));
    part_.block.edges.push_back({names_.token(source), names_.token(target)});
  }

  const Dialect& dialect_;
  bool weighted_;
  bool usual_columns_;
  NameTable& names_;
  CellSplitter splitter_;
  CellSplitter spare_splitter_;
  Array<NameTable::Request> requests_;
  std::string_view last_source_;
  Part part_;
};

/// Numbers the second column's nodes after the first's.
void separate_sides(std::span<EdgeBlock> blocks, const std::string& file, const Notify& notify) {
  Node last_left = 0;
  Node last_right = 0;
  for (const EdgeBlock& block : blocks) {
    for (const Edge edge : block.edges) {
      last_left = std::max(last_left, edge.source);
      last_right = std::max(last_right, edge.target + 1);
    }
  }
  if (std::uint64_t{last_left} + last_right >= NameTable::small_numbers) {
    throw Fault("a bipartite KONECT file needs whole numbers for ids, below {} in all", NameTable::small_numbers);
  }
  bool from_zero = false;
  for (const EdgeBlock& block : blocks) {
    from_zero =
        from_zero || std::any_of(block.edges.begin(), block.edges.end(), [](Edge edge) { return edge.target == 0; });
  }
  const Node shift = last_left + (from_zero ? 1 : 0);
  for (EdgeBlock& block : blocks) {
    for (Edge& edge : block.edges) edge.target += shift;
  }
  tell(notify, file, fmt::format("the graph is bipartite, so {} is added to the ids of the second column", shift));
}

void check_header_was_no_edge(const TextReader& text, const Dialect& dialect, const NodeNames& names) {
  for (const std::string& name : dialect.header) {
    if (as_number(name) || !names.find(name)) continue;
    throw text.error_at(
        dialect.header_line,
        fmt::format("this looks like a header, but {} is also a node; pass --header or --no-header", shown(name)));
  }
}

/// Names sort with numbers first, so a few stray words among numeric ids are at the end.
void remark_on_stray_labels(const std::string& file, const NodeNames& names, const Notify& notify) {
  const auto last = static_cast<Node>(names.size() - 1);
  if (as_number(names[last]) || !as_number(names[last / 2])) return;
  tell(notify, file,
       fmt::format("most ids are numbers, but some, such as {}, are not; they are read as labels", shown(names[last])));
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
  const Dialect dialect = read_dialect(text, options.header_row, options.notify);
  const auto table = std::make_unique<NameTable>();
  std::vector<EdgeBlock> blocks;
  std::uint64_t lines = 0;
  std::uint64_t doubtful_comments = 0;
  bool has_more_columns = false;
  text.for_each_block([&](Lines& block) { return EdgeParser(dialect, options.weighted, *table).parse(block); },
                      [&](Part part, std::uint64_t) {
                        lines += part.block.edges.size();
                        doubtful_comments += part.doubtful_comments;
                        has_more_columns = has_more_columns || part.has_more_columns;
                        blocks.push_back(std::move(part.block));
                      });
  if (lines == 0) throw text.error("the file has no edges");
  if (dialect.declared.bipartite) separate_sides(blocks, text.name(), options.notify);

  NodeNames names = table->number_nodes(blocks);
  if (!options.header_row) check_header_was_no_edge(text, dialect, names);
  const Direction direction = options.direction.value_or(dialect.declared.direction.value_or(Direction::directed));
  const Graph graph(build_digraph(names.size(), std::move(blocks), direction));

  if (has_more_columns && !options.weighted) {
    tell(options.notify, text.name(), "the third column was ignored; pass --weighted to use it as the weight");
  }
  if (doubtful_comments > 0) {
    tell(options.notify, text.name(),
         fmt::format("{} lines among the edges start with '#' and were skipped; a label that does must be in quotes",
                     doubtful_comments));
  }
  remark_on_stray_labels(text.name(), names, options.notify);
  remark_on_counts(text.name(), dialect.declared, graph, lines, options.notify);
  return {graph, std::move(names), options.weighted};
}

Kept write_edge_list(OutputFile& file, const NamedGraph& graph) {
  std::string header = "# Directed graph: one arc a line\n";
  header += graph.weighted ? "# FromNodeId\tToNodeId\tWeight\n" : "# FromNodeId\tToNodeId\n";
  // With text labels, a header row settles for every reader that the first edge is not one.
  const auto is_label = [&](std::size_t node) { return !as_number(graph.names[static_cast<Node>(node)]); };
  if (graph.names.size() > 0 && is_label(graph.names.size() - 1)) {
    const bool taken = graph.names.find("source") || graph.names.find("target");
    header += taken ? "source_label\ttarget_label" : "source\ttarget";
    header += graph.weighted ? "\tweight\n" : "\n";
  }
  file.write(header);
  write_arc_lines(file, graph, graph.names, '\t');
  return {.names = true, .repeats = true, .weights = true};
}

}  // namespace mloga::io
