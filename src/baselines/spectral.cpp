// The Fiedler vector by LOBPCG with a diagonal preconditioner. Unlike a restarted Lanczos solver it has a usable vector
// after every step, which matters when the work is bounded.
#include <Eigen/Core>
#include <Eigen/Eigenvalues>

#include "baselines/baselines.hpp"
#include "graph/permutation.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

constexpr double tolerance = 1e-3;  // on the residual, relative to the eigenvalue
constexpr double most_work = 4e9;   // arcs and node updates, for the whole graph

/// One connected component, whose nodes have consecutive numbers.
class Fiedler {
 public:
  Fiedler(const Level& graph, Range nodes, double unit_weight, Random random)
      : graph_(graph),
        first_(nodes.begin),
        unit_weight_(unit_weight),
        chunks_(std::span(graph.offsets).subspan(nodes.begin, nodes.size() + 1)),
        storage_(filled(7 * nodes.size(), 0.0)),
        basis_(storage_.data(), static_cast<Eigen::Index>(nodes.size()), 3),
        image_(storage_.data() + 3 * nodes.size(), basis_.rows(), 3),
        diagonal_(storage_.data() + 6 * nodes.size(), basis_.rows()) {
    // Breadth-first numbers already run from one end of the component to the other.
    for (Eigen::Index i = 0; i < basis_.rows(); ++i) {
      basis_(i, trial) = static_cast<double>(i) + random.unit(first_ + static_cast<std::size_t>(i));
    }
    extend_basis();
    basis_.col(estimate).swap(basis_.col(trial));
    image_.col(estimate).swap(image_.col(trial));
  }

  /// Improves the estimate, unless it has converged.
  bool step() {
    const auto value =
        sum<double>([&](auto basis, const auto& image) { return basis.col(estimate).dot(image.col(estimate)); });
    const auto residual = sum<double>([&](auto basis, const auto& image) {
      basis.col(trial) = image.col(estimate) - value * basis.col(estimate);
      const double squares = basis.col(trial).squaredNorm();
      basis.col(trial).array() /= diagonal_.segment(basis.startRow(), basis.rows()).array();
      return squares;
    });
    if (residual <= tolerance * tolerance * value * value || !extend_basis()) return false;

    auto projected = sum<Eigen::Matrix3d>(
        [](auto basis, const auto& image) -> Eigen::Matrix3d { return basis.transpose().lazyProduct(image); });
    if (projected(momentum, momentum) == 0) projected(momentum, momentum) = 2 * projected.trace();  // none yet
    const Eigen::Vector3d lowest = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(projected).eigenvectors().col(0);
    // The new momentum is the step just taken, made orthogonal to the new estimate while it is still three numbers.
    Eigen::Matrix3d change = Eigen::Matrix3d::Zero();
    const Eigen::Vector3d moved(0, lowest(momentum), lowest(trial));
    change.col(estimate) = lowest;
    change.col(momentum) = (moved - lowest * lowest.dot(moved)).normalized();
    for_each_item(chunks_, [&](std::size_t i) {
      const auto row = static_cast<Eigen::Index>(i);
      basis_.row(row) = Eigen::RowVector3d(basis_.row(row)) * change;
      image_.row(row) = Eigen::RowVector3d(image_.row(row)) * change;
    });
    return true;
  }

  double entry(std::size_t i) const { return basis_(static_cast<Eigen::Index>(i), estimate); }

 private:
  using Basis = Eigen::Map<Eigen::Matrix<double, Eigen::Dynamic, 3>>;
  static constexpr Eigen::Index estimate = 0;
  static constexpr Eigen::Index momentum = 1;
  static constexpr Eigen::Index trial = 2;

  /// Adds up term(rows of the basis, the same rows of its image) over the chunks.
  template <class T, class Term>
  T sum(const Term& term) {
    const std::vector<T> parts = map_chunks(chunks_, [&](Range range) -> T {
      const auto start = static_cast<Eigen::Index>(range.begin);
      const auto count = static_cast<Eigen::Index>(range.size());
      return term(basis_.middleRows(start, count), image_.middleRows(start, count));
    });
    return std::accumulate(parts.begin() + 1, parts.end(), parts.front(),
                           [](const T& a, const T& b) -> T { return a + b; });
  }

