// The best of several orders, judged by the objective exactly as it is reported or written.
#pragma once

#include "archive/list_coder.hpp"
#include "runtime/tasks/context.hpp"

namespace mloga {

class Chooser {
 public:
  /// All three must outlive this.
  Chooser(const Graph& graph, const Options& options, Context& context);

  /// Enters these positions, or with none the input order, at an estimated cost. take() finds it in full only for those
  /// that are close.
  void offer(Array<Node> position);

  /// The one that seems the best so far.
  Array<Node> leader() const;
  /// An archive with ids must also tell its order, in up to lg n! bits. A published numbering is often so good that no
  /// other can earn those back.
  bool may_gain_by_solving() const;

  /// Of equals, the one that came first.
  Array<Node> take();

 private:
  struct Contender {
    Array<Node> position;  ///< empty for the input order
    Estimate cost;
  };

  bool tells_order() const { return packing_ && packing_->keeps_ids(); }
  const Contender& best() const;
  double cost_of(std::span<const Node> position) const;
  Estimate estimate_of(std::span<const Node> position) const;

  const Graph& graph_;
  Objective objective_;
  CompressOptions compression_;
  std::optional<archive::ListCoder> packing_;

  Context& context_;
  std::vector<Contender> contenders_;
};

}  // namespace mloga
