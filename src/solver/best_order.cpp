#include "solver/best_order.hpp"

#include "archive/arcs.hpp"
#include "archive/order.hpp"
#include "bv/encoder.hpp"
#include "bv/tuning.hpp"
#include "graph/permutation.hpp"
#include "metrics/measures.hpp"

namespace mloga {
namespace {

/// The input order needs no renumbering.
std::span<const Node> unless_sorted(std::span<const Node> position) {
  return std::ranges::is_sorted(position) ? std::span<const Node>() : position;
}

template <class Measure>
auto on_renumbered(const Digraph& graph, std::span<const Node> position, const Measure& measure) {
  return position.empty() ? measure(graph) : measure(renumbered(graph, position));
}

}  // namespace

double order_bytes(std::span<const Node> position) {
  if (std::ranges::is_sorted(position)) return 0;
  return static_cast<double>(archive::serialised_bytes(archive::encode_order(inverse(position))));
}

double BestOrder::cost_of(std::span<const Node> position) const {
  const Adjacency& arcs = graph_.stored().lists();
  position = unless_sorted(position);
  if (options_.objective == Objective::gap) return log_gap(arcs, position);
  if (options_.objective != Objective::size) return beta(graph_, position);
  if (options_.packing) {
    return (options_.packing->keep_ids ? order_bytes(position) : 0) +
           static_cast<double>(
               archive::serialised_bytes(on_renumbered(graph_.storage(), position, archive::encode_arcs).lists));
  }
  const Renumbered lists(arcs, position);
  const BvOptions tuned = bv::tuned(lists, options_.compression.value_or(CompressOptions()));
  return static_cast<double>(bv::encoded_bits(lists, tuned, bv::References::searched));
}

bool BestOrder::can_estimate() const {
  constexpr ArcIndex too_few_to_sample = 50'000;
  return graph_.arcs() > too_few_to_sample &&
         (options_.objective == Objective::size || (options_.objective != Objective::gap && is_plain(graph_)));
}

Estimate BestOrder::estimate_of(std::span<const Node> position) const {
  position = unless_sorted(position);
  if (options_.objective != Objective::size) return estimated_log_lengths(graph_.stored().lists(), position);
  if (!options_.packing)
    return bv::estimated_bits({graph_.stored().lists(), position}, options_.compression.value_or(CompressOptions()));
  Estimate bytes = on_renumbered(graph_.storage(), position, archive::estimated_bytes);
  if (options_.packing->keep_ids) bytes.value += order_bytes(position);
  return bytes;
}

void BestOrder::judge(Array<Node> position, bool doubts_estimates) {
  if (position_.empty()) return position_.swap(position);
  const auto timer = context_.time("scoring");
  std::optional<Estimate> estimate;
  std::optional<double> cost;
  if (can_estimate()) {
    if (!estimate_) estimate_ = estimate_of(position_);
    estimate = estimate_of(position);
    if (doubts_estimates ? estimate_->is_surely_below(*estimate) : estimate_->value <= estimate->value) return;
  }
  if (!estimate || !estimate_ || !estimate->is_surely_below(*estimate_)) {
    if (!cost_) cost_ = cost_of(position_);
    cost = cost_of(position);
    if (*cost >= *cost_) return;
  }
  position_ = std::move(position);
  estimate_ = estimate;
  cost_ = cost;
}

}  // namespace mloga
