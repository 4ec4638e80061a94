#include <cmath>
#include <random>

#include "graph/permutation.hpp"
#include "refinement/distance/far_moves.hpp"
#include "refinement/distance/one_node.hpp"
#include "refinement/distance/relaxation.hpp"
#include "refinement/distance/windows.hpp"
#include "refinement/line/runs.hpp"
#include "refinement/line/segments.hpp"
#include "refinement/line/shortlist.hpp"
#include "solver/refine.hpp"
#include "solver/v_cycle.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

Layout random_layout(const Level& level) { return lay_out(level, random_permutation(level.nodes(), Random(1))); }

std::vector<Neighbour> random_neighbours(std::size_t count, std::mt19937& random) {
  std::vector<Neighbour> neighbours(count);
  Ticks centre = 0;
  for (Neighbour& neighbour : neighbours) {
    neighbour = {centre += static_cast<Ticks>(random() % 5000), static_cast<float>(1 + random() % 5), 0};
  }
  return neighbours;
}

TEST(OneNodeRule, DensityEqualsTheQuadraticSum) {
  std::mt19937 random(1);
  const std::vector<Neighbour> neighbours = random_neighbours(200, random);
  const std::vector<double> density = densities(neighbours, 7000);
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    double sum = 0;
    for (const Neighbour& other : neighbours) {
      sum += other.weight * std::exp2(-std::abs(other.centre - neighbours[i].centre) / 7000.0);
    }
    EXPECT_NEAR(density[i], sum, 1e-9 * sum);
  }
}

TEST(OneNodeRule, ChoosesTheClusterOrTheMedian) {
  std::vector<Neighbour> neighbours{{0, 1, 0},    {10, 1, 1},     {20, 1, 2},    {5000, 1, 3},
                                    {9000, 1, 4}, {20'000, 1, 5}, {90'000, 1, 6}};
  EXPECT_EQ(exact_choice(neighbours, 2), 1U);
  EXPECT_LE(densest_choice(neighbours, 2), 2U);
  EXPECT_EQ(best_neighbour(neighbours, 2, Metric::linear).node, 3U);
}

TEST(Initialisation, PutsTheTightestNodesNearestAndOnTheSideThatPullsThem) {
  // Seeds 0, 1 and 2 lie in that order. 3, 4 and 5 belong to seed 1; 4 also has an edge to 0, and 3 and 5 to 2.
  const std::vector<Edge> edges{{1, 3}, {1, 4}, {1, 5}, {0, 4}, {2, 3}, {2, 5}};
  const Level level =
      undirected(Graph::from_edges(7, edges, Direction::undirected, std::vector<double>{2, 3, 4, 3, 9, 3}).storage());
  const Ticks step = 4 * level.radii[0];
  const std::vector<Place> seeds{{0, 0}, {step, 1}, {2 * step, 2}};
  const Array<Node> order =
      initialise(level, std::vector<Node>{0, 1, 2, 1, 1, 1, no_node}, std::vector<std::uint8_t>{1, 1, 1, 0, 0, 0, 0},
                 seeds, Placement::own_seed, Metric::logarithmic);
  EXPECT_EQ(order, (Array<Node>{0, 4, 1, 5, 3, 2, 6}));
}

TEST(Relaxation, CompatibleSweepsKeepTheSeedsInOrder) {
  const Level level = random_level(500, 1500, 1);
  const auto is_seed = tabulate<std::uint8_t>(500, [](std::size_t node) { return node % 2; });
  const auto seeds_of = [&](Array<Node> order) {
    std::erase_if(order, [&](Node node) { return is_seed[node] == 0; });
    return order;
  };
  const Layout before = random_layout(level);
  Layout after = copy_of(before);
  relax(level, Colouring(level), is_seed, Metric::logarithmic, after);
  EXPECT_EQ(seeds_of(after.order), seeds_of(before.order));
  EXPECT_LT(plain_cost(level, after.order), plain_cost(level, before.order));
}

TEST(Windows, PredictTheirFallExactlyWithinOneSegment) {
  const Level level = random_level(120, 200, 1);
  Layout layout = random_layout(level);
  const double before = plain_cost(level, layout.order);
  const double fall = minimise_windows(level, layout, 8, Random(1));
  EXPECT_GT(fall, 0);
  EXPECT_NEAR(before - plain_cost(level, layout.order), fall, 1e-9 * fall);
}

