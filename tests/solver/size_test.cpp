// The promise that `compress` and `pack` make: by default they never write more than in the input's order or a sorted
// one.
#include "runtime/base/random.hpp"
#include "solver/settings.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

/// Of the 12 entries in each list, `own` are not shared.
Graph groups_sharing_a_list(Node nodes, std::uint64_t seed, Node own = 0) {
  std::vector<Edge> arcs;
  for (Node node = 0; node < nodes; ++node) {
    for (Node i = 0; i < 12; ++i)
      arcs.push_back({node, Random(seed).below((i < own ? nodes + node : node / 40) * 12 + i, nodes)});
  }
  return Graph::from_edges(nodes, arcs);
}

Graph de_bruijn(Node nodes, Node letters) {
  std::vector<Edge> arcs;
  for (Node node = 0; node < nodes; ++node) {
    for (Node letter = 0; letter < letters; ++letter) arcs.push_back({node, (node * letters + letter) % nodes});
  }
  return Graph::from_edges(nodes, arcs);
}

class WrittenSize : public WithFiles {
 protected:
  enum class File { bv, archive, archive_without_ids };

  std::uint64_t bytes(const Graph& graph, File file, Options options) {
    const PackOptions packing{.keep_ids = file == File::archive};
    if (file != File::bv) options.packing = packing;
    const std::vector<Node> position = order(graph, options).position;
    Outputs outputs;
    if (file != File::bv)
      return write_archive(outputs, name("g.mlg"), {graph, NodeNames(graph.nodes())}, position, packing).bytes;
    write_compressed(outputs, name("g"), {graph, NodeNames(graph.nodes())}, position);
    return outputs.bytes_written(name("g.graph"));
  }
};

TEST_F(WrittenSize, IsNeverAboveThatOfTheInputOrASortedOrder) {
  // The larger ones are judged on a sample.
  const std::vector<Graph> graphs{groups_sharing_a_list(400, 1),
                                  groups_sharing_a_list(6000, 2),
                                  de_bruijn(256, 2),
                                  de_bruijn(16384, 4),
                                  versions(600, 30),
                                  random_graph(50, 200, 1)};
  for (const Graph& given : graphs) {
    for (const Graph& graph : {given, shuffled(given)}) {
      for (const File file : {File::bv, File::archive, File::archive_without_ids}) {
        const std::uint64_t ours = bytes(graph, file, {.objective = Objective::size, .preset = Preset::fast});
        for (const Method method : {Method::natural, Method::lex}) {
          EXPECT_LE(ours, bytes(graph, file, {.method = method}))
              << graph.nodes() << " nodes, file " << static_cast<int>(file);
        }
      }
    }
  }
}

TEST(Packing, SolvesOnlyWhereTheOrderCanPayForItself) {
  const auto solves = [](const Graph& graph, PackOptions packing) {
    const Result result = order(graph, {.objective = Objective::size, .preset = Preset::fast, .packing = packing});
    return std::ranges::count(result.phases, "gap moves", &PhaseTime::name) > 0;
  };
  const Graph grid = generate({.kind = GraphKind::grid, .nodes = 2500});
  EXPECT_FALSE(solves(grid, {}));
  EXPECT_TRUE(solves(grid, {.keep_ids = false}));
  EXPECT_TRUE(solves(shuffled(grid), {}));
}

TEST(Size, LeavesTheOrderForDistanceRoughWhereMostEntriesAreShared) {
  const auto runs_a_cycle = [](const Graph& graph) {
    bool cycled = false;
    order(graph, {.objective = Objective::size, .preset = Preset::fast, .progress = [&](const Progress& progress) {
                    cycled |= progress.stage == "cycle";
                  }});
    return cycled;
  };
  EXPECT_TRUE(runs_a_cycle(groups_sharing_a_list(1000, 1, 8)));
  EXPECT_FALSE(runs_a_cycle(groups_sharing_a_list(1000, 1, 3)));
}

TEST(Size, StartsFromWhatCopyingSuggestsOnlyIfTheFormatCopies) {
  Options options{.objective = Objective::size};
  EXPECT_EQ(start_for(options, 0.4), Start::refined);
  EXPECT_EQ(start_for(options, 0.7), Start::rough);
  EXPECT_EQ(start_for(options, 0.95), Start::sorted);
  options.compression.emplace().window = 0;
  EXPECT_EQ(start_for(options, 0.95), Start::refined);
}

TEST(Size, ProgressFollowsTheStepsThatAreTaken) {
  for (const Node own : {0U, 3U, 8U}) {
    Monitor monitor;
    std::vector<double> shares;
    order(groups_sharing_a_list(1000, 1, own),
          {.objective = Objective::size,
           .preset = Preset::fast,
           .execution = {.monitor = &monitor},
           .progress = [&](const Progress&) {
             shares.push_back(static_cast<double>(monitor.done) / static_cast<double>(monitor.total));
           }});
    EXPECT_TRUE(std::ranges::is_sorted(shares)) << own;
    EXPECT_NEAR(shares.back(), 0.94, 0.05) << own;
  }
}

TEST_F(WrittenSize, OfAShuffledHistoryIsBelowThatOfTheGapOrderAndTheSortedOne) {
  const Graph graph = shuffled(versions(6000, 100));
  const auto size = [&](Objective objective) {
    return static_cast<double>(bytes(graph, File::bv, {.objective = objective, .preset = Preset::fast}));
  };
  const double ours = size(Objective::size);
  EXPECT_LT(ours, 0.95 * size(Objective::gap));  // 0.88 is usual
  EXPECT_LT(ours, 0.75 * static_cast<double>(bytes(graph, File::bv, {.method = Method::lex})));
}

}  // namespace
}  // namespace mloga::test
