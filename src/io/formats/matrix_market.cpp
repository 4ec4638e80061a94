// Matrix Market coordinate files. Entry (i, j) is an arc from i to j, whatever its value.
#include <array>
#include <cmath>

#include "io/bytes/output_file.hpp"
#include "io/formats/formats.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

struct Header {
  int values = 0;  ///< in each entry: 0 for a pattern, 2 for complex numbers
  bool mirrored = false;
  bool skew = false;  ///< an entry's mirror image has the opposite sign
  std::uint64_t rows = 0;
  std::uint64_t columns = 0;
  std::uint64_t entries = 0;

  /// A rectangular matrix is a bipartite graph, whose columns are numbered after its rows.
  std::uint64_t first_column() const { return rows == columns ? 0 : rows; }
  std::uint64_t nodes() const { return first_column() + columns; }
};

void parse_banner(std::string_view line, Header& header) {
  if (!looks_like_matrix_market(line)) throw Fault("a Matrix Market file must start with %%MatrixMarket");
  const std::string banner = lower_case(line.substr(line.find_first_not_of("% \t")));
  const std::vector<std::string_view> words = words_of(banner);
  if (words.size() < 5 || words[1] != "matrix") {
    throw Fault("the banner must be: %%MatrixMarket matrix coordinate FIELD SYMMETRY");
  }
  if (words[2] != "coordinate")
    throw Fault("only coordinate matrices are graphs, and this is a dense matrix ({}); save it from a sparse one",
                shown(words[2]));
  if (is_one_of(words[3], "real double integer unsigned-integer")) {
    header.values = 1;
  } else if (words[3] == "complex") {
    header.values = 2;
  } else if (words[3] != "pattern") {
    throw Fault("the field {} is not pattern, integer, real or complex", shown(words[3]));
  }
  header.skew = words[4].starts_with("skew");
  header.mirrored = header.skew || words[4] == "symmetric" || words[4] == "hermitian";
  if (!header.mirrored && words[4] != "general") {
    throw Fault("the symmetry {} is not general, symmetric, skew-symmetric or hermitian", shown(words[4]));
  }
}

/// The rows, columns and entries, if the text is just those.
std::optional<std::array<std::uint64_t, 3>> as_sizes(std::string_view text) {
  std::array<std::uint64_t, 3> sizes{};
  for (std::uint64_t& size : sizes) {
    const std::optional<std::uint64_t> count = as_count(next_word(text));
    if (!count) return std::nullopt;
    size = *count;
  }
  return next_word(text).empty() ? std::optional(sizes) : std::nullopt;
}

/// Whether the first line can be the size line of the entries after it, as far as the head shows them.
bool starts_with_size_line(TextReader& text) {
  Lines lines(text.head());
  const auto sizes = as_sizes(lines.next());
  if (!sizes) return false;
  std::uint64_t entries = 0;
  while (!lines.done()) {
    std::string_view line = lines.next();
    const std::optional<std::uint64_t> row = as_count(next_word(line));
    if (row && (*row > (*sizes)[0] || as_count(next_word(line)) > (*sizes)[1])) return false;
    entries += row ? 1 : 0;
  }
  return text.head_is_all() ? entries == (*sizes)[2] : entries <= (*sizes)[2];
}

Header read_header(TextReader& text) {
  Header header;
  std::optional<std::string_view> banner = text.next_line();
  while (banner && trimmed(*banner).empty()) banner = text.next_line();
  parse_banner(banner.value_or(""), header);
  std::string commented;  // Network Repository puts the size line in a comment
  for (;; text.next_line()) {
    if (text.head().empty()) throw Fault("the file ends before its size line");
    const std::string_view line = trimmed(Lines(text.head()).next());
    if (!line.empty() && !is_comment(line)) break;
    const std::string_view rest = line.substr(std::min(line.find_first_not_of('%'), line.size()));
    if (as_sizes(rest)) commented = rest;
  }
  const bool in_comment = !commented.empty() && !starts_with_size_line(text);
  std::string_view sizes = in_comment ? commented : text.next_line().value_or("");
  header.rows = parse_count(next_word(sizes), "number of rows");
  header.columns = parse_count(next_word(sizes), "number of columns");
  header.entries = parse_count(next_word(sizes), "number of entries");
  check_declared_counts(std::max(header.rows, header.columns), header.entries);
  check_declared_size(header.nodes(), header.entries * (header.mirrored ? 2 : 1),
                      header.mirrored ? bytes_in_lists : bytes_in_pairs);
  if (header.mirrored && header.rows != header.columns) throw Fault("a symmetric matrix must be square");
  return header;
}

