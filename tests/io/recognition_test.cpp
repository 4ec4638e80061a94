// Files that are not two clean columns: each is read right, or stopped with the words that help.
#include <fmt/format.h>

#include "support.hpp"

namespace mloga::test {
namespace {

using namespace std::string_literals;
using Recognition = WithFiles;

/// A table of one graph. In `row`, {0} and {1} are the ends, {2} counts the rows, and {3} is from 1 to 5.
struct Table {
  std::string top;
  std::string row;
  std::string name = "{}";

  std::string text(const Graph& graph) const {
    std::string text = top;
    int count = 0;
    for_each_arc(graph, [&](const std::string& source, const std::string& target) {
      text += fmt::format(fmt::runtime(row), source, target, count, 1 + count * 7 % 5) + "\n";
      ++count;
    });
    return text;
  }

  NamedArcs arcs(const Graph& graph) const {
    NamedArcs arcs;
    for_each_arc(graph, [&](const std::string& source, const std::string& target) { arcs[{source, target}] = 1; });
    return arcs;
  }

  template <class Visit>
  void for_each_arc(const Graph& graph, const Visit& visit) const {
    for (Node node = 0; node < graph.nodes(); ++node) {
      for (const Node target : graph.targets(node)) {
        visit(fmt::format(fmt::runtime(name), node + 1), fmt::format(fmt::runtime(name), target + 1));
      }
    }
  }
};

/// One fits the sample, and the other does not.
std::vector<Graph> graphs() { return {random_graph(20, 60, 1), random_graph(900, 5000, 2)}; }

TEST_F(Recognition, ReadsTheseWithoutAQuestion) {
  const std::vector<Table> tables{{"", "{0} {1} {3}"},
                                  {"", "{0} {1} {2}"},
                                  {"", "{0},{1},{3},17000{2:05}"},
                                  {"", "{0}\t{1}\tkind{3}", "n{}"},
                                  {"", "{0} {1} met at work {3}", "n{}"},
                                  {"", "{0} {1} 2024-01-0{3}"},
                                  {"", "{0} {1} {3}.5 0.{2} 0.{2}"},
                                  {"", "{0} {1} {{'weight': {3}, 'colour': 'red'}}", "n{}"},
                                  {"", "{1} <- {0}"},
                                  {"", "{0} -> {1} {2}"},
                                  {"", "{0},,{1},{2}"},
                                  {"", "{0};{1}", "704.00{}0"},
                                  {"", "{0} {1}", "#tag{}"},
                                  {"", "{0}\t{1}", "Ann Lee {}"},
                                  {"", "{0},{1}", "10.0.0.{}"},
                                  {"", "{0} {1}", "90000000000{}"},
                                  {",one,other\n", "{3},{0},{1}", "n{}"},
                                  {"Unnamed: 0,a,b,c\n", "{2},{0},{1},{3}"},
                                  {"\"a\" \"b\"\n", "\"r{2}\" {0} {1}"},
                                  {"when,from,to\n", "2024-01-0{3},{0},{1}", "n{}"},
                                  {"id,user1,user2\n", "{2},{0},{1}"},
                                  {"head\trelation\ttail\n", "{0}\tr{3}\t{1}", "e{}"},
                                  {"Source,Target,Type\n", "{0},{1},Directed"}};
  for (const Graph& graph : graphs()) {
    for (const Table& table : tables) {
      ASSERT_EQ(refusal(table.text(graph)), "") << table.row;
      EXPECT_TRUE(named_arcs(read(table.text(graph))) == table.arcs(graph)) << table.row;
    }
  }
}

TEST_F(Recognition, AsksForTheColumnsAndTakesTheAnswer) {
  const std::vector<std::pair<Table, std::vector<std::string>>> cases{
      {{"", "{0} knows {1}"}, {"1", "3"}},
      {{"", "{0}\trel{3}\t{1}", "n{}"}, {"1", "3"}},
      {{"", "{0} {3} {1}"}, {"1", "3"}},
      {{"", "{0} 0.{2}1 {1}"}, {"1", "3"}},
      {{"", "{0} <p{3}> {1} .", "<{}>"}, {"1", "3"}},
      {{"", "17000{2:05} {0} {1}"}, {"2", "3"}},
      {{"", "{2}0 {0} {1}"}, {"2", "3"}},
      {{"", "2024-01-0{3} 12:00:0{3} {0} {1}"}, {}},
      {{"", "{2},{0},{1}", "n{}"}, {"2", "3"}},
      {{"", "e {0} {1}"}, {"2", "3"}},
      {{"date,buyer,seller\n", "1/{3}/2024,{0},{1}", "n{}"}, {"buyer", "seller"}}};
  for (const Graph& graph : graphs()) {
    for (const auto& [table, columns] : cases) {
      const std::string text = table.text(graph);
      EXPECT_TRUE(mentions(refusal(text), fmt::format("--columns {}", fmt::join(columns, ",")))) << table.row;
      EXPECT_EQ(refusal(text, {.columns = {"1", "2"}}), "");
      if (columns.empty()) continue;
      EXPECT_TRUE(named_arcs(read(text, {.columns = columns})) == table.arcs(graph)) << table.row;
    }
  }
  EXPECT_TRUE(mentions(refusal("a,b\n1,2\n", {.columns = {"a", "c"}}), "not all of the columns"));
  EXPECT_TRUE(mentions(refusal("1,2\n", {.columns = {"1", "3"}}), "not all of the columns"));
}

TEST_F(Recognition, JudgesTheEndsByRowsFarBelowTheFirst) {
  // At the top, the first column has one target for each source, as it would if it counted the rows.
  std::string text;
  for (int row = 0; row < 3000; ++row) text += fmt::format("{} {} {}\n", row, row * 7 % 2999, 5000 + row % 97);
  EXPECT_TRUE(mentions(refusal(text), "--columns 2,3"));
  for (int row = 0; row < 3000; ++row) text += fmt::format("{} {} {}\n", row, row * 11 % 2999, 5000 + row % 89);
  for (const int threads : {1, 7})
    EXPECT_EQ(read(text, {.execution = {threads, Runtime::openmp}}).graph.nodes(), 3000U);
}

TEST_F(Recognition, AsksWhetherTheFirstRowIsAnEdge) {
  for (const Graph& graph : graphs()) {
    for (const Table& table : {Table{fmt::format("{} {}\n", graph.nodes(), graph.arcs()), "{0} {1}"},
                               Table{fmt::format("{0} {0} {1}\n", graph.nodes(), graph.arcs()), "{0} {1} {3}"},
                               Table{"0,1,2\n", "{0},{1},{3}", "n{}"}}) {
      EXPECT_TRUE(mentions(refusal(table.text(graph)), "--header")) << table.top;
      EXPECT_TRUE(named_arcs(read(table.text(graph), {.header_row = true})) == table.arcs(graph));
    }
  }
}

TEST_F(Recognition, AsksAboutAdjacencyListsAndReadsThem) {
  for (const Graph& graph : graphs()) {
    for (const auto& [name, after, between] :
         std::vector<std::tuple<std::string, std::string, std::string>>{{"{}", " ", " "},
                                                                        {"{}", ": ", ", "},
                                                                        {"{}", "\t", ","},
                                                                        {"{}", ",", ","},
                                                                        {"{}", ":", " "},
                                                                        {"{}", " ", ","},
                                                                        {"n{}", " ", " "},
                                                                        {"n{}", ": ", " "},
                                                                        {"Ann {}", "\t", "\t"}}) {
      std::string text;
      for (Node node = 0; node < graph.nodes(); ++node) {
        std::string separator = after;
        text += fmt::format(fmt::runtime(name), node + 1);
        for (const Node target : graph.targets(node)) {
          text += std::exchange(separator, between) + fmt::format(fmt::runtime(name), target + 1);
        }
        text += "\n";
      }
      EXPECT_TRUE(mentions(refusal(text), "--format adjacency")) << text.substr(0, 40);
      const NamedGraph lists = read(text, {}, "g.adjlist");
      EXPECT_TRUE(named_arcs(lists) == (Table{"", "", name}.arcs(graph))) << text.substr(0, 40);
      EXPECT_EQ(lists.graph.nodes(), graph.nodes());
    }
  }
}

TEST_F(Recognition, StopsAtARowThatContradictsThePlan) {
  const std::string edges = Table{"", "{0} {1}"}.text(graphs()[1]);
  EXPECT_TRUE(mentions(refusal(edges + "1 2 3 4 5 6\n"), "--format adjacency"));
  for (const char* row : {"7 NA\n", "nan 7\n", "#N/A 7\n", "#DIV/0! 7\n", "7 NULL\n"}) {
    EXPECT_TRUE(mentions(refusal(edges + row), fmt::format("g.txt:{}: an end", graphs()[1].arcs() + 1)));
    EXPECT_TRUE(mentions(refusal(row + edges), "g.txt:1: an end"));
  }
  EXPECT_EQ(read("NA,DE\nDE,FR\nFR,NA\n").graph.nodes(), 3U);
  EXPECT_TRUE(mentions(refusal("a -- b\nb -- c\nc == d\n"), "g.txt:3: '==' stands where"));
}

TEST_F(Recognition, FollowsTheDirectionOfEachRow) {
  const NamedArcs expected{{{"a", "b"}, 1}, {{"b", "a"}, 1}, {{"b", "c"}, 1}};
  EXPECT_EQ(named_arcs(read("a -- b\nb -> c\n")), expected);
  EXPECT_EQ(named_arcs(read("Source;Target;Type\na;b;Undirected\nb;c;Directed\n")), expected);
  EXPECT_EQ(read("a -- b\n").direction, Direction::undirected);
  EXPECT_EQ(read("a -- b\n", {.direction = Direction::directed}).graph.arcs(), 1U);
}

TEST_F(Recognition, FindsTheWeightOrAsks) {
  const NamedArcs expected{{{"a", "b"}, 2.5}, {{"b", "c"}, 1}};
  for (const char* text : {"a b {'id': 7, 'weight': np.float64(2.5)}\nb c {}\n",
                           "a b 2.5 1700000000\nb c 1 1700000009\n", "source,target,id,Weight\na,b,7,2.5\nb,c,8,1\n"}) {
    EXPECT_EQ(named_arcs(read(text, {.weighted = true})), expected) << text;
  }
  const char* several = "source,target,rank,score\na,b,7,2.5\nb,c,8,1\n";
  EXPECT_TRUE(mentions(refusal(several, {.weighted = true}), "--columns source,target,score"));
  EXPECT_EQ(named_arcs(read(several, {.columns = {"source", "target", "score"}})), expected);
  for (const char* text : {several, "1 2 x\n", "1 2 5\n2 3\n"}) {
    read(text, {.arcs_only = true});
    EXPECT_FALSE(mentions(remarks(), "--weighted")) << text;
  }
  read("1 2 5\n", {.arcs_only = true});
  EXPECT_TRUE(mentions(remarks(), "--weighted"));
}

TEST_F(Recognition, MergesTheSpellingsOfWholeNumbers) {
  EXPECT_EQ(named_arcs(read("7 2e+05\n200000 7.0\n-1.0 3e10\n")),
            (NamedArcs{{{"7", "200000"}, 1}, {{"200000", "7"}, 1}, {{"-1", "30000000000"}, 1}}));
  EXPECT_EQ(read("1 2.0\n").names[1], "2.0");
  for (const char* text : {"7 7.0\n007 1\n", "7 7.0\n704.0010 704.001\n"}) EXPECT_EQ(read(text).graph.nodes(), 4U);
}

TEST_F(Recognition, TakesTheNumberOfNodes) {
  const NamedGraph graph = read("1 5.0\n", {.nodes = 8});
  EXPECT_EQ(graph.graph.nodes(), 8U);
  EXPECT_EQ(graph.graph.targets(1)[0], 5U);
  EXPECT_TRUE(mentions(refusal("1 5\n2 8\n", {.nodes = 8}), "g.txt:2: the id '8'"));
  EXPECT_TRUE(mentions(refusal("1: a\n", {.format = GraphFormat::adjacency, .nodes = 8}), "g.txt:1: the id 'a'"));
}

TEST_F(Recognition, NamesTheFormatsThatAreNotRead) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"% c\n*vertices 2\n*edges\n1 2\n", "Pajek"},
      {"Creator \"x\"\ngraph\n[\n", "GML"},
      {"<graphml xmlns=\"x\">\n", "GraphML"},
      {"<?xml version=\"1.0\"?>\n<!-- c -->\n<gexf>\n", "GEXF"},
      {"nodedef>name VARCHAR\na\n", "GDF"},
      {"/* c */\nstrict graph G\n{\na -- b\n}\n", "DOT"},
      {"a -> b;\n", "DOT"},
      {"{\n  \"links\": []\n}\n", "JSON"},
      {"[[1, 2],\n [2, 3]]\n", "JSON"},
      {"WeightedAdjacencyGraph\n2\n1\n", "Ligra"},
      {"title\n 3 1 1 1\nRSA 2 2 1 0\n(16I5) (16I5)\n", "Boeing"},
      {"\x93NUMPY\1\0"s, "NumPy"},
      {"PAR1\x15\4", "Parquet"},
      {"PK\3\4\0\0[Content_Types].xml"s, "workbook"},
      {"0 1 1\n1 0 0\n1 0 0\n", "dense matrix"},
      {",a,b,c\na,0,2,0\nb,0,0,1\nc,1,0,0\n", "dense matrix"},
      {"0 1 0 0 1 0\n1 0 0 1 0 0\n0 0 1 0 0 1\n1 1 0 0 0 0\n", "dense matrix"},
      {"1 2 3 4 5 6 7 8 9\n2 3 4 5 6 7 8 9 1\n", "transpose"},
      {"(0, 1) (1, 1)\n(1, 1) (1, 2)\n", "delimiter"},
      {"Rome New York 3\nOslo Rome 4\nNew York Oslo 5\nOslo Bern 1\n", "tabs"}};
  for (const auto& [text, word] : cases) EXPECT_TRUE(mentions(refusal(text), word)) << text;
}

}  // namespace
}  // namespace mloga::test
