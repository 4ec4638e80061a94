#include <Eigen/Dense>
#include <Eigen/SparseCore>
#include <cmath>
#include <map>
#include <numeric>

#include "coarsening/coarsen.hpp"
#include "graph/permutation.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

using Sparse = Eigen::SparseMatrix<double>;

Sparse laplacian(const Level& level) {
  std::vector<Eigen::Triplet<double>> entries;
  for (Node node = 0; node < level.nodes(); ++node) {
    for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
      entries.emplace_back(node, level.targets[arc], -level.weights[arc]);
      entries.emplace_back(node, node, level.weights[arc]);
    }
  }
  Sparse matrix(level.nodes(), level.nodes());
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

Sparse off_diagonal(Sparse matrix) {
  matrix.prune([](Eigen::Index row, Eigen::Index column, double) { return row != column; });
  return matrix;
}

Eigen::VectorXd radii(const Level& level) {
  return Eigen::VectorXd::NullaryExpr(level.nodes(),
                                      [&](Eigen::Index i) { return level.radii[static_cast<std::size_t>(i)]; });
}

Eigen::MatrixXd matrix_of(const TestVectors& vectors) {
  using Matrix = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  const auto stride = static_cast<Eigen::Index>(vectors.stride);
  return Eigen::Map<const Matrix>(vectors.values.data(), std::ssize(vectors.values) / stride, stride)
      .leftCols(static_cast<Eigen::Index>(vectors.count))
      .cast<double>();
}

struct Seeded {
  Level level;
  TestVectors vectors = test_vectors(level, {}, Random(1));
  Array<float> coupling;
  Array<float> future_volume;
  Array<std::uint8_t> is_seed;

  explicit Seeded(Level source, const SeedOptions& options = {}) : level(std::move(source)) {
    coupling = couplings(level, vectors);
    future_volume = future_volumes(level);
    is_seed = select_seeds(level, coupling, future_volume, options, Random(2));
  }
  Interpolation interpolation(std::size_t order) const {
    return interpolate(level, is_seed, vectors, future_volume, order);
  }
};

MLOGA_ON_EVERY_INSTRUCTION_SET(AlgebraicDistance);

TEST_P(AlgebraicDistance, AgreesWithEigen) {
  const Level level = random_level(200, 1500, 1);
  const Sparse matrix = laplacian(level);
  for (const int count : {1, 5, 11, 64}) {
    Eigen::MatrixXd expected = matrix_of(test_vectors(level, {count, 0, 0.5F}, Random(1)));
    EXPECT_LE(expected.cwiseAbs().maxCoeff(), 0.5);
    EXPECT_NEAR(expected.cwiseAbs().mean(), 0.25, 0.03);
    for (int i = 0; i < 3; ++i) expected -= 0.5 * matrix.diagonal().cwiseInverse().asDiagonal() * (matrix * expected);
    const TestVectors vectors = test_vectors(level, {count, 3, 0.5F}, Random(1));
    const Eigen::MatrixXd relaxed = matrix_of(vectors);
    EXPECT_LT((relaxed - expected).cwiseAbs().maxCoeff(), 1e-6);

    const Array<float> coupling = couplings(level, vectors);
    for (Node node = 0; node < level.nodes(); ++node) {
      for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
        const double mean_log = (relaxed.row(node) - relaxed.row(level.targets[arc])).array().abs().log().mean();
        ASSERT_NEAR(coupling[arc] * std::exp(mean_log), 1, 0.13);
      }
    }
  }
}

