// Ordering an Eigen sparse matrix.
#pragma once

#include <Eigen/SparseCore>

#include <cmath>
#include <stdexcept>
#include <vector>

#include "mloga/order.hpp"

namespace mloga {

enum class Entries {
  pattern,     ///< every stored entry is an arc of weight 1
  magnitudes,  ///< its absolute value is the weight
};

/// Entry (i, j) is an arc from i to j. For the result P, P * matrix * P.transpose() is the reordered matrix.
template <class Scalar, int Storage, class Index>
Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, Index> order(
    const Eigen::SparseMatrix<Scalar, Storage, Index>& matrix, const Options& options = {},
    Entries entries = Entries::pattern) {
  if (matrix.rows() != matrix.cols()) throw std::invalid_argument("the matrix is not square");
  std::vector<Edge> edges;
  std::vector<double> weights;
  edges.reserve(static_cast<std::size_t>(matrix.nonZeros()));
  for (Eigen::Index outer = 0; outer < matrix.outerSize(); ++outer) {
    for (typename Eigen::SparseMatrix<Scalar, Storage, Index>::InnerIterator entry(matrix, outer); entry; ++entry) {
      edges.push_back({static_cast<Node>(entry.row()), static_cast<Node>(entry.col())});
      if (entries == Entries::magnitudes) weights.push_back(static_cast<double>(Eigen::numext::abs(entry.value())));
    }
  }
  const auto nodes = static_cast<std::size_t>(matrix.rows());
  const Result result =
      order(Graph::from_edges(nodes, edges, Direction::directed, weights, options.execution), options);
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, Index> permutation(matrix.rows());
  for (std::size_t node = 0; node < nodes; ++node) {
    permutation.indices()[static_cast<Eigen::Index>(node)] = static_cast<Index>(result.position[node]);
  }
  return permutation;
}

}  // namespace mloga