/// The entries, and their mirror images with the opposite sign.
std::vector<EdgeBlock> with_skew_images(std::vector<EdgeBlock> blocks) {
  const std::size_t given = blocks.size();
  blocks.resize(2 * given);
  run_tasks(given, [&](std::size_t b) {
    for (std::size_t i = 0; i < blocks[b].edges.size(); ++i) {
      const Edge entry = blocks[b].edges[i];
      if (entry.source == entry.target) continue;
      blocks[given + b].edges.push_back({entry.target, entry.source});
      blocks[given + b].weights.push_back(-blocks[b].weights[i]);
    }
  });
  return blocks;
}

/// A caller may have renumbered the graph and left its shape.
bool is_rectangular(const NamedGraph& named) {
  const Graph& graph = named.graph;
  const std::uint64_t rows = named.matrix_rows;
  if (rows == 0 || rows >= graph.nodes() || (2 * rows == graph.nodes() && named.names.sides().empty()) ||
      graph.offsets()[rows] != graph.arcs())
    return false;
  return count_items(Chunks(graph.arcs()), [&](std::size_t arc) { return graph.targets()[arc] < rows; }) == 0;
}

}  // namespace

bool looks_like_matrix_market(std::string_view head) {
  const std::size_t percent = std::min(head.find_first_not_of(" \t\r\n"), head.size());
  const std::size_t word = std::min(head.find_first_not_of("% \t", percent), head.size());
  return word > percent && lower_case(head.substr(word, 12)) == "matrixmarket";
}

NamedGraph read_matrix_market(TextReader& text, const ReadOptions& options) {
  const Header header = read_header(text);
  const bool weighted = options.weighted && header.values > 0;
  const bool is_complex = weighted && header.values == 2;
  const bool is_skew = weighted && header.skew && !is_complex && !options.direction;
  const Direction direction =
      options.direction.value_or(header.mirrored && !is_skew ? Direction::undirected : Direction::directed);
  WeightParser weights;
  const auto parse_entry = [&](std::string_view line, EdgeBlock& block) {
    const std::string_view first = next_word(line);
    if (first.empty() || first[0] == '%') return;
    const Node row = parse_index(first, header.rows, "row");
    const Node column = parse_index(next_word(line), header.columns, "column");
    block.edges.push_back({row, static_cast<Node>(header.first_column() + column)});
    std::array<double, 2> parts{};
    for (double& part : std::span(parts).first(static_cast<std::size_t>(header.values))) {
      const std::string_view value = next_word(line);
      if (value.empty()) throw Fault("the value is missing");
      if (weighted) part = weights.parse(value);
    }
    if (!weighted) return;
    block.weights.push_back(is_complex ? std::hypot(parts[0], parts[1]) : parts[0]);
    if (!std::isfinite(block.weights.back())) throw Fault("the value's magnitude is not finite");
  };
  EdgeCollector entries = read_declared_edges(text, header.entries, header.entries, direction, parse_entry);
  const Graph graph(
      build_graph(header.nodes(), is_skew ? with_skew_images(entries.take()) : entries.take(), direction));
  remark_on_weights(text.name(), header.values > 0, options);
  if (is_complex)
    tell(options.notify, text.name(), "complex values cannot be kept, so each is replaced by its magnitude");
  const bool rounded = weighted && weights.remark(text.name(), graph, entries.count(),
                                                  is_skew ? Direction::undirected : direction, options.notify);
  return {.graph = graph,
          .names = NodeNames(header.nodes(), 1),
          .weighted = weighted,
          .direction = direction,
          .matrix_rows = direction == Direction::directed ? header.first_column() : 0,
          .columns_dropped = header.values > 0 && !weighted,
          .values_changed = rounded || is_complex};
}

Kept write_matrix_market(OutputFile& file, const NamedGraph& graph, bool edges_once) {
  const std::size_t nodes = graph.graph.nodes();
  const auto rows = static_cast<Node>(is_rectangular(graph) ? graph.matrix_rows : 0);
  file.write(fmt::format("%%MatrixMarket matrix coordinate {} {}\n{} {} {}\n", graph.weighted ? "real" : "pattern",
                         edges_once ? "symmetric" : "general", rows > 0 ? rows : nodes, nodes - rows,
                         count_arc_lines(graph, edges_once)));
  write_arc_lines(file, graph, {NodeNames(nodes, 1), ' ', edges_once ? Arcs::lower : Arcs::all, rows});
  return {.isolated_nodes = true, .repeats = true, .weights = true};
}

}  // namespace mloga::io
