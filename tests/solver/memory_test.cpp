#include "graph/permutation.hpp"
#include "solver/multiscale.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

/// Undirected, with loops, a repeated edge and isolated nodes.
Graph untidy(Node nodes, double degree) {
  const Graph clean = shuffled(generated(GraphKind::communities, nodes, degree));
  std::vector<Edge> edges{{0, 0}, {14, 14}, {2 * nodes - 2, 2 * nodes - 2}, {4, 2 * clean.targets(2).back()}};
  for (Node node = 0; node < nodes; ++node) {
    for (const Node target : clean.targets(node)) {
      if (node < target) edges.push_back({2 * node, 2 * target});
    }
  }
  return undirected_graph(2 * nodes, edges);
}

struct Solved {
  Array<Node> position;
  std::string economies;
};

Solved solve(Graph& graph, const Options& options, bool is_lent, double spare_memory = HUGE_VAL) {
  Context context;
  context.set_spare_memory(spare_memory);
  Solved solved;
  execute({}, [&] {
    solved.position =
        multiscale_positions(graph, is_lent ? graph.unshared() : nullptr, options, settings_for(options), context);
  });
  for (const std::string& economy : context.economies()) solved.economies += economy + "\n";
  return solved;
}

NamedArcs arcs_of(const Graph& graph) { return named_arcs({graph, NodeNames(graph.nodes())}); }

TEST(SolvingInPlace, ChangesNeitherTheOrderNorTheGraph) {
  for (const Objective objective : {Objective::distance, Objective::gap, Objective::size}) {
    for (Graph& graph : std::array{untidy(1500, 10), random_graph(20'000, 9000, 1), shuffled(path(900)), clique(3)}) {
      const NamedArcs before = arcs_of(graph);
      const Options options{.objective = objective, .preset = Preset::fast};
      EXPECT_EQ(solve(graph, options, true).position, solve(graph, options, false).position);
      EXPECT_EQ(arcs_of(graph), before);
      EXPECT_TRUE(std::ranges::is_sorted(graph.targets(0)));
    }
  }
}

TEST(ShortOfMemory, TheCoarseLevelsOfASparseGraphHoldTogether) {
  Graph graph = shuffled(generated(GraphKind::grid, 22'500));
  const double ample = score(graph, solve(graph, {}, true).position).beta;
  for (const double bytes_per_node : {85, 120}) {
    const Solved tight = solve(graph, {}, true, bytes_per_node * graph.nodes());
    EXPECT_TRUE(mentions(tight.economies, "fewer edges"));
    EXPECT_LT(score(graph, tight.position).beta, 1.1 * ample);
  }
}

TEST(ShortOfMemory, TheSolverGivesUpALittleAndSaysWhat) {
  Graph graph = untidy(20'000, 50);
  const Options options{.objective = Objective::size, .preset = Preset::fast};
  const Solved ample = solve(graph, options, true);
  const Solved tight = solve(graph, options, true, 160 * 20'000);
  EXPECT_EQ(ample.economies, "");
  for (const char* part : {"not renumbered", "fewer edges", "gap moves"}) EXPECT_TRUE(mentions(tight.economies, part));
  EXPECT_LT(score(graph, tight.position).bv_bits_per_link, 1.15 * score(graph, ample.position).bv_bits_per_link);
  EXPECT_EQ(arcs_of(graph), arcs_of(untidy(20'000, 50)));
  EXPECT_THROW(solve(graph, options, false, 1000), std::bad_alloc);
}

TEST(ShortOfMemory, AnInitialOrderStillCounts) {
  Graph graph = untidy(3000, 8);
  Options options{.objective = Objective::size};
  const Array<Node> good = solve(graph, options, true).position;
  options.initial.assign(good.begin(), good.end());
  const Solved tight = solve(graph, options, true, 300 * 3000);
  EXPECT_TRUE(mentions(tight.economies, "chain cycle"));
  EXPECT_LE(score(graph, tight.position).bv_bits_per_link, score(graph, good).bv_bits_per_link);
}

TEST(FewRepeats, AreKeptAsideButStillCount) {
  const Graph graph = untidy(1500, 10);
  ASSERT_EQ(graph.stored().repeats().size(), 2U);
  const std::vector<Node> position = order(graph, {.preset = Preset::fast}).position;
  const double beta = score(graph, position).beta;
  const Graph full = Graph::from_csr(graph.offsets(), graph.targets(), graph.weights());
  EXPECT_EQ(std::ranges::count(full.weights(), 2.0), 2);
  EXPECT_NEAR(score(full, position).beta, beta, 1e-9);
}

}  // namespace
}  // namespace mloga::test
