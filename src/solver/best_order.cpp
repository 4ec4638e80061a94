#include "solver/best_order.hpp"

#include "archive/list_coder.hpp"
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

}  // namespace

double order_bytes(std::span<const Node> position) {
  if (std::ranges::is_sorted(position)) return 0;
  return static_cast<double>(archive::serialised_bytes(archive::encode_order(inverse(position), archive::Layout::blocks)));
}

double BestOrder::cost_of(std::span<const Node> position) const {
  const Adjacency& arcs = graph_.stored().lists();
  position = unless_sorted(position);
  if (options_.objective == Objective::gap) return log_gap(arcs, position);
  if (options_.objective != Objective::size) return beta(graph_, position);
  if (options_.packing) return static_cast<double>(archive::ListCoder(arcs, *options_.packing).encode(position).bytes());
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
  if (!can_estimate()) return {cost_of(position)};
  position = unless_sorted(position);
  if (options_.objective != Objective::size) return estimated_log_lengths(graph_.stored().lists(), position);
  if (!options_.packing)
    return bv::estimated_bits({graph_.stored().lists(), position}, options_.compression.value_or(CompressOptions()));
  return archive::ListCoder(graph_.stored().lists(), *options_.packing).estimate(position);
}

const BestOrder::Contender& BestOrder::leader() {
  const auto timer = context_.time("scoring");
  for (Contender& contender : contenders_) {
    if (std::isinf(contender.cost.error)) contender.cost = estimate_of(contender.position);
  }
  return *std::ranges::min_element(contenders_, {}, [](const Contender& one) { return one.cost.value; });
}

void BestOrder::enter(Array<Node> position, bool doubts_estimates) {
  if (position.empty()) return;
  contenders_.push_back({std::move(position)});
  if (contenders_.size() == 1) return;
  const Contender& best = leader();
  if (!doubts_estimates && &best != &contenders_.back()) return contenders_.pop_back();
  std::erase_if(contenders_, [lowest = best.cost](const Contender& one) { return lowest.is_surely_below(one.cost); });
}

Array<Node> BestOrder::take() {
  if (contenders_.empty()) return {};
  if (contenders_.size() == 1) return std::move(contenders_[0].position);
  const auto timer = context_.time("scoring");
  std::vector<double> costs;
  costs.reserve(contenders_.size());
  for (const auto& [position, cost] : contenders_) costs.push_back(cost.error > 0 ? cost_of(position) : cost.value);
  return std::move(contenders_[static_cast<std::size_t>(std::ranges::min_element(costs) - costs.begin())].position);
}

}  // namespace mloga
