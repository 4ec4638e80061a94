// Matrix Market coordinate files. Entry (i, j) is an arc from i to j, whatever its value.
#include <array>
#include <cmath>

#include "io/bytes/output_file.hpp"
#include "io/formats/formats.hpp"
#include "io/rows/rearrange.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

struct Header {
  int values = 0;  ///< in each entry: 0 for a pattern, 2 for complex numbers
  bool mirrored = false;
  int first_negated = 2;  ///< from this value on, an entry's mirror image has the opposite sign
  std::vector<std::string> headings;
  std::vector<std::uint64_t> first_ids;
  std::uint64_t rows = 0;
  std::uint64_t columns = 0;
  std::uint64_t entries = 0;

  /// A rectangular matrix is a bipartite graph, whose columns are numbered after its rows.
  std::uint64_t first_column() const { return rows == columns && first_ids.size() < 2 ? 0 : rows; }
  std::uint64_t nodes() const { return first_column() + columns; }
};

constexpr std::string_view headings_mark = "% Columns:\t";

/// The names of the values tell the field when they are written again.
std::vector<std::string> headings_of_field(std::string_view field) {
  if (field == "complex") return complex_headings();
  if (field == "integer") return {"", "", "integer"};
  return {};
}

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
  header.headings = headings_of_field(words[3].ends_with("integer") ? "integer" : words[3]);
  if (words[4].starts_with("skew")) header.first_negated = 0;
  if (words[4] == "hermitian") header.first_negated = 1;
  header.mirrored = header.first_negated < 2 || words[4] == "symmetric";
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
    if (header.first_ids.empty()) header.first_ids = first_ids_in(line);
    if (!line.starts_with(headings_mark)) continue;
    CellSplitter splitter;
    const std::vector<std::string_view>& names = splitter.split(line.substr(headings_mark.size()), '\t');
    if (std::ssize(names) == 2 + header.values) header.headings.assign(names.begin(), names.end());
  }
  const bool in_comment = !commented.empty() && !starts_with_size_line(text);
  std::string_view sizes = in_comment ? commented : text.next_line().value_or("");
  header.rows = parse_count(next_word(sizes), "number of rows");
  header.columns = parse_count(next_word(sizes), "number of columns");
  header.entries = parse_count(next_word(sizes), "number of entries");
  if (header.first_ids.size() > 1 && header.mirrored) throw Fault("a symmetric matrix cannot have two sides");
  check_declared_counts(std::max(header.rows, header.columns), header.entries);
  check_declared_size(header.nodes(), header.entries * (header.mirrored ? 2 : 1),
                      header.mirrored ? bytes_in_lists : bytes_in_pairs);
  if (header.mirrored && header.rows != header.columns) throw Fault("a symmetric matrix must be square");
  return header;
}

/// An entry, or its mirror image.
void add_entry(Edge ends, std::span<const std::string_view> values, std::size_t first_negated,
               const ReadOptions& options, RowBlock& block) {
  block.edges.push_back(ends);
  std::string cells;
  std::array<double, 2> parts{};
  for (std::size_t i = 0; i < values.size() && (options.weighted || !options.arcs_only); ++i) {
    std::string_view value = values[i];
    const bool negates = i >= first_negated;
    if (options.weighted) parts[i] = (negates ? -1 : 1) * parse_real(value, "weight");
    if (negates && value[0] != '-') cells += '-';
    if (negates && (value[0] == '-' || value[0] == '+')) value.remove_prefix(1);
    cells.append(value) += cell_break;
  }
  if (!options.arcs_only) block.add_cells(cells);
  if (!options.weighted || values.empty()) return;
  block.weights.push_back(values.size() == 2 ? std::hypot(parts[0], parts[1]) : parts[0]);
  if (!std::isfinite(block.weights.back())) throw Fault("the value's magnitude is not finite");
}

NodeNames names_of(const Header& header) {
  if (header.first_ids.size() < 2) return NodeNames(header.nodes(), header.first_ids.empty() ? 1 : header.first_ids[0]);
  return NodeNames::of_two_sides(NodeNames(header.rows, header.first_ids[0]),
                                 NodeNames(header.columns, header.first_ids[1]));
}

