// The best order seen so far, judged by the objective exactly as it is reported.
#pragma once

#include <cmath>

#include "graph/permutation.hpp"
#include "metrics/measures.hpp"
#include "runtime/tasks/context.hpp"

namespace mloga {

/// Log gap is blind to lists of one entry, so a tie does not mean that two orders compress alike.
enum class Tie { replace, keep };

class BestOrder {
 public:
  BestOrder(const Graph& graph, Objective objective, Context& context)
      : graph_(graph), objective_(objective), context_(context) {}

  /// Keeps these positions unless they are worse than the best.
  void offer(Array<Node> position, Tie tie = Tie::replace) {
    if (is_new_best(cost_of(position), tie)) position_ = std::move(position);
  }
  /// The same for the gap objective, sooner, given all the graph's lists as these positions make them.
  void offer(Array<Node> position, const Adjacency& lists) {
    const auto timer = context_.time("scoring");
    if (is_new_best(log_gap(lists), Tie::replace)) position_ = std::move(position);
  }
  void offer_input_order() {
    if (is_new_best(cost_of({}), Tie::keep)) position_ = identity(graph_.nodes());
  }

  const Array<Node>& position() const { return position_; }
  Array<Node> take() { return std::move(position_); }

 private:
  double cost_of(std::span<const Node> position) {
    const auto timer = context_.time("scoring");
    return objective_ == Objective::gap ? log_gap(graph_.storage(), position)
                                        : beta(graph_.storage(), graph_.volumes(), position);
  }

  bool is_new_best(double cost, Tie tie) {
    if (cost > lowest_ || (cost == lowest_ && tie == Tie::keep)) return false;
    lowest_ = cost;
    return true;
  }

  const Graph& graph_;
  Objective objective_;
  Context& context_;
  Array<Node> position_;
  double lowest_ = HUGE_VAL;
};

}  // namespace mloga
