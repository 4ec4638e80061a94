#include <cmath>

#include "graph/permutation.hpp"
#include "refinement/gap/chain_graph.hpp"
#include "refinement/gap/degree_groups.hpp"
#include "refinement/gap/gap_moves.hpp"
#include "refinement/gap/link_table.hpp"
#include "refinement/gap/sampled_cost.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

/// The lists' cost by its definition.
double plain_gap_cost(const Graph& graph, std::span<const Node> order) {
  const Array<Node> position = inverse(order);
  double cost = 0;
  for (Node node = 0; node < graph.nodes(); ++node) {
    std::vector<int> list;
    for (const Node target : graph.targets(node)) {
      if (target != node) list.push_back(static_cast<int>(position[target]));
    }
    std::sort(list.begin(), list.end());
    if (!list.empty()) cost += std::log2(std::abs(list[0] - static_cast<int>(position[node])));
    for (std::size_t i = 1; i < list.size(); ++i) cost += std::log2(list[i] - list[i - 1]);
  }
  return cost;
}

/// A graph's lists at some positions.
struct Placed {
  Placed(const Graph& graph, std::span<const Node> position, bool links_owners = true)
      : ranked(graph.storage()), lists(ranked, links_owners) {
    lists.reorder(inverse(position));
  }

  RankedLists ranked;
  GapLists lists;
};

/// Lists from empty to long enough for each way of searching them.
Graph lists_of_all_lengths() {
  constexpr Node nodes = 1500;
  std::vector<Edge> arcs;
  const Random random(1);
  for (Node node = 0; node < nodes; ++node) {
    const std::uint32_t length = node < 4 ? 1200 : (node < 20 ? 150 : node % 6);
    for (std::uint32_t i = 0; i < length; ++i) arcs.push_back({node, random.below(arcs.size(), nodes)});
  }
  return Graph::from_edges(nodes, arcs);
}

TEST(SampledCost, IsTheWholeCostOfASmallGraph) {
  const Graph graph = lists_of_all_lengths();
  const Array<Node> position = random_permutation(graph.nodes(), Random(2));
  const double expected = plain_gap_cost(graph, inverse(position));
  // Its logarithms are too low by up to 0.09.
  const double error = 0.09 * static_cast<double>(graph.arcs());
  EXPECT_NEAR(sampled_gap_cost(Placed(graph, identity(graph.nodes())).lists, position), expected, error);
  EXPECT_NEAR(sampled_gap_cost(Placed(graph, position).lists), expected, error);
}

TEST(SampledCost, ChargesForTheOwnerOnlyIfAFileDoes) {
  const Graph graph = Graph::from_edges(20, std::vector<Edge>{{0, 16}, {0, 18}});
  EXPECT_EQ(sampled_gap_cost(Placed(graph, identity(20), true).lists), 4 + 1);
  EXPECT_EQ(sampled_gap_cost(Placed(graph, identity(20), false).lists), 1);
}

TEST(DegreeGroups, BringScatteredPopularNodesTogether) {
  // Each list holds the 16 multiples of 64 from its own node on, so in the best order its gaps are 1 and not 64.
  constexpr Node nodes = 1 << 14;
  std::vector<Edge> arcs;
  for (Node node = 0; node < nodes; ++node) {
    for (Node i = 1; i <= 16; ++i) arcs.push_back({node, (node / 64 + i) * 64 % nodes});
  }
  const Graph graph = Graph::from_edges(nodes, arcs);
  const Array<Node> order = grouped_by_degree(Placed(graph, identity(nodes)).lists);
  ASSERT_TRUE(is_permutation(order, nodes));
  EXPECT_LT(plain_gap_cost(graph, order), 0.25 * plain_gap_cost(graph, identity(nodes)));
}

