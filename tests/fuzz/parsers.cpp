// One libFuzzer target for each parser, chosen by MLOGA_PARSER. A parser may throw Error; whatever it accepts must be a
// well-formed graph. The first byte of the input chooses the options.
#include <cstdlib>

#include "bv/random_access.hpp"
#include "graph/permutation.hpp"
#include "io/files/read_graph.hpp"
#include "io/formats/node_values.hpp"
#include "io/formats/npy.hpp"
#include "io/text/cells.hpp"
#include "io/webgraph/webgraph.hpp"

namespace mloga::io {
namespace {

void require(bool condition) {
  if (!condition) std::abort();
}

void check(const NamedGraph& input) {
  const Graph& graph = input.graph;
  require(input.names.size() == graph.nodes());
  for (Node node = 0; node < graph.nodes(); ++node) {
    const std::span<const Node> row = graph.targets(node);
    if (row.empty()) continue;
    require(row.back() < graph.nodes() &&
            std::adjacent_find(row.begin(), row.end(), std::greater_equal()) == row.end());
    require(input.names.find(input.names[node], 0) == node);
  }
  for (const double weight : graph.weights()) require(weight >= 0);
}

/// A header may honestly declare millions of nodes. That is no fault, only slow. Numbers past every limit are let in.
bool declares_a_big_graph(std::string_view text) {
  std::uint64_t number = 0;
  const auto is_big = [&] { return number >= 10'000 && number <= max_arcs; };
  for (const char c : text) {
    if (c == 0) continue;  // as in UTF-16
    if (!is_digit(c) && is_big()) return true;
    number = is_digit(c) ? std::min(10 * number + static_cast<unsigned>(c - '0'), 2 * max_arcs) : 0;
  }
  return is_big();
}

void read_at_random(std::string_view stream, const bv::Header& header, std::string_view offsets) {
  try {
    const bv::RandomAccess lists(stream, header, offsets);
    std::vector<Node> list;
    for (auto node = static_cast<Node>(header.nodes); node-- > 0;) {
      lists.decode(node, list);
      require(list.size() == lists.degree(node) && std::ranges::is_sorted(list));
    }
  } catch (const bv::Corrupt&) {
    // A refusal is a right answer.
  }
}

void parse(std::string_view parser, unsigned choices, std::string_view bytes) {
  if (parser != "edge_list" && parser != "container" && parser != "archive" && declares_a_big_graph(bytes)) return;
  ReadOptions options{.weighted = choices % 2 == 1, .notify = [](const std::string&) {}};
  if (choices / 2 % 3 > 0) options.header_row = choices / 2 % 3 == 1;
  if (parser == "npy") {
    try {
      require(read_npy_header(*open_bytes(bytes)).item_bytes() <= std::uint64_t{1} << 50);
    } catch (const Fault&) {
      return;
    }
  }
  if (parser == "bv") {
    const std::size_t split = std::min(bytes.find('\0'), bytes.size());
    TextReader properties("g.properties", open_bytes(bytes.substr(0, split)));
    const std::string_view streams = bytes.substr(std::min(split + 1, bytes.size()));
    const std::string_view offsets = streams.substr(0, choices / 8);
    const BvProperties stated = read_properties(properties);
    read_at_random(streams.substr(offsets.size()), stated.header, offsets);
    return check(read_bv("g", streams.substr(offsets.size()), offsets, stated));
  }
  const NodeNames names(4, 1);
  if (parser == "order" && choices % 5 >= 3) {
    return require_permutation(read_binary_order("o", bytes, names, choices % 5 == 3 ? 4 : 8), names.size());
  }
  if (parser == "order") {
    TextReader text("o", open_bytes(bytes));
    return require_permutation(read_text_order(text, names, static_cast<OrderFormat>(choices % 5)), names.size());
  }
  if (parser == "volumes") {
    TextReader text("v", open_bytes(bytes));
    for (const double volume : read_volumes(text, names, {})) require(volume > 0);
    return;
  }
  if (parser == "edge_list") options.format = GraphFormat::edge_list;
  if (parser == "matrix_market") options.format = GraphFormat::matrix_market;
  if (parser == "archive") options.format = GraphFormat::archive;
  if (parser == "metis") options.format = GraphFormat::metis;
  if (parser == "dimacs") options.format = GraphFormat::dimacs;
  if (parser == "graph_text") options.format = GraphFormat::graph_text;
  if (parser == "pairs") options.format = choices % 2 == 0 ? GraphFormat::pairs32 : GraphFormat::pairs64;
  if (parser == "adjacency") options.format = GraphFormat::adjacency;
  if (parser == "edge_list" && choices / 8 % 4 == 1) options.columns = {"2", "a"};
  if (parser == "edge_list" && choices / 8 % 4 == 2) options.columns = {"3", "1", "2"};
  if (choices / 8 % 4 == 3) options.nodes = 20;
  options.bipartite = choices / 32 % 4 == 1;
  check(read_stream(choices < 128 ? "g.txt" : "g.graph", open_bytes(bytes), options));
}

}  // namespace
}  // namespace mloga::io

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  try {
    mloga::io::parse(MLOGA_PARSER, data[0], {reinterpret_cast<const char*>(data) + 1, size - 1});
  } catch (const mloga::Error&) {
    // A refusal is a right answer.
  }
  return 0;
}
