#include <tbb/parallel_invoke.h>
#include <tbb/task_arena.h>

#include <thread>

#include "mloga/eigen.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

TEST(Api, PermutesAnEigenMatrixIntoABand) {
  const Graph graph = shuffled(path(9));
  Eigen::SparseMatrix<double> matrix(9, 9);
  for (Node node = 0; node < 9; ++node) {
    for (const Node other : graph.targets(node)) matrix.insert(node, other) = -1;
  }
  for (const Entries entries : {Entries::pattern, Entries::magnitudes}) {
    const auto permutation = order(matrix, {}, entries);
    const Eigen::MatrixXd banded = permutation * matrix.toDense() * permutation.transpose();
    EXPECT_EQ(banded.diagonal(1).sum(), -8);
  }
  EXPECT_THROW(order(Eigen::SparseMatrix<float>(2, 3)), std::invalid_argument);
}

TEST(Api, SolvesTwiceAtOnceOnThreadsAndInTheCallersArena) {
  const Graph graph = generated(GraphKind::communities, 8000);
  const Options options{.preset = Preset::fast};
  const std::vector<Node> expected = order(graph, options).position;
  std::array<Result, 2> results;
  const auto solver = [&](std::size_t i) { return [&, i] { results[i] = order(graph, options); }; };
  const auto check = [&] {
    for (Result& result : results) EXPECT_EQ(std::exchange(result, {}).position, expected);
  };
  {
    const std::jthread one(solver(0));
    const std::jthread other(solver(1));
  }
  check();
  tbb::task_arena(2).execute([&] { tbb::parallel_invoke(solver(0), solver(1)); });
  check();
  tbb::task_arena(1).execute(solver(0));
  EXPECT_EQ(results[0].threads, 1);
}

TEST(Api, CancellingThrowsBeforeTheFirstOrderAndReturnsTheBestAfter) {
  const Graph graph = generated(GraphKind::communities, 2000);
  EXPECT_THROW(order(graph, {.cancel = [] { return true; }}), Cancelled);
  for (const Objective objective : {Objective::distance, Objective::gap}) {
    // With a time limit the solver goes on past its preset, so only the callback can end this.
    int steps = 0;
    const std::string_view stage = objective == Objective::gap ? "gap moves" : "block moves";
    const Result result = order(graph, {.objective = objective,
                                        .preset = Preset::fast,
                                        .time_limit = 1e9,
                                        .progress = [&](const Progress& now) { steps += now.stage == stage ? 1 : 0; },
                                        .cancel = [&] { return steps == 40; }});
    EXPECT_TRUE(result.interrupted);
    const auto measure = objective == Objective::gap ? &Score::log_gap : &Score::beta;
    const Result plain = order(graph, {.objective = objective, .preset = Preset::fast});
    EXPECT_LT(score(graph, result.position).*measure, score(graph, plain.position).*measure);
  }
}

TEST(Api, GivesAnOrderEvenIfTheTimeIsUpAtOnce) {
  const Graph graph = generated(GraphKind::communities, 2000);
  const Result result = order(graph, {.objective = Objective::gap, .time_limit = 1e-9});
  EXPECT_FALSE(result.interrupted);
  EXPECT_LT(score(graph, result.position).log_gap, score(graph).log_gap);
}

TEST(Api, RefusesOptionsThatMakeNoSense) {
  const Graph graph = path(3);
  EXPECT_THROW(order(graph, {.time_limit = -1}), std::invalid_argument);
  EXPECT_THROW(order(graph, {.initial = {0, 0, 1}}), std::invalid_argument);
  EXPECT_THROW(order(graph, {.method = Method::bfs, .initial = {0, 1, 2}}), std::invalid_argument);
  EXPECT_THROW(order(graph, {.execution = {-1}}), std::invalid_argument);
  EXPECT_THROW(score(graph, {}, {.zeta = 0}), std::invalid_argument);
}

TEST(Order, TheBestPresetStoppedEarlyIsNoWorseThanTheDefault) {
  const Graph graph = shuffled(generated(GraphKind::communities, 3000));
  Options options{.objective = Objective::gap};
  int steps = 0;
  options.progress = [&](const Progress&) { ++steps; };
  const Result quick = order(graph, options);
  const int default_steps = std::exchange(steps, 0);
  options.preset = Preset::best;

  options.cancel = [&] { return steps > default_steps; };
  const Result stopped = order(graph, options);
  EXPECT_TRUE(stopped.interrupted);
  EXPECT_LE(score(graph, stopped.position).log_gap, score(graph, quick.position).log_gap);
}

}  // namespace
}  // namespace mloga::test
