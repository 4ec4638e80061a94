// Reading lists where they lie, held to the graph that was written.
#include "graph/permutation.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

class Access : public WithFiles {
 protected:
  std::string packed(const NamedGraph& graph, const PackOptions& options) {
    Outputs outputs;
    write_archive(outputs, name("g.mlg"), graph, order(graph.graph, {.preset = Preset::fast}).position, options);
    outputs.commit();
    return name("g.mlg");
  }
};

void expect_lists_of(const Graph& graph, const CompressedGraph& stored) {
  std::vector<std::vector<Node>> sources(graph.nodes());
  std::vector<double> x(graph.nodes());
  std::vector<double> sums(graph.nodes());
  std::vector<Node> list;
  for (Node node = 0; node < graph.nodes(); ++node) {
    stored.neighbours(node, list);
    ASSERT_TRUE(std::ranges::equal(list, graph.targets(node))) << node;
    ASSERT_EQ(stored.has_arc(node, node / 2), std::ranges::count(list, node / 2) > 0);
    x[node] = node;
    for (const Node target : list) {
      sources[target].push_back(node);
      sums[node] += target;
    }
  }
  EXPECT_EQ(stored.product(x), sums);
  const std::vector<Node> degrees = stored.degrees(Way::in);
  for (Node node = 0; node < graph.nodes(); ++node) {
    stored.neighbours(node, list, Way::in);
    ASSERT_EQ(list, sources[node]) << node;
    ASSERT_EQ(degrees[node], list.size());
  }
}

TEST_F(Access, GivesEachListBothWays) {
  for (const Graph& graph : {random_graph(900, 7000, 1), shuffled(versions(900, 40)), generated(GraphKind::rmat, 2000),
                             star(3000), path(1)}) {
    for (const bool in_pages : {true, false}) {
      expect_lists_of(graph, CompressedGraph(packed({graph, NodeNames(graph.nodes(), 5)},
                                                    {.random_access = in_pages, .in_lists = in_pages})));
    }
  }
}

TEST_F(Access, RefusesInListsThatTheFileLacks) {
  const CompressedGraph stored(packed(read("1 2\n2 3\n"), {.random_access = true}));
  EXPECT_ANY_THROW(stored.degree(0, Way::in));
  EXPECT_THROW(stored.degree(3), std::invalid_argument);
}

TEST_F(Access, GivesEveryRowOfAnArcWithItsCells) {
  const CompressedGraph stored(packed(read("source,target,when\na,b,9\nb,c,1\na,b,007\n"), {.random_access = true}));
  std::vector<std::string> cells;
  stored.rows(std::vector<Node>{0}, [&](Edge, std::span<const std::string_view> row) { cells.emplace_back(row[0]); });
  EXPECT_EQ(cells, (std::vector<std::string>{"9", "007"}));
}

TEST_F(Access, NeverAnswersFromADamagedPage) {
  const std::string bytes = content_of(packed({random_graph(30, 200, 1), NodeNames(30)}, {.random_access = true}));
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    std::string damaged = bytes;
    damaged[i] = static_cast<char>(damaged[i] ^ 4);
    const auto read_all = [&] {
      CompressedGraph(write("bad.mlg", damaged)).degrees();
      read_graph(name("bad.mlg"));
    };
    EXPECT_THROW(read_all(), Error) << i;
  }
}

}  // namespace
}  // namespace mloga::test
