// The best order seen so far, judged by the objective exactly as it is reported or written.
#pragma once

#include <optional>

#include "graph/sampling.hpp"
#include "runtime/tasks/context.hpp"

namespace mloga {

/// What an archive spends on telling the ids of the nodes in this order. The input order is free.
double order_bytes(std::span<const Node> position);

class BestOrder {
 public:
  /// Both must outlive this.
  BestOrder(const Graph& graph, const Options& options, Context& context)
      : graph_(graph), options_(options), context_(context) {}

  /// Keeps these positions if they are better than the best. The objective is estimated where it can be, and found in
  /// full only when that is close.
  void offer(Array<Node> position) { judge(std::move(position), true); }
  /// The same, but a higher estimate is final. For an order that the result is not promised to match.
  void suggest(Array<Node> position) { judge(std::move(position), false); }

  /// The objective's value for the best order, or an estimate of it.
  double rough_cost() const { return estimate_ ? estimate_->value : estimate_of(position_).value; }

  const Array<Node>& position() const { return position_; }
  Array<Node> take() { return std::move(position_); }

 private:
  void judge(Array<Node> position, bool doubts_estimates);
  double cost_of(std::span<const Node> position) const;
  bool can_estimate() const;
  Estimate estimate_of(std::span<const Node> position) const;

  const Graph& graph_;
  const Options& options_;
  Context& context_;
  Array<Node> position_;
  std::optional<Estimate> estimate_;
  std::optional<double> cost_;
};

}  // namespace mloga