TEST(DegreeGroups, LeaveAnOrderThatTheyWouldSpoil) {
  const Graph grid = generate({.kind = GraphKind::grid, .nodes = 10'000});
  EXPECT_TRUE(grouped_by_degree(Placed(grid, identity(10'000)).lists).empty());
}

TEST(ChainGraph, CostsWhatTheGapsDo) {
  const Graph graph = lists_of_all_lengths();
  auto [ranked, lists] = Placed(graph, random_permutation(graph.nodes(), Random(1)));
  lists.reorder(random_permutation(graph.nodes(), Random(2)));
  const Level chain = chain_graph(lists, HUGE_VAL, Random(1));
  const auto in_places = [&](std::span<const Node> order) {
    return (plain_cost(chain, order) - total_weight(chain) * std::log2(mean_volume(chain))) / link_weight;
  };
  EXPECT_NEAR(in_places(identity(graph.nodes())), plain_gap_cost(graph, ranked.order()), 1e-6);
}

TEST(ChainGraph, KeepsItsCostAndItsSymmetryWhenThinned) {
  const auto [ranked, lists] = Placed(random_graph(4000, 80'000, 1), identity(4000));
  const Level whole = chain_graph(lists, HUGE_VAL, Random(1));
  const Level thinned = chain_graph(lists, 0, Random(1));
  EXPECT_LT(thinned.arcs(), whole.arcs() / 2);
  EXPECT_NEAR(plain_cost(thinned, identity(4000)) / plain_cost(whole, identity(4000)), 1, 0.02);
  for (Node node = 0; node < thinned.nodes(); ++node) {
    for (const Node other : thinned.row(node)) ASSERT_EQ(std::ranges::count(thinned.row(other), node), 1);
  }
}

MLOGA_ON_EVERY_INSTRUCTION_SET(GapKernel);

void expect_true_gains(const Graph& graph, const GapLists& lists, std::span<const GapMove> chosen, double least_total) {
  const Node nodes = lists.nodes();
  const double before = plain_gap_cost(graph, identity(nodes));
  double total = 0;
  double error = 0;
  for (Node rank = 0; rank < nodes; rank += 7) {
    Moves moves(nodes);
    for (Node other = 0; other < nodes; ++other) moves.stay(other, other);
    moves.go(rank, chosen[rank].site, 0);
    const double actual = before - plain_gap_cost(graph, moves.order());
    total += actual;
    error += std::abs(chosen[rank].gain - actual);
  }
  EXPECT_GT(total, least_total);
  EXPECT_LT(error, 0.03 * total);
}

TEST(LinkTable, IsExactForShortLinksAndWithinASixteenthForAll) {
  const LinkTable links;
  EXPECT_EQ(links.term(LinkTable::size_class(0), false).stiffness(), 0);
  for (std::int64_t length = max_nodes; length > 0; length -= 1 + length / 40) {
    const Node size = LinkTable::size_class(static_cast<Ticks>(length));
    const double stretch = 1 / (static_cast<double>(length) + stretch_softening);
    EXPECT_NEAR(links.term(size, false).stretch(), stretch, stretch * (length < 32 ? 1e-6 : 1.0 / 16)) << length;
    EXPECT_EQ(links.term(size, true).stretch(), -links.term(size, false).stretch()) << length;
  }
}

TEST_P(GapKernel, PredictsTheFallOfEachMove) {
  const Graph graph = lists_of_all_lengths();
  const Node nodes = graph.storage().nodes();
  const auto [ranked, lists] = Placed(graph, identity(nodes));
  const Array<GapMove> chosen = choose_gap_moves(lists, {}, Random(1));
  expect_true_gains(graph, lists, chosen, 500);
}

TEST_P(GapKernel, MovesOnlyThoseThatTakePart) {
  const Graph graph = lists_of_all_lengths();
  const Node nodes = graph.storage().nodes();
  const auto [ranked, lists] = Placed(graph, identity(nodes));
  const auto moved = [&](const Array<GapMove>& chosen) {
    return count_items(Chunks(nodes), [&](std::size_t rank) { return chosen[rank].site != rank; });
  };
  const Array<GapMove> chosen = choose_gap_moves(lists, {.chance = 0.3F}, Random(1));
  const auto of_all = static_cast<double>(moved(choose_gap_moves(lists, {}, Random(1))));
  EXPECT_NEAR(static_cast<double>(moved(chosen)) / of_all, 0.3, 0.08);
  EXPECT_EQ(moved(choose_gap_moves(lists, {.priority = 1e9F}, Random(1))), 0);
  expect_true_gains(graph, lists, chosen, 100);
}

}  // namespace
}  // namespace mloga::test