TEST(Runs, CutAtWeakGapsAndTurnBack) {
  // A path whose every third edge is light.
  std::vector<Edge> edges;
  std::vector<double> weights;
  for (Node node = 1; node < 30; ++node) {
    edges.push_back({node - 1, node});
    weights.push_back(node % 3 == 0 ? 1 : 10);
  }
  const Level level = undirected(Graph::from_edges(30, edges, Direction::undirected, weights).storage());
  const Layout layout = lay_out(level, identity(30));
  const Runs runs = cut_into_runs(level, layout, Random(1));
  EXPECT_EQ(runs.start, tabulate<Node>(11, [](std::size_t run) { return 3 * run; }));
  TurnedOrder blocks{identity(10), filled<std::uint8_t>(10, 0)};
  blocks.turned[4] = 1;
  EXPECT_EQ(expand_runs(level, layout, runs, std::move(blocks)).order, layout.order);
}

TEST(Runs, KeepLoosePiecesApart) {
  // Pairs, joined by edges so light that a later site is always the weakest.
  std::vector<Edge> edges;
  std::vector<double> weights;
  for (Node node = 1; node < 12; ++node) {
    edges.push_back({node - 1, node});
    weights.push_back(node % 2 == 1 ? 1 : 1e-3 / (node * node));
  }
  const Level level = undirected(Graph::from_edges(12, edges, Direction::undirected, weights).storage());
  EXPECT_EQ(cut_into_runs(level, lay_out(level, identity(12)), Random(1)).start, (Array<Node>{0, 2, 4, 6, 8, 12}));
}

TEST(Runs, MergeNodesWithoutEdges) {
  const Level level = undirected(undirected_graph(402, {{0, 1}}).storage());
  EXPECT_EQ(cut_into_runs(level, lay_out(level, identity(402)), Random(1)).count(), 101U);
}

MLOGA_ON_EVERY_INSTRUCTION_SET(DistanceKernels);

TEST_P(DistanceKernels, CostAgreesWithItsDefinition) {
  const Level level = random_level(2000, 9000, 1);
  const Layout layout = random_layout(level);
  EXPECT_NEAR(layout_cost(level, layout) / plain_cost(level, layout.order), 1, 1e-6);
  EXPECT_NEAR(layout_cost(level, layout, Metric::linear) / plain_cost(level, layout.order, true), 1, 1e-6);
}

TEST(Segments, CoverTheOrderAndPartHubsThatHaveGathered) {
  constexpr Node nodes = 20'000;
  constexpr Node hubs = 16;
  std::vector<Edge> edges;
  for (Node hub = 0; hub < hubs; ++hub) {
    for (Node leaf = hubs; leaf < nodes; ++leaf) edges.push_back({hub, leaf});
  }
  const Level level = undirected(undirected_graph(nodes, edges));
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    std::size_t covered = 0;
    for (const Range segment : cut_into_segments(level, identity(nodes), Random(seed))) {
      EXPECT_EQ(segment.begin, std::exchange(covered, segment.end));
      EXPECT_GT(segment.end, segment.begin);
      EXPECT_LT(level.offsets[segment.end] - level.offsets[segment.begin], hubs * nodes / 3);
    }
    EXPECT_EQ(covered, nodes);
  }
}

TEST_P(DistanceKernels, StretchCostIsWhatAnInsertionCosts) {
  const Level level = undirected(random_graph(200, 700, 1, true).storage());
  const Layout layout = random_layout(level);
  Array<Incidence> incidence(level.nodes());
  const StretchTable table = price_sites(level, layout, incidence);
  for (Node site = 1; site < 200; ++site) {
    double growth = 0;
    for (Node node = 0; node < 200; ++node) {
      for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
        const Node left = layout.place[node].rank;
        const Node right = layout.place[level.targets[arc]].rank;
        if (left < site && right >= site) growth += level.weights[arc] * std::log2(1 + 1.0 / (right - left));
      }
    }
    ASSERT_NEAR(table.sites[site].stretch_cost * mean_volume(level), growth, 0.01 * growth);
    const Node cheapest = table.tier_start[3] + site / 8;
    ASSERT_LE(table.sites[cheapest].stretch_cost, table.sites[site].stretch_cost);
    ASSERT_EQ(table.site_of(cheapest) / 8, site / 8);
  }
}

