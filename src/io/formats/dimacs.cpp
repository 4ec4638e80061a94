// DIMACS files ("p sp" with 'a' lines, "p edge" with 'e' lines) and PACE files ("p tw" with bare pairs).
#include <fmt/format.h>

#include "io/formats/formats.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

bool is_remark(std::string_view line) {
  const std::string_view word = next_word(line);
  return word.empty() || word[0] == 'c' || is_comment(word);
}

}  // namespace

bool looks_like_dimacs(std::string_view head) {
  for (Lines lines(head); !lines.done();) {
    const std::string_view line = lines.next();
    if (is_remark(line)) continue;
    const std::vector<std::string_view> words = words_of(line);
    const auto is_digits = [](std::string_view word) { return std::all_of(word.begin(), word.end(), is_digit); };
    return words.size() >= 4 && words.size() <= (is_one_of(words[1], "ocr wcnf") ? 6 : 4) && words[0] == "p" &&
           !is_digits(words[1]) && std::all_of(words.begin() + 2, words.end(), is_digits);
  }
  return false;
}

NamedGraph read_dimacs(TextReader& text, const ReadOptions& options) {
  std::optional<std::string_view> problem = text.next_line();
  while (problem && is_remark(*problem)) problem = text.next_line();
  if (!problem || next_word(*problem) != "p") throw Fault("expected the problem line: p KIND NODES EDGES");
  const std::string kind = lower_case(next_word(*problem));
  if (is_one_of(kind, "cnf wcnf sat hs")) {
    throw Fault(
        "'p {}' is a formula or a hypergraph, not a graph; write one line for each clause or set and its member", kind);
  }
  const bool directed = is_one_of(kind, "sp max min asn");
  std::uint64_t nodes = parse_count(next_word(*problem), "number of nodes");
  if (kind == "ocr") {  // a bipartite graph counts each side
    const std::uint64_t second_side = parse_count(next_word(*problem), "number of nodes");
    check_declared_size(std::max(nodes, second_side), 0);  // so that the sum cannot overflow
    nodes += second_side;
  }
  const std::uint64_t edges = parse_count(next_word(*problem), "number of edges");
  check_declared_size(nodes, edges, bytes_in_pairs);

  const bool has_order = kind == "ocr" && !next_word(*problem).empty();  // one that attains the cutwidth
  for (std::uint64_t left = has_order ? nodes : 0; left > 0;) {
    const std::optional<std::string_view> line = text.next_line();
    if (!line) throw Fault("the file ends within the order of its nodes");
    if (is_remark(*line)) continue;
    parse_index(trimmed(*line), nodes, "node of the order");
    --left;
  }
  const bool weighted = options.weighted && directed;
  const Direction direction = options.direction.value_or(directed ? Direction::directed : Direction::undirected);
  const std::size_t bounds = kind == "min" ? 2 : 0;  // on the flow, before the cost
  NamedGraph graph{.names = NodeNames(nodes, 1), .weighted = weighted, .direction = direction};
  if (bounds > 0) graph.headings = {"", "", "low", "capacity", "cost"};
  if (bounds > 0 && weighted) std::rotate(&graph.headings[2], &graph.headings[4], &graph.headings[4] + 1);
  std::mutex noting;
  const auto parse_edge = [&](std::string_view line, RowBlock& block) {
    if (is_remark(line)) return;
    std::string_view first = next_word(line);
    if (first == "n") {
      const Node node = parse_index(next_word(line), nodes, "node");
      const std::scoped_lock lock(noting);
      if (options.arcs_only) return;
      graph.notes.resize(nodes);
      if (!graph.notes[node].empty()) throw Fault("node {} is described twice", node + 1);
      graph.notes[node] = trimmed(line).empty() ? "n" : trimmed(line);
      return;
    }
    if (first == "a" || first == "e") first = next_word(line);
    const Node source = parse_index(first, nodes, "node");
    block.edges.push_back({source, parse_index(next_word(line), nodes, "second node")});
    if (options.arcs_only && !weighted) return;
    std::vector<std::string_view> words = words_of(line);
    if (weighted) {
      block.weights.push_back(parse_real(bounds < words.size() ? words[bounds] : "", "weight"));
      std::rotate(words.data(), &words[bounds], &words[bounds] + 1);
    }
    if (!options.arcs_only) block.add_cells(fmt::to_string(fmt::join(words, std::string_view(&cell_break, 1))));
  };
  const bool may_count_twice = is_one_of(kind, "edge edges col") && edges % 2 == 0;
  RowCollector listed = read_declared_edges(text, edges, may_count_twice ? edges / 2 : edges, direction, parse_edge);
  if (may_count_twice && 2 * listed.count() == edges) {
    tell(options.notify, text.name(),
         "there are half as many edges as the header declares; it is taken to count each twice");
  }
  remark_on_weights(text.name(), directed, options);
  listed.build(graph, nodes, direction, true);
  return graph;
}

}  // namespace mloga::io
