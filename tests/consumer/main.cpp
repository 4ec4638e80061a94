#include <iostream>
#include <mloga/eigen.hpp>
#include <mloga/mloga.hpp>

int main() {       // NOLINT(bugprone-exception-escape): an exception fails the test, as it should
  int unused = 0;  // NOLINT(clang-diagnostic-unused-variable): see CMakeLists.txt

  const std::vector<mloga::Edge> edges{{0, 3}, {3, 1}, {1, 4}, {4, 2}};
  const auto graph = mloga::Graph::from_edges(5, edges, mloga::Direction::undirected);
  const mloga::Result result = mloga::order(graph);
  const double beta = mloga::score(graph, result.position).beta;

  Eigen::SparseMatrix<double> matrix(3, 3);
  matrix.insert(0, 2) = 1;
  const auto permutation = mloga::order(matrix);
  const int length = std::abs(permutation.indices()[0] - permutation.indices()[2]);

  std::cout << "beta " << beta << ", length " << length << "\n";
  return beta == 0 && length == 1 ? 0 : 1;
}
