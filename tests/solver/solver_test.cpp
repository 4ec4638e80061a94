#include <cmath>

#include "graph/permutation.hpp"
#include "solver/exact.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

constexpr std::array presets{Preset::fast, Preset::standard, Preset::paper, Preset::paper_fast, Preset::paper_slow};

#ifdef MLOGA_SANITIZED
constexpr Node very_many = 50'000;
#else
constexpr Node very_many = 1'000'000;
#endif

Score solved(const Graph& graph, const Options& options = {}) { return score(graph, order(graph, options).position); }

TEST(Exact, AgreesWithBruteForce) {
  for (Node nodes = 2; nodes <= 9; ++nodes) {
    for (const Metric metric : {Metric::logarithmic, Metric::linear}) {
      const Level level = random_level(nodes, 2 * std::size_t{nodes}, nodes);
      Array<Node> order = identity(nodes);
      double lowest = HUGE_VAL;
      do {
        lowest = std::min(lowest, plain_cost(level, order, metric == Metric::linear));
      } while (std::next_permutation(order.begin(), order.end()));
      EXPECT_NEAR(plain_cost(level, solve_exactly(level, metric), metric == Metric::linear), lowest, 1e-12 * lowest);
    }
  }
}

TEST(Solver, StraightensAShuffledPath) {
  const Graph graph = shuffled(path(5000));
  EXPECT_LT(solved(graph).beta, 0.02);
  EXPECT_LT(solved(graph, {.preset = Preset::paper}).beta, 0.05);
}

TEST(Solver, OrdersDegenerateGraphs) {
  std::vector<Edge> edges{{0, 1}, {1, 2}, {20, 21}};
  const std::vector<Graph> graphs{
      Graph(),
      path(1),
      path(2),
      undirected_graph(40, {}),
      undirected_graph(12, {{0, 0}, {11, 11}}),
      undirected_graph(30, edges),
      Graph::from_edges(30, edges, Direction::directed, std::vector<double>(3, 0)),
      Graph::from_edges(30, edges, Direction::directed, std::vector{1e308, 1e-308, 1.0}),
      path(12).with_volumes({1e300, 1e290, 1e286, 1e290, 1e290, 1e290, 1e300, 1e290, 1e290, 1e290, 1e290, 1e290}),
      star(50),
      clique(25)};
  for (const Graph& graph : graphs) {
    for (const Preset preset : presets) {
      for (const Objective objective : {Objective::distance, Objective::gap}) {
        const Result result = order(graph, {.objective = objective, .preset = preset});
        ASSERT_TRUE(is_permutation(result.position, graph.nodes()));
        EXPECT_TRUE(std::isfinite(score(graph, result.position).beta));
      }
    }
  }
}