/// The field that holds all the table's cells as they are, if any does.
std::optional<std::string_view> field_of(const NamedGraph& graph) {
  if (!graph.table) return "pattern";
  const std::size_t width = graph.table->width;
  const auto is_called = [&](std::string_view field) {
    const std::vector<std::string> usual = headings_of_field(field);
    return graph.headings.size() == usual.size() &&
           std::equal(usual.begin() + 2, usual.end(), graph.headings.begin() + 2);
  };
  const auto are_numbers = [&](std::string_view cells) {
    const auto is_number = [](std::string_view cell) {
      return as_number(cell) || is_one_of(lower_case(cell), "nan inf -inf");
    };
    return is_number(next_cell(cells)) && (width == 1 || is_number(cells));
  };
  const auto is_whole = [](std::string_view cell) {
    return cell.find_first_not_of("+-0123456789") == std::string_view::npos;
  };
  if (width != (is_called("complex") ? 2 : 1) || !graph.table->all_rows(are_numbers)) return std::nullopt;
  if (width == 2) return "complex";
  return is_called("integer") && graph.table->all_rows(is_whole) ? "integer" : "real";
}

std::string headings_comment(const NamedGraph& graph, std::string_view field) {
  if (!graph.table || graph.headings.size() != 3 || graph.headings == headings_of_field(field)) return "";
  std::string comment(headings_mark);
  for (const std::string& heading : graph.headings) {
    append_cell(comment, heading.empty() ? (comment == headings_mark ? "source" : "target") : heading);
    comment += '\t';
  }
  std::ranges::replace(comment, '\n', ' ');
  comment.back() = '\n';
  return comment;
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
  // The images of a skew or Hermitian matrix have values of their own, so they are rows too.
  const bool lists_images =
      header.first_negated < header.values && !options.direction && (options.weighted || !options.arcs_only);
  const Direction direction =
      options.direction.value_or(header.mirrored && !lists_images ? Direction::undirected : Direction::directed);
  const auto parse_entry = [&](std::string_view line, RowBlock& block) {
    const std::string_view first = next_word(line);
    if (first.empty() || first[0] == '%') return;
    const Node row = parse_index(first, header.rows, "row");
    const auto column =
        static_cast<Node>(header.first_column() + parse_index(next_word(line), header.columns, "column"));
    std::array<std::string_view, 2> words;
    const std::span values = std::span(words).first(static_cast<std::size_t>(header.values));
    for (std::string_view& value : values) {
      if (value = next_word(line); value.empty()) throw Fault("the value is missing");
    }
    if (line = trimmed(line); !line.empty() && !is_comment(line) && !options.arcs_only) {
      throw Fault("{} is more than the banner declares; pass --arcs-only to leave the values out", shown(line));
    }
    add_entry({row, column}, values, values.size(), options, block);
    if (lists_images && row != column) {
      add_entry({column, row}, values, static_cast<std::size_t>(header.first_negated), options, block);
    }
  };
  NamedGraph graph{.names = names_of(header),
                   .weighted = options.weighted && header.values > 0,
                   .direction = direction,
                   .matrix_rows = direction == Direction::directed ? header.first_column() : 0,
                   .headings = header.headings};
  read_declared_edges(text, header.entries, header.entries, direction, parse_entry)
      .build(graph, header.nodes(), direction, true);
  remark_on_weights(text.name(), header.values > 0, options);
  return graph;
}

void write_matrix_market(OutputFile& file, NamedGraph graph, const WriteOptions& options) {
  Losses losses;
  const std::string ids = first_ids_comment(graph.names, options, losses);
  losses.add_node_values(graph);
  if (!field_of(graph)) {
    losses.add_columns(graph, graph.weighted ? std::optional(graph.table->weight_column) : std::nullopt);
    graph.table = nullptr;
    graph.headings.clear();
    graph = with_table(std::move(graph));
  }
  losses.settle(file.name(), options);
  const bool edges_once = has_undirected_rows(graph) && (options.edges_once || graph.table);
  const std::size_t nodes = graph.graph.nodes();
  const auto rows = static_cast<Node>(is_rectangular(graph) ? graph.matrix_rows : 0);
  const std::string_view field = field_of(graph).value_or("");
  file.write(fmt::format("%%MatrixMarket matrix coordinate {} {}\n{}{}{} {} {}\n", field,
                         edges_once ? "symmetric" : "general", ids, headings_comment(graph, field),
                         rows > 0 ? rows : nodes, nodes - rows, count_arc_lines(graph, edges_once)));
  write_arc_lines(file, graph, {NodeNames(nodes, 1), ' ', edges_once ? Arcs::lower : Arcs::all, rows});
}

}  // namespace mloga::io