  /// Makes the trial vector orthonormal to the others and to the constant vector, and applies the Laplacian to it.
  bool extend_basis() {
    const auto along = sum<Eigen::Vector3d>([](auto basis, const auto&) -> Eigen::Vector3d {
      return {basis.col(estimate).dot(basis.col(trial)), basis.col(momentum).dot(basis.col(trial)),
              basis.col(trial).sum()};
    });
    const double mean = along(2) / static_cast<double>(basis_.rows());
    const double norm = std::sqrt(sum<double>([&](auto basis, const auto&) {
      basis.col(trial).array() -=
          along(0) * basis.col(estimate).array() + along(1) * basis.col(momentum).array() + mean;
      return basis.col(trial).squaredNorm();
    }));
    if (!(norm > 0)) return false;
    for_each_item(chunks_, [&](std::size_t i) { basis_(static_cast<Eigen::Index>(i), trial) /= norm; });
    const double* values = basis_.col(trial).data();
    for_each_item(chunks_, [&](std::size_t i) {
      double total = 0;
      double pull = 0;
      for (ArcIndex arc = graph_.offsets[first_ + i]; arc < graph_.offsets[first_ + i + 1]; ++arc) {
        total += graph_.weights[arc];
        pull += graph_.weights[arc] * (values[i] - values[graph_.targets[arc] - first_]);
      }
      diagonal_(static_cast<Eigen::Index>(i)) = total / unit_weight_;
      image_(static_cast<Eigen::Index>(i), trial) = pull / unit_weight_;
    });
    return true;
  }

  const Level& graph_;
  std::size_t first_;
  double unit_weight_;
  Chunks chunks_;
  Array<double> storage_;  ///< from the pool, which keeps to the memory limit
  Basis basis_;            ///< orthonormal columns
  Basis image_;            ///< the Laplacian times each
  Eigen::Map<Eigen::VectorXd> diagonal_;
};

}  // namespace

SpectralOrder spectral_order(Level graph, Random random, Context& context) {
  const Traversal components = breadth_first(graph);
  const Level local = reordered(std::move(graph), components.order);
  const double work_per_step = static_cast<double>(local.arcs()) + 20.0 * local.nodes() + 1;
  const auto most_steps = static_cast<int>(std::clamp(most_work / work_per_step, 30.0, 5000.0));

  Array<Node> order = identity(local.nodes());
  const auto nodes_of = [&](std::size_t i) {
    return Range{components.component_starts[i], components.component_starts[i + 1]};
  };
  const auto converges = [&](Range nodes, const auto& between_steps) {
    if (nodes.size() <= 2) return true;
    Fiedler fiedler(local, nodes, local.weights[local.offsets[nodes.begin]], random);
    int steps = 0;
    for (; steps < most_steps && fiedler.step(); ++steps) between_steps();
    const Array<Node> ranked =
        sorted_by(nodes.size(), [&](Node a, Node b) { return fiedler.entry(a) < fiedler.entry(b); });
    for (std::size_t i = 0; i < ranked.size(); ++i) order[nodes.begin + i] = static_cast<Node>(nodes.begin + ranked[i]);
    return steps < most_steps;
  };

  // Small components are a batch of tasks, and each large one has all the threads.
  constexpr std::size_t largest_batched = 2048;
  const Chunks batch(components.component_starts, 512);
  std::size_t failures = count_items(
      batch, [&](std::size_t i) { return nodes_of(i).size() <= largest_batched && !converges(nodes_of(i), [] {}); });
  for (std::size_t i = 0; i < batch.items(); ++i) {
    if (nodes_of(i).size() > largest_batched && !converges(nodes_of(i), [&] { context.throw_if_cancelled(); })) {
      ++failures;
    }
  }
  return {compose(components.order, order), failures == 0};
}

}  // namespace mloga