TEST(Solver, CentresAHugeStar) {
  for (const Node leaves : {30'000U, 40'000U, 70'000U, very_many}) {
    const double half = leaves / 2.0;
    EXPECT_NEAR(solved(star(leaves)).beta, std::lgamma(half + 1) / std::log(2) / half, 0.001) << leaves;
  }
}

TEST(Solver, PairsUpAHugeMatching) {
  std::vector<Edge> edges(very_many);
  for (Node i = 0; i < very_many; ++i) edges[i] = {i, very_many + i};
  EXPECT_LT(solved(undirected_graph(std::size_t{2} * very_many, edges)).beta, 1e-4);
}

TEST(Solver, PutsNodesWithoutEdgesLast) {
  for (const Node linked : {2U, 3U, 200U}) {
    const Node nodes = 7 * linked + 20;
    const auto is_linked = [&](Node node) { return node % 7 == 3 && node / 7 < linked; };
    std::vector<Edge> edges;
    for (Node i = 1; i < linked; ++i) edges.push_back({7 * i - 4, 7 * i + 3});
    const Graph graph = undirected_graph(nodes, edges);
    std::vector<double> volumes(nodes, 1);
    volumes[0] = volumes[3] = 5;
    for (const Preset preset : {Preset::fast, Preset::standard, Preset::paper}) {
      for (const Graph& input : {graph, graph.with_volumes(volumes)}) {
        const std::vector<Node> position = order(input, {.preset = preset}).position;
        ASSERT_TRUE(is_permutation(position, nodes));
        for (Node node = 0; node < nodes; ++node) ASSERT_EQ(position[node] < linked, is_linked(node)) << node;
      }
    }
  }
}

TEST(Solver, ForGapsIsNoWorseThanSortingTheLists) {
  std::vector<Edge> arcs;  // users who each name two of ten items
  for (Node user = 10; user < 5000; ++user) {
    for (const Node i : {0U, 1U}) arcs.push_back({user, Random(i).below(user, 10)});
  }
  const Graph graph = Graph::from_edges(5000, arcs);
  EXPECT_LE(solved(graph, {.objective = Objective::gap}).log_gap, solved(graph, {.method = Method::lex}).log_gap);
}

TEST(Solver, ReportsTheParametersThatItWasGiven) {
  const Result result = order(path(50), {.objective = Objective::size, .paper = {.weight_threshold = 0.45}});
  EXPECT_EQ(result.paper.weight_threshold, 0.45);
}

TEST(Solver, MendsAnEarlierOrderToNearAFreshOne) {
  for (const auto& [graph, preset] : {std::pair(generated(GraphKind::rmat, 4000, 4), Preset::standard),
                                      {generated(GraphKind::communities, 16'000, 10), Preset::fast},
                                      {generated(GraphKind::communities, 4000, 90), Preset::fast}}) {
    for (const Objective objective : {Objective::distance, Objective::gap}) {
      Options options{.objective = objective, .preset = preset};
      const auto measure = objective == Objective::gap ? &Score::log_gap : &Score::beta;
      options.update = order(graph, options).position;
      const double fresh = score(graph, options.update).*measure;
      for (std::size_t node = 0; node < graph.nodes(); ++node)
        options.update[node] = node % 20 == 0 ? new_node : 3 * options.update[node];
      EXPECT_LT(solved(graph, options).*measure, 1.03 * fresh) << graph.nodes() << " nodes, " << graph.arcs();
    }
  }
  EXPECT_THROW(order(star(5), {.update = {0, 1}}), std::invalid_argument);
}

TEST(Solver, MendsASparseGraphThatHadFallenApart) {
  constexpr Node side = 400;  // of a grid with a third of its edges left out, like a road network
  const auto is_new = [](Node node) { return Random(1).unit(node) < 0.05F; };
  std::vector<Edge> edges;
  for (Node node = 0; node < side * side; ++node) {
    if (node % side > 0 && Random(2).unit(node) < 0.67F) edges.push_back({node, node - 1});
    if (node >= side && Random(3).unit(node) < 0.67F) edges.push_back({node, node - side});
  }
  const Graph graph = Graph::from_edges(side * side, edges);
  std::erase_if(edges, [&](Edge edge) { return is_new(edge.source) || is_new(edge.target); });
  std::vector<Node> earlier = order(Graph::from_edges(side * side, edges)).position;
  for (Node node = 0; node < earlier.size(); ++node) earlier[node] = is_new(node) ? new_node : earlier[node];
  EXPECT_LT(solved(graph, {.update = earlier}).beta, 1.03 * solved(graph, {}).beta);  // 1.02 is usual
}

TEST(Solver, ClosesUpAnInitialOrderThatHasNodesWithoutEdges) {
  constexpr Node linked = 900;
  const Graph tight = shuffled(generated(GraphKind::grid, linked));
  const std::vector<Node> good = order(tight).position;
  std::vector<Edge> edges;
  std::vector<Node> spread(2 * std::size_t{linked});
  for (Node node = 0; node < linked; ++node) {
    for (auto arc = tight.offsets()[node]; arc < tight.offsets()[node + 1]; ++arc) {
      if (node < tight.targets()[arc]) edges.push_back({node, tight.targets()[arc]});
    }
    spread[node] = 2 * good[node];
    spread[linked + node] = 2 * good[node] + 1;
  }
  const Graph padded = undirected_graph(spread.size(), edges);
  EXPECT_LE(solved(padded, {.preset = Preset::paper_fast, .initial = spread}).beta, score(tight, good).beta + 1e-6);
}

TEST(Solver, KeepsComponentsApart) {
  std::vector<Edge> edges;
  for (Node node = 0; node < 3000; ++node) {
    for (Node other = node / 6 * 6; other < node; ++other) edges.push_back({node, other});
  }
  EXPECT_NEAR(solved(shuffled(undirected_graph(3000, edges))).beta, score(clique(6)).beta, 1e-9);
}

TEST(Solver, FindsHiddenCommunitiesUnderEveryPresetAndParameter) {
  const Graph graph = generated(GraphKind::communities, 3000);
  const double planted = score(generate({.nodes = 3000, .degree = 10})).beta;
  for (const Preset preset : presets) EXPECT_LT(solved(graph, {.preset = preset}).beta, planted);
  const PaperParameters wide{
      .test_vectors = 1, .interpolation_order = 2, .grow_on_coarse_levels = true, .window_size = 8};
  EXPECT_LT(solved(graph, {.preset = Preset::paper, .paper = wide}).beta, planted);
  EXPECT_THROW(order(graph, {.paper = {.jor_omega = 1.5}}), std::invalid_argument);
}

TEST(Solver, BeatsHubsInTheMiddleOnALargeGraphWithLittleStructure) {
  constexpr Node nodes = 200'000;
  const Graph graph = generate({.kind = GraphKind::rmat, .nodes = nodes, .degree = 10, .shuffle = true});
  Array<Node> by_degree = identity(nodes);
  std::ranges::stable_sort(by_degree, std::greater(), [&](Node node) { return graph.storage().degree(node); });
  std::vector<Node> position(nodes);
  for (Node i = 0; i < nodes; ++i) position[by_degree[i]] = i % 2 == 0 ? (nodes + i) / 2 : (nodes - i - 1) / 2;
  EXPECT_LT(solved(graph).beta, score(graph, position).beta);
}

TEST(Solver, EachObjectiveWinsOnItsOwnMeasure) {
  const Graph graph = generated(GraphKind::rmat, 3000);
  const Score distance = solved(graph);
  const Score gap = solved(graph, {.objective = Objective::gap});
  EXPECT_LT(distance.beta, gap.beta);
  EXPECT_LT(gap.log_gap, distance.log_gap);
  EXPECT_LT(gap.bv_bits_per_link, distance.bv_bits_per_link);
}

TEST(Solver, LocalitySortsShortWindowsOfAnyMethodByInDegree) {
  const Graph graph = generated(GraphKind::rmat, 3000);
  for (const Method method : {Method::multiscale, Method::rcm}) {
    const std::vector<Node> base = order(graph, {.method = method}).position;
    const std::vector<Node> position = order(graph, {.method = method, .objective = Objective::locality}).position;
    std::vector<std::pair<Node, std::size_t>> keys;
    for (const Node node : inverse(position)) {
      keys.emplace_back(base[node] / 256, std::min<std::size_t>(graph.targets(node).size(), 48));
    }
    EXPECT_TRUE(std::is_sorted(keys.begin(), keys.end()));
  }
}

TEST(Solver, IsNeverWorseThanTheInitialOrTheInputOrder) {
  const Graph graph = generated(GraphKind::communities, 1500);
  for (const Objective objective : {Objective::distance, Objective::gap}) {
    const auto measure = objective == Objective::gap ? &Score::log_gap : &Score::beta;
    const std::vector<Node> good = order(graph, {.objective = objective}).position;
    const double bound = score(graph, good).*measure + 1e-12;
    for (const Preset preset : {Preset::fast, Preset::paper_fast}) {
      EXPECT_LE(solved(graph, {.objective = objective, .preset = preset, .initial = good}).*measure, bound);
      EXPECT_LE(solved(graph.renumbered(good), {.objective = objective, .preset = preset}).*measure, bound);
    }
  }
}

TEST(Solver, ShortensHeavyEdges) {
  const Graph plain = generated(GraphKind::grid, 2500);
  std::vector<double> weights(plain.arcs(), 1);
  for (std::size_t arc = 0; arc < weights.size(); arc += 9) weights[arc] = 100;
  const Graph weighted = Graph::from_csr(plain.offsets(), plain.targets(), weights);
  EXPECT_LT(solved(weighted).beta, 0.5 * score(weighted, order(plain).position).beta);
}

TEST(Solver, MeasuresSmallNodesBeyondHugeOnesOrRefuses) {
  const Graph graph = undirected_graph(5, {{2, 4}});
  EXPECT_NEAR(score(graph.with_volumes({1e15, 1e15, 1, 1.25, 1})).beta, std::log2(2.25), 1e-9);
  EXPECT_THROW(score(graph.with_volumes({1e18, 1, 1, 1, 1})), std::invalid_argument);
  EXPECT_THROW(order(graph.with_volumes({1e18, 1, 1, 1, 1})), std::invalid_argument);
}

TEST(Solver, KeepsABulkyLeafOutOfTheWay) {
  std::vector<double> volumes(31, 1);
  volumes[7] = 1000;
  const Node place = order(star(30).with_volumes(volumes)).position[7];
  EXPECT_TRUE(place == 0 || place == 30) << place;
}

}  // namespace
}  // namespace mloga::test
