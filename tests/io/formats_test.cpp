#include "support.hpp"

namespace mloga::test {
namespace {

using namespace std::string_literals;
using Formats = WithFiles;

constexpr const char* real_general = "%%MatrixMarket matrix coordinate real general\n";

TEST_F(Formats, MatrixMarketMirrorsEntriesAndTakesMagnitudes) {
  EXPECT_EQ(named_arcs(read("%MatrixMarket matrix coordinate complex Hermitian\n% c\n3 3 2\n2 1 3 -4\n3 3 -2 0\n",
                            {.weighted = true})),
            (NamedArcs{{{"1", "2"}, 5}, {{"2", "1"}, 5}, {{"3", "3"}, 2}}));
  const NamedGraph rectangular = read(real_general + "2 3 1\n2 3 0\n"s);
  EXPECT_EQ(rectangular.graph.nodes(), 5U);
  EXPECT_EQ(named_arcs(rectangular), (NamedArcs{{{"2", "5"}, 1}}));
}

TEST_F(Formats, HeadersBindTheirFiles) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {real_general + "2 2 2\n1 2 1\n"s, "g.graph:3: the file ends after 1 entries"},
      {real_general + "2 2 1\n1 2 1\n\n2 1 1\n"s, "g.graph:5: there are more entries"},
      {real_general + "2 2 1\n0 2 1\n"s, "g.graph:3: row 0 is out of range"},
      {real_general + "2 2 1\n1 2\n"s, "g.graph:3: the value is missing"},

      {real_general + "2000000000 2000000000 1\n"s, "g.graph:2: the header declares 2000000000 nodes, and the limit"},
      {real_general + "9 9 1000000000000\n"s, "do not fit"},
      {"%%MatrixMarket matrix array real general\n1 1\n1\n", "g.graph:1: only coordinate"},
      {"c x\np sp 2 1\na 1 3 5\n", "g.graph:3: second node 3 is out of range"},
      {"p tw 3 2\n1 2\n", "g.graph:2: the file ends after 1 entries"},
      {"p tw 99999999999999999999999 2\n", "past the limit"},
      {"3 2\n2\n1 3\n1\n", "g.graph:3: the lists are asymmetric: node 2 lists 3"},
      {"3 1\n2\n1\n", "g.graph:3: the file ends after 2 nodes"},
      {"2 1\n2\n1\n\n1\n", "g.graph:5: there are more lines"},
      {"3 3\n2\n1 3\n2\n", "g.graph:1: the header declares 3 edges"},
      {"2 1\n2\n7\n", "g.graph:3: neighbour 7 is out of range"},
      {"5 5\n2 5\n1 3\n2 4\n", "the file ends after 3 nodes"},
      {"2 1 1\n2 4\n1\n", "g.graph:3: neighbour 1 has no weight"}};
  for (const auto& [text, message] : cases) EXPECT_TRUE(mentions(refusal(text, {}, "g.graph"), message));
}

TEST_F(Formats, MetisTakesEveryFmtCode) {
  for (int code = 0; code < 8; ++code) {
    const bool sizes = code >= 4;
    const bool vertex_weights = code / 2 % 2 == 1;
    const bool edge_weights = code % 2 == 1;
    const std::string prefix = (sizes ? "9 "s : "") + (vertex_weights ? "4 8 " : "");
    const std::string weight = edge_weights ? " 5\n" : "\n";
    std::string text = "% c\n3 1 ";
    for (const bool digit : {sizes, vertex_weights, edge_weights}) text += digit ? '1' : '0';
    for (const std::string& part :
         {vertex_weights ? " 2\n"s : "\n"s, prefix, "3"s, weight, prefix, "\n"s, prefix, "1"s, weight}) {
      text += part;
    }
    const NamedGraph graph = read(text, {.weighted = true});
    const double expected = edge_weights ? 5 : 1;
    EXPECT_EQ(named_arcs(graph), (NamedArcs{{{"1", "3"}, expected}, {{"3", "1"}, expected}})) << text;
    EXPECT_EQ(graph.graph.nodes(), 3U);
    EXPECT_EQ(graph.graph.volumes().empty() ? 1 : graph.graph.volumes()[1], vertex_weights ? 4 : 1);
  }
}

