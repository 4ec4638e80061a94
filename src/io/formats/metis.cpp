// METIS graph files: a header "nodes edges [fmt [ncon]]", then one line of neighbours for each node.
#include <set>

#include "io/formats/formats.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

struct MetisHeader {
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
  bool has_sizes = false;
  std::uint64_t vertex_weights = 0;
  bool has_edge_weights = false;

  /// To DIMACS 10, fmt 100 means loops and repeats, no sizes, and a count of entries in place of edges.
  bool may_be_multigraph() const { return has_sizes && vertex_weights == 0 && !has_edge_weights; }
  std::uint64_t words_before_list() const { return (has_sizes ? 1 : 0) + vertex_weights; }
};

MetisHeader parse_header(std::string_view line) {
  const std::vector<std::string_view> words = words_of(line.substr(0, line.find_first_of("%#")));
  if (words.size() < 2 || words.size() > 4) throw Fault("a METIS header must be: NODES EDGES [FMT [NCON]]");
  MetisHeader header{parse_count(words[0], "number of nodes"), parse_count(words[1], "number of edges")};
  const std::string_view code = words.size() > 2 ? words[2] : "0";
  if (as_count(code) > 111U || code.find_first_not_of("01") != std::string_view::npos) {
    throw Fault("the fmt code {} is not up to three binary digits", shown(code));
  }
  const std::uint64_t flags = parse_count(code, "fmt code");
  header.has_sizes = flags >= 100;
  header.has_edge_weights = flags % 10 == 1;
  if (flags / 10 % 10 == 1) {
    header.vertex_weights =
        std::clamp<std::uint64_t>(words.size() > 3 ? parse_count(words[3], "ncon") : 1, 1, max_line_bytes);
  }
  return header;
}

/// A block's lines. Sources count from the block's first node until its place in the file is known.
struct MetisPart {
  RowBlock block;
  std::vector<double> volumes;
  std::vector<std::string> notes;
  std::vector<std::uint32_t> line_of_node;
  std::vector<bool> is_blank;
  std::vector<std::uint64_t> first_words;  ///< of lines that are not blank, if it may be a multigraph
};

void parse_node(std::string_view line, const MetisHeader& header, const ReadOptions& options, MetisPart& part) {
  const auto node = static_cast<Node>(part.line_of_node.size());
  part.is_blank.push_back(trimmed(line).empty());
  part.volumes.push_back(1);
  part.notes.emplace_back();
  if (part.is_blank.back()) return;
  for (std::uint64_t i = 0; i < header.words_before_list(); ++i) {
    const std::string_view word = next_word(line);
    if (word.empty()) throw Fault("the line ends before the vertex sizes and weights that the header declares");
    if (header.may_be_multigraph()) part.first_words.push_back(parse_count(word, "vertex size or neighbour"));
    if (!options.arcs_only) (part.notes.back() += i > 0 ? " " : (header.has_sizes ? "size " : "")) += word;
    if (options.weighted && i == (header.has_sizes ? 1 : 0))
      part.volumes.back() = as_number(word) == 0 ? 0 : parse_volume(word);
  }
  for (std::string_view word = next_word(line); !word.empty(); word = next_word(line)) {
    part.block.edges.push_back({node, parse_index(word, header.nodes, "neighbour")});
    if (!header.has_edge_weights) continue;
    const std::string_view weight = next_word(line);
    if (weight.empty()) throw Fault("neighbour {} has no weight", word);
    if (options.weighted) part.block.weights.push_back(parse_real(weight, "weight"));
    if (!options.arcs_only) part.block.add_cells(weight);
  }
}

void check_symmetric(const TextReader& text, const Digraph& graph, std::span<const std::uint64_t> line_of_node) {
  if (is_symmetric(graph)) return;
  for (Node node = 0; node < graph.nodes(); ++node) {
    for (ArcIndex arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      const Node other = graph.targets[arc];
      const std::span<const Node> row = graph.row(other);
      const auto back = std::lower_bound(row.begin(), row.end(), node);
      const bool listed = back != row.end() && *back == node;
      if (listed &&
          graph.weight(graph.offsets[other] + static_cast<ArcIndex>(back - row.begin())) == graph.weight(arc)) {
        continue;
      }
      throw text.error_at(line_of_node[node],
                          fmt::format("the lists are asymmetric: node {0} lists {1}, but node {1} does not list {0}{2}",
                                      node + 1, other + 1, listed ? " as often or with the same weight" : ""));
    }
  }
}

