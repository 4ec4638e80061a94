// The best order seen so far, judged by the objective exactly as it is reported or written.
#pragma once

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

  /// Enters these positions, unless there are none. The objective is estimated where it can be, and take() finds it in
  /// full only for those that are still close.
  void offer(Array<Node> position) { enter(std::move(position), true); }
  /// The same, but a higher estimate is final. For an order that the result is not promised to match.
  void suggest(Array<Node> position) { enter(std::move(position), false); }

  struct Contender {
    Array<Node> position;
    Estimate cost{0, HUGE_VAL};  ///< unknown at first, since an order without a rival needs none
  };

  /// The one that seems the best so far, with its cost.
  const Contender& leader();
  /// The bytes that the contenders hold.
  double memory() const { return static_cast<double>(contenders_.size() * graph_.nodes() * sizeof(Node)); }
  /// The best. Of equals, the one that came first.
  Array<Node> take();

 private:
  void enter(Array<Node> position, bool doubts_estimates);
  double cost_of(std::span<const Node> position) const;
  bool can_estimate() const;
  Estimate estimate_of(std::span<const Node> position) const;

  const Graph& graph_;
  const Options& options_;
  Context& context_;
  std::vector<Contender> contenders_;
};

}  // namespace mloga