TEST_P(AlgebraicDistance, RoundsManyValuesToHalfAStep) {
  const Level level = undirected(generate({.kind = GraphKind::grid, .nodes = 2500}));
  const Sparse matrix = laplacian(level);
  const Sparse walk = matrix.diagonal().cwiseInverse().asDiagonal() * matrix;
  const Eigen::MatrixXd once = matrix_of(test_vectors(level, {64, 1, 0.5F, 100'000}, Random(1)));
  const Eigen::MatrixXd twice = matrix_of(test_vectors(level, {64, 2, 0.5F, 100'000}, Random(1)));
  const double error =
      (twice.rightCols(4) - once.rightCols(4) + 0.5 * (walk * once.rightCols(4))).cwiseAbs().maxCoeff();
  EXPECT_LT(error, 0.52 / 65534);
  EXPECT_GT(error, 0.1 / 65534) << "the level is too small to be rounded";
}

TEST(Seeds, HoldBothSharesOfEveryOtherNode) {
  const Seeded seeded(random_level(3000, 9000, 1), {0.3F, 0.6F});
  const Level& level = seeded.level;
  for (Node node = 0; node < level.nodes(); ++node) {
    if (seeded.is_seed[node] != 0) continue;
    double coupling_surplus = 0;
    double weight_surplus = 0;
    for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
      coupling_surplus += seeded.coupling[arc] * (seeded.is_seed[level.targets[arc]] - 0.2999);
      weight_surplus += level.weights[arc] * (seeded.is_seed[level.targets[arc]] - 0.5999);
    }
    ASSERT_GE(coupling_surplus, 0);
    ASSERT_GE(weight_surplus, 0);
  }
  EXPECT_LT(std::count(seeded.is_seed.begin(), seeded.is_seed.end(), 1), 2000);
}

TEST(Seeds, OfAStarAreItsCentre) {
  const Seeded seeded(undirected(star(1000).storage()));
  EXPECT_EQ(seeded.is_seed[0], 1);
  EXPECT_LT(std::count(seeded.is_seed.begin(), seeded.is_seed.end(), 1), 100);
}

TEST(Seeds, WithoutCouplingsAreThoseThatTheWeightsAskFor) {
  const Seeded seeded(random_level(3000, 9000, 1), {0, 0.6F});
  EXPECT_EQ(select_seeds(seeded.level, {}, seeded.future_volume, {0.9F, 0.6F}, Random(2)), seeded.is_seed);
}

TEST(Interpolation, JoinsTheSeedsOfMostMerit) {
  const Seeded seeded(random_level(3000, 9000, 1));
  const Level& level = seeded.level;
  std::vector<Node> number(level.nodes());
  std::exclusive_scan(seeded.is_seed.begin(), seeded.is_seed.end(), number.begin(), Node{0});
  constexpr std::size_t order = 3;
  const Interpolation interpolation = seeded.interpolation(order);
  for (Node node = 0; node < level.nodes(); ++node) {
    std::multimap<double, Node, std::greater<>> by_merit;
    if (seeded.is_seed[node] != 0) by_merit.emplace(1, number[node]);
    for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
      const Node other = level.targets[arc];
      if (seeded.is_seed[other] <= seeded.is_seed[node]) continue;
      by_merit.emplace(level.weights[arc] * seeded.coupling[arc] / std::sqrt(seeded.future_volume[other]),
                       number[other]);
    }
    std::vector<Node> expected;
    for (const auto& [merit, aggregate] : by_merit) expected.push_back(aggregate);
    expected.resize(order, no_node);
    ASSERT_TRUE(std::equal(expected.begin(), expected.end(), &interpolation.aggregate[node * order])) << node;
  }
}

TEST(TripleProduct, AgreesWithEigenAndConservesVolume) {
  const Seeded seeded(random_level(1500, 12'000, 1));
  for (const std::size_t order : {1U, 2U, 4U}) {
    const Interpolation interpolation = seeded.interpolation(order);
    Sparse p(seeded.level.nodes(), interpolation.aggregates);
    for (std::size_t entry = 0; entry < interpolation.aggregate.size(); ++entry) {
      if (interpolation.aggregate[entry] == no_node) continue;
      p.insert(static_cast<Eigen::Index>(entry / order), interpolation.aggregate[entry]) = interpolation.share[entry];
    }
    EXPECT_EQ(p.nonZeros() > p.rows(), order > 1);
    Level coarse;
    execute({}, [&] { coarse = triple_product(seeded.level, interpolation); });
    const Sparse expected = off_diagonal(p.transpose() * off_diagonal(laplacian(seeded.level)) * p);
    EXPECT_LT((off_diagonal(laplacian(coarse)) - expected).norm(), 1e-6 * expected.norm());
    if (order == 1) {
      EXPECT_TRUE(laplacian(coarse).isApprox(p.transpose() * laplacian(seeded.level) * p, 1e-6));
    }
    EXPECT_TRUE(radii(coarse).isApprox(p.transpose() * radii(seeded.level), 1e-5));
    EXPECT_EQ(radii(coarse).sum(), radii(seeded.level).sum());
  }
}

TEST(TripleProduct, ThinsToItsBudgetAndKeepsSymmetryAndCost) {
  const Seeded seeded(random_level(4000, 100'000, 1));
  const Interpolation interpolation = seeded.interpolation(1);
  const Level whole = triple_product(seeded.level, interpolation);
  const Level thin = triple_product(seeded.level, interpolation, {60'000, Random(1)});
  EXPECT_NEAR(static_cast<double>(thin.arcs()), 60'000, 6000);
  EXPECT_EQ((laplacian(thin) - Sparse(laplacian(thin).transpose())).norm(), 0);
  const Array<Node> order = identity(whole.nodes());
  EXPECT_NEAR(plain_cost(thin, order) / plain_cost(whole, order), 1, 0.02);
}

TEST(TripleProduct, KeepsTheFewEdgesOfAnAggregateThatIsHeavyInside) {
  // The first 40 nodes are a clique and one aggregate, which a single edge ties to a dense rest.
  std::vector<Edge> edges{{0, 40}};
  for (Node a = 0; a < 240; ++a) {
    for (Node b = a < 40 ? 0 : 40; b < a; ++b) edges.push_back({a, b});
  }
  const Level level = undirected(undirected_graph(240, edges).storage());
  const Interpolation interpolation{
      1, 201, tabulate<Node>(240, [](std::size_t node) { return node < 40 ? 0 : node - 39; }), {}};
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Level thin = triple_product(level, interpolation, {2000, Random(seed)});
    EXPECT_LT(thin.arcs(), 3000U);
    ASSERT_EQ(thin.degree(0), 1U);
    EXPECT_EQ(thin.weights[0], level.weights[0]);
  }
}

TEST(Coarsen, ShrinksEvenWhenTheThresholdsWouldStallIt) {
  Context context;
  const Level level = undirected(clique(100).storage());
  EXPECT_LE(coarsen(level, {.seeds = {1, 1}}, Random(1), context).coarse.nodes(), 85U);
}

}  // namespace
}  // namespace mloga::test