TEST_F(Formats, MetisCountsRepeatsThatAreMergedWhileReading) {
  std::string ones;
  std::string twos;
  for (int i = 0; i < 200'000; ++i) {
    ones += "1 ";
    twos += "2 ";
  }
  const ReadOptions metis{.format = GraphFormat::metis};
  EXPECT_EQ(named_arcs(read("3 200001\n" + twos + "3\n" + ones + "\n1\n", metis)),
            (NamedArcs{{{"1", "2"}, 200'000}, {{"2", "1"}, 200'000}, {{"1", "3"}, 1}, {{"3", "1"}, 1}}));
  EXPECT_TRUE(mentions(refusal("2 200000\n" + twos + "2\n" + ones + "\n", metis), "g.txt:2: the lists are asymmetric"));
}

TEST_F(Formats, TellsMetisFromAnEdgeList) {
  const char* both = "3 3\n2 3\n1 3\n1 2\n";
  EXPECT_EQ(read(both, {}, "g.graph").graph.arcs(), 6U);
  EXPECT_EQ(read(both).graph.arcs(), 4U);
  EXPECT_TRUE(mentions(remarks(), "--format"));
  EXPECT_EQ(read(both, {.format = GraphFormat::metis}).graph.arcs(), 6U);
  EXPECT_EQ(read("1 2\n2 3\n3 4\n", {}, "g.graph").graph.arcs(), 3U);
  EXPECT_EQ(read("0 1\n", {}, "g.graph").graph.arcs(), 1U);
}

TEST_F(Formats, DimacsArcsAreDirectedAndPaceEdgesAreNot) {
  EXPECT_EQ(named_arcs(read("c x\np sp 3 1\na 1 2 7\n", {.weighted = true})), (NamedArcs{{{"1", "2"}, 7}}));
  EXPECT_EQ(read("p ocr 2 3 1\n1 5\n").graph.nodes(), 5U);
  EXPECT_EQ(read("p edge 3 1\ne 1 2\n").graph.arcs(), 2U);
  EXPECT_EQ(read("p tw 3 1\nc x\n1 2\n").graph.arcs(), 2U);
}

TEST_F(Formats, DimacsKindsFollowTheirDocuments) {
  EXPECT_EQ(named_arcs(read("p min 2 1\nn 1 4\na 1 2 0 9 7\n", {.weighted = true})), (NamedArcs{{{"1", "2"}, 7}}));
  EXPECT_EQ(read("p ocr 1 2 1 1\n3\n1\n2\n1 3\n").graph.arcs(), 2U);
  EXPECT_EQ(read("p edge 3 4\ne 1 2\ne 2 3\n").graph.arcs(), 4U);
  EXPECT_TRUE(mentions(refusal("p edge 3 6\ne 1 2\ne 2 3\n"), "ends after 2"));
  for (const char* text : {"p cnf 2 1\n1 2 0\n", "p hs 2 1\n1 2\n"})
    EXPECT_TRUE(mentions(refusal(text), "not a graph"));
  EXPECT_EQ(named_arcs(read("3 5 100\n2 2 1\n1 1\n\n", {}, "g.graph")),
            (NamedArcs{{{"1", "1"}, 1}, {{"1", "2"}, 2}, {{"2", "1"}, 2}}));
}

TEST_F(Formats, MatrixMarketMayHaveItsSizeInAComment) {
  EXPECT_EQ(read(real_general + "% 9 9 2\n2 3 1\n4 5 1\n"s).graph.nodes(), 9U);
  EXPECT_EQ(read(real_general + "% 9 9 2\n5 5 1\n4 5 1\n"s).graph.nodes(), 5U);
}

TEST_F(Formats, BvNeedsItsPropertiesAndNotItsOffsets) {
  const std::string stream = "\x35\x3a\x79\x8b\x5a\x55\xf7\xc0";
  write("g.properties", "nodes=9\narcs : 11\nversion=0\n");
  EXPECT_EQ(read(stream, {}, "g.graph").graph.arcs(), 11U);
  EXPECT_TRUE(mentions(refusal(stream.substr(0, 5), {}, "g.graph"), "g.graph: the BV stream is corrupt or truncated"));
  write("g.properties", "nodes=9\narcs=11\nendianness=little\n");
  EXPECT_TRUE(mentions(refusal(stream, {}, "g.graph"), "g.properties:3: only big-endian"));
  EXPECT_TRUE(mentions(refusal("\x01\x02\x03", {}, "h.graph"), "h.properties"));
}

