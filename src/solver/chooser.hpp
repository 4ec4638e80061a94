// The best of several orders, judged by the objective exactly as it is reported or written.
#pragma once

#include "archive/list_coder.hpp"
#include "runtime/tasks/context.hpp"

namespace mloga {

class Chooser {
 public:
  /// All three must outlive this.
  Chooser(const Graph& graph, const Options& options, Context& context);

  /// The choice is never worse than a bound. A result that does not seem the best is not looked at again.
  enum class Entry { bound, result };

  /// Enters these positions, or with none the input order, at an estimated cost. take() finds it in full only for those
  /// that are close.
  void offer(Array<Node> position, Entry entry = Entry::bound);

  /// The one that seems the best so far.
  Array<Node> leader() const;
  /// An archive with ids must also tell its order, in up to lg n! bits. A published numbering is often so good that no
  /// other can earn those back, least of all where a large share of the entries is `copied` in any order.
  bool may_gain_by_solving(double copied) const;

  /// Of equals, the one that came first.
  Array<Node> take();

 private:
  struct Contender {
    Array<Node> position;  ///< empty for the input order
    Estimate cost;
  };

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
