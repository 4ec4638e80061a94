#include <cmath>
#include <random>
#include <set>

#include "graph/edge_collector.hpp"
#include "graph/permutation.hpp"
#include "graph/transpose.hpp"
#include "io/names/names.hpp"
#include "levels/colouring.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

TEST(Graph, SortsArcsAndAddsUpRepeats) {
  std::mt19937 random(1);
  for (const Direction direction : {Direction::directed, Direction::undirected}) {
    for (const bool weighted : {false, true}) {
      std::vector<Edge> edges(60'000);
      std::vector<double> weights;
      NamedArcs expected;
      for (Edge& edge : edges) {
        edge = {static_cast<Node>(random() % 500), static_cast<Node>(random() % 700)};
        const double weight = weighted ? weights.emplace_back(random() % 8) : 1;
        expected[{std::to_string(edge.source), std::to_string(edge.target)}] += weight;
        if (direction == Direction::directed || edge.source == edge.target) continue;
        expected[{std::to_string(edge.target), std::to_string(edge.source)}] += weight;
      }
      const Graph graph = Graph::from_edges(701, edges, direction, weights);
      EXPECT_EQ(named_arcs({graph, NodeNames(701)}), expected);
      EXPECT_EQ(graph.arcs(), expected.size());
      EXPECT_TRUE(std::is_sorted(graph.targets(7).begin(), graph.targets(7).end()));
      EXPECT_EQ(is_symmetric(graph.storage()), direction == Direction::undirected);
    }
  }
}

TEST(Graph, IsTheSameFromSortedBlocksAsFromReversedOnes) {
  const std::vector<EdgeBlock> sorted{{{{1, 0}, {1, 4}}, {1, 2}}, {}, {{{1, 5}, {4, 4}}, {-0.0, 4}}, {{{6, 2}}, {5}}};
  // The last arc follows the one before it, or repeats it, or belongs earlier.
  for (const Edge last : {Edge{6, 3}, Edge{6, 2}, Edge{6, 1}}) {
    std::vector<EdgeBlock> blocks = sorted;
    blocks.push_back({{last}, {6}});
    const Digraph graph = build_digraph(9, blocks, Direction::directed);
    const Digraph expected = build_digraph(9, {blocks.rbegin(), blocks.rend()}, Direction::directed);
    EXPECT_EQ(graph.offsets, expected.offsets);
    EXPECT_EQ(graph.targets, expected.targets);
    EXPECT_EQ(graph.weights, expected.weights);
    EXPECT_FALSE(std::signbit(graph.weights[2]));
  }
}

TEST(Graph, TakesCsrRowsInAnyOrder) {
  const std::vector<ArcIndex> offsets{0, 2, 2, 4};
  const auto arcs = [&](const std::vector<Node>& targets) {
    return named_arcs({Graph::from_csr(offsets, targets), NodeNames(3)});
  };
  EXPECT_EQ(arcs({1, 2, 0, 2}), (NamedArcs{{{"0", "1"}, 1}, {{"0", "2"}, 1}, {{"2", "0"}, 1}, {{"2", "2"}, 1}}));
  EXPECT_EQ(arcs({2, 1, 0, 0}), (NamedArcs{{{"0", "1"}, 1}, {{"0", "2"}, 1}, {{"2", "0"}, 2}}));
  EXPECT_THROW(arcs({1, 2, 0, 3}), std::invalid_argument);
}

TEST(NodeNames, NumberLabelsAsAFileWould) {
  const NodeNames names = NodeNames::from_labels(std::vector<std::string>{"b", "10", "a", "9"});
  EXPECT_EQ(names[0] + names[1] + names[2] + names[3], "910ab");
  EXPECT_THROW(NodeNames::from_labels(std::vector<std::string>{"a", "a"}), std::invalid_argument);
}

TEST(NodeNames, FindNumbersHoweverTheyAreSpread) {
  std::mt19937_64 random(1);
  for (const int bits : {9, 20, 64}) {
    std::set<std::uint64_t> numbers;
    for (int i = 0; i < 500; ++i) numbers.insert((i == 0 ? UINT64_MAX : random()) >> (64 - bits) >> (i % bits));
    const NodeNames names(NameList{.numbers = Array<std::uint64_t>(numbers.begin(), numbers.end())});
    for (const std::uint64_t number : numbers) {
      for (const std::uint64_t near : {number - 1, number, number + 1}) {
        const auto rank = static_cast<Node>(std::distance(numbers.begin(), numbers.find(near)));
        EXPECT_EQ(names.find(std::to_string(near)), numbers.contains(near) ? std::optional(rank) : std::nullopt);
      }
    }
  }
}

/// 600,000 edges in 60 blocks, with weights whose sums depend on their order.
std::vector<EdgeBlock> random_blocks(Node nodes, bool weighted) {
  std::mt19937 random(1);
  std::vector<EdgeBlock> blocks(60);
  for (EdgeBlock& block : blocks) {
    for (int i = 0; i < 10'000; ++i) {
      block.edges.push_back({static_cast<Node>(random() % nodes), static_cast<Node>(random() % nodes)});
      if (weighted) block.weights.push_back(static_cast<double>(random() % 100) / 7);
    }
  }
  return blocks;
}

std::vector<EdgeBlock> collected(std::vector<EdgeBlock> blocks, Direction direction) {
  const std::uint64_t listed = count_edges(blocks);
  execute({3}, [&] {
    EdgeCollector collector(direction);
    for (EdgeBlock& block : blocks) collector.add(std::move(block));
    EXPECT_EQ(collector.count(), listed);
    blocks = collector.take();
  });
  return blocks;
}

TEST(EdgeCollector, MergesRepeatsWithoutChangingTheGraph) {
  constexpr Node nodes = 200;
  for (const Direction direction : {Direction::directed, Direction::undirected}) {
    for (const bool weighted : {false, true}) {
      const std::vector<EdgeBlock> listed = random_blocks(nodes, weighted);
      const std::vector<EdgeBlock> merged = collected(listed, direction);
      EXPECT_LE(count_edges(merged), direction == Direction::directed ? nodes * nodes : nodes * (nodes + 1) / 2);
      const Digraph graph = build_digraph(nodes, merged, direction);
      const Digraph expected = build_digraph(nodes, listed, direction);
      EXPECT_EQ(graph.offsets, expected.offsets);
      EXPECT_EQ(graph.targets, expected.targets);
      EXPECT_EQ(graph.weights, expected.weights);
      EXPECT_EQ(is_symmetric(expected), direction == Direction::undirected);
    }
  }
}

TEST(EdgeCollector, LeavesAFewRepeatsToTheBuilder) {
  const std::vector<EdgeBlock> blocks = collected(random_blocks(2000, false), Direction::directed);
  EXPECT_EQ(count_edges(blocks), 600'000U);
  EXPECT_TRUE(blocks[0].weights.empty());
}

TEST(Transpose, ReversesEveryArcWithItsWeight) {
  for (const Graph& graph : {random_graph(4096, 90'000, 1, true), random_graph(5001, 40'000, 2), star(3), Graph()}) {
    const Digraph& arcs = graph.storage();
    std::vector<std::vector<std::pair<Node, float>>> expected(arcs.nodes());
    for (Node node = 0; node < arcs.nodes(); ++node) {
      for (ArcIndex arc = arcs.offsets[node]; arc < arcs.offsets[node + 1]; ++arc) {
        expected[arcs.targets[arc]].emplace_back(node, static_cast<float>(arc));
      }
    }
    Transpose transpose;
    execute({3}, [&] { transpose = transposed(arcs, [](ArcIndex arc) { return static_cast<float>(arc); }); });
    ASSERT_EQ(transpose.nodes(), arcs.nodes());
    for (Node node = 0; node < arcs.nodes(); ++node) {
      std::vector<std::pair<Node, float>> row;
      for (ArcIndex arc = transpose.offsets[node]; arc < transpose.offsets[node + 1]; ++arc) {
        row.emplace_back(transpose.targets[arc], transpose.weights[arc]);
      }
      ASSERT_EQ(row, expected[node]);
    }
    EXPECT_EQ(transposed(arcs).targets, transpose.targets);
  }
}

TEST(Graph, RefusesBadArguments) {
  const std::vector<Edge> edge{{0, 1}};
  EXPECT_THROW(Graph::from_edges(1, edge), std::invalid_argument);
  for (const double weight : {-1.0, std::nan(""), HUGE_VAL}) {
    EXPECT_THROW(Graph::from_edges(2, edge, Direction::directed, std::vector{weight}), std::invalid_argument);
  }
  EXPECT_THROW(Graph::from_csr(std::vector<ArcIndex>{0, 2, 1}, std::vector<Node>{0}), std::invalid_argument);
  EXPECT_THROW(path(2).with_volumes({1, 0}), std::invalid_argument);
  EXPECT_THROW(path(2).renumbered(std::vector<Node>{1, 1}), std::invalid_argument);
}

TEST(Graph, RenumbersNodeUToPositionU) {
  const Graph graph = Graph::from_csr(std::vector<ArcIndex>{0, 2, 2, 2}, std::vector<Node>{2, 1}, std::vector{5.0, 7.0})
                          .with_volumes({1, 2, 3})
                          .renumbered(std::vector<Node>{1, 2, 0});
  EXPECT_EQ(named_arcs({graph, NodeNames(3)}), (NamedArcs{{{"1", "0"}, 5}, {{"1", "2"}, 7}}));
  EXPECT_EQ(std::vector(graph.volumes().begin(), graph.volumes().end()), (std::vector<double>{3, 1, 2}));
}

TEST(Level, AddsBothDirectionsAndDropsLoopsAndZeros) {
  const std::vector<Edge> arcs{{0, 1}, {1, 0}, {2, 1}, {2, 2}, {0, 3}};
  const Graph graph = Graph::from_edges(4, arcs, Direction::directed, std::vector<double>{1, 2, 6, 9, 0});
  const Level level = undirected(graph.storage(), std::vector<double>{1, 1, 3, 1});
  EXPECT_EQ(std::vector(level.targets.begin(), level.targets.end()), (std::vector<Node>{1, 0, 2, 1}));
  EXPECT_FLOAT_EQ(level.weights[2] / level.weights[1], 2);
  EXPECT_EQ(level.weights[0], level.weights[1]);
  EXPECT_FLOAT_EQ(static_cast<float>(level.radii[2]) / static_cast<float>(level.radii[0]), 3);
}

TEST(Level, SharesTheListsOfASymmetricGraphAndOutlivesIt) {
  Graph graph = undirected_graph(3, {{0, 1}, {1, 2}});
  const Level level = undirected(graph);
  EXPECT_EQ(level.targets.data(), graph.targets().data());
  graph = undirected_graph(3, {{0, 2}, {2, 2}});
  EXPECT_EQ(std::vector(level.targets.begin(), level.targets.end()), (std::vector<Node>{1, 0, 2, 1}));
  EXPECT_EQ(undirected(graph).arcs(), 2) << "a loop is no edge";
}

TEST(Level, WeighsAnEdgeTheSameFromBothEnds) {
  const Digraph graph = build_digraph(900, random_blocks(900, true), Direction::directed);
  const Level level = undirected(graph);
  const Adjacency lists{{level.offsets.begin(), level.offsets.end()}, {level.targets.begin(), level.targets.end()}};
  const Transpose transpose = transposed(lists, [&](ArcIndex arc) { return level.weights[arc]; });
  ASSERT_EQ(transpose.targets, lists.targets);
  for (ArcIndex arc = 0; arc < level.arcs(); ++arc) ASSERT_EQ(transpose.weights[arc], level.weights[arc]);
}

TEST(Level, StoresEqualWeightsOnce) {
  const std::vector<Edge> edges{{0, 1}, {1, 2}};
  for (const double second : {7.0, 8.0}) {
    const Graph graph = Graph::from_edges(3, edges, Direction::undirected, std::vector{7.0, second});
    EXPECT_EQ(undirected(graph.storage()).weights.uniform(), second == 7.0);
  }
}

TEST(Level, KeepsItsCostWhenReordered) {
  const Level level = random_level(300, 2000, 1);
  const Array<Node> order = random_permutation(300, Random(1));
  EXPECT_NEAR(plain_cost(reordered(level, order), identity(300)) / plain_cost(level, order), 1, 1e-12);
}

TEST(Colouring, PartsNearlyAllNeighboursInEvenClasses) {
  for (const auto& [kind, most_shared] : {std::pair(GraphKind::grid, 0.01), std::pair(GraphKind::communities, 0.03)}) {
    const Level level = undirected(generate({.kind = kind, .nodes = 30'000, .degree = 10}).storage());
    Array<std::uint8_t> colour;
    execute({7}, [&] { colour = colour_nodes(level); });
    execute({1}, [&] { EXPECT_EQ(colour_nodes(level), colour); });
    double shared = 0;
    for (Node node = 0; node < level.nodes(); ++node) {
      for (const Node neighbour : level.row(node)) shared += colour[node] == colour[neighbour] ? 1 : 0;
    }
    EXPECT_LT(shared, most_shared * static_cast<double>(level.arcs()));
    for (std::size_t c = 0; c < colours; ++c) EXPECT_GT(std::ranges::count(colour, c), level.nodes() / 16);
  }
}

TEST(Colouring, ASweepSeesExactlyTheEarlierClasses) {
  for (const Graph& graph : {generated(GraphKind::rmat, 30'000), clique(300), star(5000), path(1)}) {
    const Level level = undirected(graph.storage());
    const Array<std::uint8_t> colour = colour_nodes(level);
    Array<int> visits = filled(level.nodes(), 0);
    const auto visit = [&](std::span<const Node> batch, Updates<int>& updates) {
      for (const Node node : batch) {
        for (const Node other : level.row(node)) ASSERT_EQ(visits[other], colour[other] < colour[node] ? 1 : 0);
        updates.emplace_back(node, visits[node] + 1);
      }
    };
    execute({7}, [&] { Colouring(level).sweep(visits, visit); });
    EXPECT_EQ(visits, filled(level.nodes(), 1));
  }
}

TEST(Graph, FlatLoopMeetsEveryArcWithItsSource) {
  for (const Graph& graph : {generated(GraphKind::rmat, 3000), star(5000), undirected_graph(9, {})}) {
    const Digraph& lists = graph.storage();
    ArcIndex next = lists.offsets[2];
    for_each_arc(lists, {2, lists.nodes()}, [&](Node source, ArcIndex arc) {
      ASSERT_EQ(arc, next++);
      ASSERT_TRUE(lists.offsets[source] <= arc && arc < lists.offsets[source + 1]);
    });
    EXPECT_EQ(next, lists.arcs());
  }
}

TEST(Generate, MakesSimpleUndirectedGraphs) {
  EXPECT_EQ(generated(GraphKind::grid, 100).arcs(), 2U * 2 * 10 * 9);
  for (const GraphKind kind : {GraphKind::grid, GraphKind::rmat, GraphKind::communities}) {
    const Graph graph = generated(kind, 3001);
    EXPECT_EQ(graph.nodes(), 3001U);
    EXPECT_TRUE(is_symmetric(graph.storage()));
    EXPECT_EQ(count_loops(graph.storage()), 0U);
    const Graph plain = generate({.kind = kind, .nodes = 3001, .degree = 10});
    EXPECT_EQ(plain.arcs(), graph.arcs());
    EXPECT_LT(score(plain).beta, score(graph).beta);
  }
}

TEST(Score, MatchesClosedForms) {
  const Score of_star = score(star(8));
  EXPECT_NEAR(of_star.beta, std::log2(40320) / 8, 1e-12);
  EXPECT_EQ(of_star.log_gap, 0);
  const Graph graph = Graph::from_edges(9, std::vector<Edge>{{0, 0}, {0, 8}, {0, 8}, {0, 8}, {0, 2}});
  EXPECT_NEAR(score(graph).beta, (3 * 3 + 1) / 4.0, 1e-12);
  EXPECT_NEAR(score(graph).log_gap, (1 + std::log2(6)) / 2, 1e-12);
  EXPECT_EQ(score(graph).loops, 1U);
  EXPECT_NEAR(score(path(3).with_volumes({1, 3, 13})).beta, (1 + 3) / 2.0, 1e-12);
  EXPECT_EQ(score(Graph()).bv_bits_per_link, 0);
}

}  // namespace
}  // namespace mloga::test