TEST(Shortlist, TakesTheMostPromisingShareOfTheWork) {
  constexpr std::size_t nodes = 20'000;
  // The first half has a hundred times the promise, and a quarter of the work: a row counts as its entries and 8.
  const auto offsets = offsets_from_sizes(nodes, [](std::size_t node) { return node < nodes / 2 ? 2U : 22U; });
  const auto share_taken = [&](ShortlistOptions options, std::size_t half) {
    const Shortlist shortlist(offsets, options, Random(1),
                              [](std::size_t node) { return node < nodes / 2 ? 100.F : 1.F; });
    const auto takes_part = [&](std::size_t i) { return shortlist.takes_part(half * nodes / 2 + i); };
    return static_cast<double>(count_items(Chunks(nodes / 2), takes_part)) / (nodes / 2.0);
  };
  EXPECT_EQ(share_taken({}, 1), 1);
  EXPECT_EQ(share_taken({.priority = 10}, 0), 1);
  EXPECT_EQ(share_taken({.priority = 10}, 1), 0);
  EXPECT_NEAR(share_taken({.priority = 10, .chance = 0.3F}, 0), 0.3, 0.02);
  EXPECT_EQ(share_taken({.priority = 1000, .share = 0.5F}, 0), 1);
  EXPECT_NEAR(share_taken({.priority = 1000, .share = 0.5F}, 1), 1.0 / 3, 0.1);
}

void expect_far_moves_to_predict_their_fall(const Level& level) {
  const Layout layout = random_layout(level);
  Array<Incidence> incidence(level.nodes());
  const StretchTable table = price_sites(level, layout, incidence);
  const Jumps jumps(table, 150, 1.5F, Random(1));
  const double before = plain_cost(level, layout.order);
  double total = 0;
  double error = 0;
  for (Node node = 0; node < 200; ++node) {
    Moves moves(level.nodes());
    for (Node other = 0; other < level.nodes(); ++other) moves.stay(other, layout.place[other].rank);
    Updates<Place> updates;
    const double predicted =
        choose_far_moves({level, incidence, table, jumps, Random(2)}, {&node, 1}, layout.place, moves, updates);
    const double actual = before - plain_cost(level, moves.order());
    total += actual;
    error += std::abs(predicted - actual);
  }
  EXPECT_GT(total, 0.1 * total_weight(level));
  EXPECT_LT(error, 0.05 * total);
}

TEST_P(DistanceKernels, FarMovesPredictTheirFall) {
  Level level = random_level(600, 2000, 1);
  expect_far_moves_to_predict_their_fall(level);
  level.weights = Column<float>(1000);
  expect_far_moves_to_predict_their_fall(level);
}

TEST_P(DistanceKernels, NodeByNodePredictsItsFall) {
  const Level level = random_level(120, 300, 1);
  for (const Metric metric : {Metric::logarithmic, Metric::linear}) {
    for (const int reach : {2, 7, 25, 64}) {
      const bool linear = metric == Metric::linear;
      Layout layout = random_layout(level);
      const double before = plain_cost(level, layout.order, linear);
      const double predicted = node_by_node(level, layout, {reach, 1, metric}, Random(1));
      ASSERT_TRUE(is_permutation(layout.order, 120));
      EXPECT_NEAR((before - plain_cost(level, layout.order, linear)) / predicted, 1, 0.1) << reach << " " << linear;
    }
  }
}

TEST_P(DistanceKernels, StrictMinimisationNeverRaisesTheCost) {
  Context context;
  for (const Graph& graph :
       {star(400), clique(40), generated(GraphKind::rmat, 1500), random_graph(900, 9000, 1, true)}) {
    const Level level = undirected(graph.storage());
    Layout layout = random_layout(level);
    for (std::uint64_t round = 0; round < 10; ++round) {
      const double before = plain_cost(level, layout.order);
      Refiner(level, context).refine(layout, {.strict_rounds = 1, .window_size = 6}, Random(round));
      ASSERT_LE(plain_cost(level, layout.order), before * (1 + 1e-9));
    }
  }
}

}  // namespace
}  // namespace mloga::test
