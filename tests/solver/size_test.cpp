// The promise that `compress` and `pack` make: by default they never write more than in the input's order or a sorted
// one.
#include "runtime/base/random.hpp"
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

TEST(Size, ProgressOnlyRises) {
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
    EXPECT_GT(shares.back(), shares.front()) << own;
  }
}

/// A grid with a third of its edges left out.
Graph roads(Node side) {
  std::vector<Edge> edges;
  for (Node node = 0; node < side * side; ++node) {
    if (node % side > 0 && Random(2).unit(node) < 0.67F) edges.push_back({node, node - 1});
    if (node >= side && Random(3).unit(node) < 0.67F) edges.push_back({node, node - side});
  }
  return undirected_graph(std::size_t{side} * side, edges);
}

/// Documents, each with terms of its topic and common ones.
Graph inverted_index(Node documents) {
  constexpr Node terms = 600;
  std::vector<Edge> arcs;
  for (Node document = 0; document < documents; ++document) {
    for (Node i = 0; i < 12; ++i) {
      const Node draw = Random(4).below(arcs.size(), 20);
      arcs.push_back({documents + (i < 3 ? draw : 20 + document % 29 * 20 + draw), document});
    }
  }
  return Graph::from_edges(documents + terms, arcs);
}

TEST_F(WrittenSize, AndTheLogGapBeatPlainOrdersAndBisectionOnEachKindOfGraph) {
  const std::map<std::string, Graph> kinds{{"road", roads(50)},
                                           {"mesh", generated(GraphKind::grid, 2500)},
                                           {"social", generated(GraphKind::communities, 2000)},
                                           {"crawl", groups_sharing_a_list(2000, 1, 4)},
                                           {"history", versions(2400, 30)},
                                           {"index", inverted_index(2000)}};
  for (const auto& [kind, given] : kinds) {
    const Graph graph = shuffled(given);
    const auto log_gap = [&](const Options& options) { return score(graph, order(graph, options).position).log_gap; };
    const std::uint64_t size = bytes(graph, File::bv, {.objective = Objective::size});
    const double gap = log_gap({.objective = Objective::gap});
    for (const Method method : {Method::natural, Method::lex, Method::bfs, Method::bisection}) {
      EXPECT_LT(size, bytes(graph, File::bv, {.method = method})) << kind;
      EXPECT_LE(gap, log_gap({.method = method})) << kind;
    }
  }
}

TEST_F(WrittenSize, UnderTheBestPresetIsBelowTheDefault) {
  const Graph graph = generated(GraphKind::rmat, 200, 4);
  EXPECT_LT(bytes(graph, File::bv, {.objective = Objective::size, .preset = Preset::best}),
            bytes(graph, File::bv, {.objective = Objective::size}));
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