/// How well some lines fit the header that they follow.
struct MetisFit {
  std::uint64_t rows = 0;
  std::uint64_t arcs = 0;
  bool in_range = true;
  std::set<std::size_t> widths;
  std::vector<std::pair<std::uint64_t, std::uint64_t>> pairs;

  void add_row(std::string_view line, const MetisHeader& header) {
    const std::vector<std::string_view> words = words_of(line);
    if (words.empty() && rows >= header.nodes) return;
    ++rows;
    if (!words.empty()) widths.insert(words.size());
    for (std::size_t i = header.words_before_list(); i < words.size(); i += header.has_edge_weights ? 2 : 1, ++arcs) {
      const std::uint64_t neighbour = as_count(words[i]).value_or(0);
      in_range = in_range && neighbour >= 1 && neighbour <= header.nodes;
      pairs.emplace_back(rows, neighbour);
    }
  }

  /// Of the arcs between two rows that were seen, the share that has a reverse; -1 if there are none.
  double mirrored_share() {
    std::erase_if(pairs, [&](const auto& pair) { return pair.second > rows; });
    std::sort(pairs.begin(), pairs.end());
    const auto is_mirrored = [&](const auto& pair) {
      return pair.first != pair.second &&
             std::binary_search(pairs.begin(), pairs.end(), std::pair(pair.second, pair.first));
    };
    if (pairs.empty()) return -1;
    return static_cast<double>(std::count_if(pairs.begin(), pairs.end(), is_mirrored)) /
           static_cast<double>(pairs.size());
  }
};

Likeness likeness(Lines lines, const MetisHeader& header, std::size_t header_width, bool head_is_all,
                  bool named_as_metis) {
  MetisFit evidence;
  evidence.widths.insert(header_width);
  while (!lines.done() && evidence.rows <= header.nodes && (evidence.in_range || named_as_metis)) {
    if (const std::string_view line = lines.next(); !is_comment(line)) evidence.add_row(line, header);
  }
  const bool ragged = evidence.widths.size() > 1;
  const bool counts_agree = head_is_all && evidence.rows == header.nodes && evidence.arcs == 2 * header.edges;
  const double mirrored = evidence.mirrored_share();
  if (named_as_metis) {
    return ragged || counts_agree || evidence.arcs == 0 || mirrored >= 0.5 ? Likeness::yes : Likeness::no;
  }
  if (!evidence.in_range || evidence.rows > header.nodes || evidence.arcs == 0) return Likeness::no;
  if (ragged && (counts_agree || mirrored > 0.9 || (mirrored < 0 && evidence.widths.size() > 3))) return Likeness::yes;
  if (mirrored < 1) return Likeness::no;
  if (!head_is_all) return Likeness::yes;
  return counts_agree ? Likeness::ambiguous : Likeness::no;
}

/// METIS lets a vertex weigh nothing, but a node must take up some of the line.
void raise_zero_volumes(std::vector<double>& volumes, const std::string& file, const Notify& notify) {
  const auto zeros = std::ranges::count(volumes, 0);
  std::ranges::replace(volumes, 0.0, 1.0);
  if (zeros > 0)
    tell(notify, file, fmt::format("{} vertex weights are 0, and are read as 1: a volume must be positive", zeros));
}

}  // namespace

Likeness looks_like_metis(std::string_view head, bool head_is_all, bool named_as_metis) {
  Lines lines(head);
  std::string_view first;
  while (!lines.done() && (first.empty() || is_comment(first))) first = trimmed(lines.next());
  MetisHeader header;
  try {
    header = parse_header(first);
  } catch (const Fault&) {
    return Likeness::no;
  }
  if (header.nodes == 0) return Likeness::no;
  const Likeness plain = likeness(lines, header, words_of(first).size(), head_is_all, named_as_metis);
  if (plain != Likeness::no || !header.may_be_multigraph()) return plain;
  return likeness(lines, {header.nodes, header.edges / 2}, words_of(first).size(), head_is_all, named_as_metis);
}

