#include "solver/exact.hpp"

#include <array>
#include <cmath>

#include "graph/permutation.hpp"

namespace mloga {
namespace {

/// Places nodes from left to right. The bound takes each edge with an end still to come as short as it could be.
class Search {
 public:
  Search(const Level& level, Metric metric) : nodes_(level.nodes()), metric_(metric) {
    for (Node node = 0; node < nodes_; ++node) {
      radius_[node] = level.radii[node];
      for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
        weight_[node][level.targets[arc]] = level.weights[arc];
      }
    }
    std::iota(order_.begin(), order_.end(), 0);
  }

  void start_with(Node first) {
    std::swap(order_[0], order_[first]);
    place(0, 0, 0);
  }

  double lowest() const { return lowest_; }
  Array<Node> best() const { return {best_.data(), best_.data() + nodes_}; }

 private:
  double cost(Node a, Node b, double length) const {
    if (weight_[a][b] == 0) return 0;
    return weight_[a][b] * (metric_ == Metric::linear ? length : std::log2(length));
  }

  /// Tries every order that continues order_[0..rank], with order_[rank] starting at `left`.
  void place(Node rank, double left, double so_far) {
    const Node node = order_[rank];
    centre_[rank] = left + radius_[node];
    const double right = centre_[rank] + radius_[node];
    for (Node i = 0; i < rank; ++i) so_far += cost(order_[i], node, centre_[rank] - centre_[i]);
    double bound = so_far;
    for (Node later = rank + 1; later < nodes_; ++later) {
      for (Node i = 0; i < later; ++i) {
        const double reach = i <= rank ? right - centre_[i] : radius_[order_[i]];
        bound += cost(order_[i], order_[later], reach + radius_[order_[later]]);
      }
    }
    if (bound >= lowest_ * (1 - 1e-13)) return;
    if (rank + 1 == nodes_) {
      lowest_ = so_far;
      best_ = order_;
    }
    for (Node next = rank + 1; next < nodes_; ++next) {
      std::swap(order_[rank + 1], order_[next]);
      // An order and its mirror image cost the same: keep the one that has node 0 before node 1.
      if (order_[rank + 1] != 1 || std::find(&order_[0], &order_[rank + 1], 0) != &order_[rank + 1]) {
        place(rank + 1, right, so_far);
      }
      std::swap(order_[rank + 1], order_[next]);
    }
  }

  template <class T>
  using PerNode = std::array<T, max_exact_nodes>;

  Node nodes_;
  Metric metric_;
  PerNode<PerNode<double>> weight_{};
  PerNode<double> radius_{};
  PerNode<double> centre_{};
  PerNode<Node> order_{};
  PerNode<Node> best_{};
  double lowest_ = HUGE_VAL;
};

}  // namespace

Array<Node> solve_exactly(const Level& level, Metric metric) {
  if (level.arcs() == 0) return identity(level.nodes());
  std::vector<Search> searches(level.nodes(), Search(level, metric));
  run_tasks(searches.size(), [&](std::size_t first) {
    if (first != 1) searches[first].start_with(static_cast<Node>(first));
  });
  const auto cheaper = [](const Search& a, const Search& b) { return a.lowest() < b.lowest(); };
  return std::min_element(searches.begin(), searches.end(), cheaper)->best();
}

}  // namespace mloga