TEST_F(Formats, OrdersPointFromNodeToPosition) {
  const NodeNames names = read("10 20\n20 30\n").names;
  const std::vector<Node> position{1, 2, 0};
  const std::vector<std::pair<OrderFormat, std::string>> cases{
      {OrderFormat::pairs, "# node\tposition\n10\t1\n20\t2\n30\t0\n"},
      {OrderFormat::positions, "1\n2\n0\n"},
      {OrderFormat::inverse, "30\n10\n20\n"},
      {OrderFormat::webgraph32, "\0\0\0\1\0\0\0\2\0\0\0\0"s},
      {OrderFormat::webgraph64, "\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0\2\0\0\0\0\0\0\0\0"s}};
  for (const auto& [format, bytes] : cases) {
    Outputs outputs;
    write_order(outputs, name("o"), names, position, format);
    outputs.commit();
    EXPECT_EQ(content_of(name("o")), bytes);
    EXPECT_EQ(read_order(name("o"), names, format), position);
  }
}

TEST_F(Formats, ABadOrderNamesTheNode) {
  const auto message = [&](const std::string& text, OrderFormat format = OrderFormat::pairs) -> std::string {
    try {
      read_order(write("o", text), NodeNames(2, 5), format);
      return "";
    } catch (const Error& error) {
      return error.what();
    }
  };
  EXPECT_TRUE(mentions(message("5 0\n5 1\n"), "o:2: node '5' is repeated"));
  EXPECT_TRUE(mentions(message("5 0\n7 1\n"), "o:2: node '7' is unknown"));
  EXPECT_TRUE(mentions(message("5 0\n"), "node '6' is missing"));
  EXPECT_TRUE(mentions(message("5 0\n6 0\n"), "nodes '5' and '6' both have it"));
  EXPECT_TRUE(mentions(message("5 0\n6 2\n"), "position 2 of node '6' is out of range"));
  EXPECT_TRUE(mentions(message("1\n0\n"), "--order-format"));
  EXPECT_TRUE(mentions(message(std::string(16, '\0'), OrderFormat::webgraph32), "fits webgraph64"));
}

TEST_F(Formats, ALongOrderIsReadInEverySpellingAndNamesItsFaults) {
  constexpr Node nodes = 40'000;
  const std::vector<Node> position = order(Graph::from_edges(nodes, {}), {.method = Method::random}).position;
  for (const std::string separator : {"\t", " ", ",", "::"}) {
    for (const std::string last_id : {"119997", "9000000000", "label"}) {
      const auto text_with = [&](const std::string& row) {
        std::string text;
        for (Node node = 0; node < nodes; ++node) {
          if (node == 30'000) text += row;
          text += (node + 1 < nodes ? std::to_string(3 * node) : last_id) + separator + std::to_string(position[node]);
          text += node % 2 == 0 ? "\n" : "\r\n";
        }
        return write("o", text);
      };
      const NamedOrder read = read_named_order(text_with("# a comment\n"));
      EXPECT_EQ(read.position, position);
      EXPECT_EQ(read.names[nodes - 2], "119994");
      EXPECT_EQ(read.names[nodes - 1], last_id);
      const std::vector<Node> carried = carried_over(read, NodeNames(4, 3));
      EXPECT_EQ(carried, (std::vector<Node>{position[1], new_node, new_node, position[2]}));
      for (const auto& [id, fault] : {std::pair("3", "is repeated"), std::pair("4", "is unknown")}) {
        try {
          read_order(text_with(id + separator + "0\n"), read.names);
          ADD_FAILURE() << fault;
        } catch (const Error& error) {
          EXPECT_TRUE(mentions(error.what(), std::string("o:30001: node '") + id + "' " + fault));
        }
      }
    }
  }
}

}  // namespace
}  // namespace mloga::test