NamedGraph read_metis(TextReader& text, const ReadOptions& options) {
  std::optional<std::string_view> first = text.next_line();
  std::vector<std::uint64_t> first_ids;
  for (; first && (trimmed(*first).empty() || is_comment(*first)); first = text.next_line()) {
    if (first_ids.empty()) first_ids = first_ids_in(*first);
  }
  if (!first) throw Fault("the file has no edges");
  const MetisHeader header = parse_header(*first);
  const std::uint64_t header_line = text.line();
  check_declared_counts(header.nodes, header.edges);
  check_declared_size(header.nodes, 2 * header.edges);

  NamedGraph graph{.names = NodeNames(header.nodes, first_ids.empty() ? 1 : first_ids[0]),
                   .weighted = options.weighted && header.has_edge_weights,
                   .direction = Direction::undirected};
  RowCollector entries(Direction::directed);
  std::vector<double> volumes;
  std::vector<std::uint64_t> line_of_node;
  RowBlock first_entries;
  const auto parse = [&](Lines& lines) {
    MetisPart part;
    while (!lines.done()) {
      const std::string_view line = lines.next();
      if (is_comment(line)) continue;
      parse_node(line, header, options, part);
      part.line_of_node.push_back(static_cast<std::uint32_t>(lines.count()));
    }
    part.block.shrink_with_cells();
    return part;
  };
  text.for_each_block(parse, [&](MetisPart part, std::uint64_t lines_before) {
    for (Edge& edge : part.block.edges) edge.source += static_cast<Node>(line_of_node.size());
    auto first_word = part.first_words.begin();
    for (std::size_t i = 0; i < part.line_of_node.size(); ++i) {
      const std::uint64_t line = lines_before + part.line_of_node[i];
      if (line_of_node.size() == header.nodes) {
        if (part.is_blank[i]) continue;
        throw text.error_at(
            line, fmt::format("there are more lines than the {} nodes that the header declares", header.nodes));
      }
      if (part.is_blank[i] && options.weighted && header.vertex_weights > 0) {
        throw text.error_at(line, "the vertex weight is missing");
      }
      if (header.may_be_multigraph() && !part.is_blank[i]) {
        const auto target = static_cast<Node>(std::min(*first_word++ - 1, header.nodes));
        first_entries.edges.push_back({static_cast<Node>(line_of_node.size()), target});
      }
      line_of_node.push_back(line);
      if (options.weighted && header.vertex_weights > 0) volumes.push_back(part.volumes[i]);
      if (!options.arcs_only && header.words_before_list() > 0) graph.notes.push_back(std::move(part.notes[i]));
    }
    entries.add(std::move(part.block));
  });
  if (line_of_node.size() < header.nodes) {
    throw Fault("the file ends after {} nodes, but the header declares {}", line_of_node.size(), header.nodes);
  }

  const bool multigraph = header.may_be_multigraph() && entries.count() + first_entries.edges.size() == header.edges;
  if (multigraph) {
    for (const Edge edge : first_entries.edges) {
      if (edge.target == header.nodes)
        throw text.error_at(line_of_node[edge.source], "the first neighbour is out of range");
    }
    entries.add(std::move(first_entries));
    graph.notes.clear();
  }
  const std::uint64_t arcs = entries.count();
  entries.build(graph, header.nodes, Direction::directed);
  check_symmetric(text, graph.graph.storage(), line_of_node);
  if (!multigraph && arcs != 2 * header.edges && arcs + count_loops(graph.graph.storage()) != 2 * header.edges) {
    throw text.error_at(header_line,
                        fmt::format("the header declares {} edges, which make {} entries, but the lists hold {}",
                                    header.edges, 2 * header.edges, arcs));
  }
  remark_on_weights(text.name(), header.has_edge_weights || header.vertex_weights > 0, options);
  raise_zero_volumes(volumes, text.name(), options.notify);
  if (!volumes.empty()) graph.graph = graph.graph.with_volumes(std::move(volumes));
  return graph;
}

}  // namespace mloga::io
