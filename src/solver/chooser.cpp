#include "solver/chooser.hpp"

#include <numbers>

#include "bv/encoder.hpp"
#include "bv/tuning.hpp"
#include "graph/permutation.hpp"
#include "metrics/measures.hpp"

namespace mloga {

Chooser::Chooser(const Graph& graph, const Options& options, Context& context)
    : graph_(graph),
      objective_(options.objective),
      compression_(options.compression.value_or(CompressOptions())),

      context_(context) {
  if (options.packing) packing_.emplace(graph.stored(), *options.packing);
}

double Chooser::cost_of(std::span<const Node> position) const {
  if (objective_ == Objective::gap) return log_gap(graph_.stored().lists(), position);
  if (objective_ != Objective::size) return beta(graph_, position);
  if (packing_) return static_cast<double>(packing_->encode(position).bytes());
  return static_cast<double>(bv::tuned_bits(graph_.stored().renumbered(position), compression_));
}

Estimate Chooser::estimate_of(std::span<const Node> position) const {
  constexpr ArcIndex too_few_to_sample = 50'000;
  const bool is_weighed = objective_ != Objective::gap && objective_ != Objective::size && !is_plain(graph_);
  if (graph_.arcs() <= too_few_to_sample || is_weighed) return {cost_of(position)};
  if (objective_ == Objective::size && packing_) return packing_->estimate(position);
  const Renumbered lists = graph_.stored().renumbered(position);
  if (objective_ == Objective::size) return bv::estimated_bits(lists, compression_);
  return objective_ == Objective::gap ? estimated_log_gaps(lists) : estimated_log_lengths(lists);
}

const Chooser::Contender& Chooser::best() const {
  return *std::ranges::min_element(contenders_, {}, [](const Contender& one) { return one.cost.value; });
}

Array<Node> Chooser::leader() const {
  return best().position.empty() ? identity(graph_.nodes()) : copy_of(best().position);
}

bool Chooser::may_gain_by_solving(double copied) const {
  if (!packing_ || !packing_->keeps_ids()) return true;
  const double most_saved = 0.6 - 0.4 * copied;  // of the best plain order's lists, by any order
  const auto told = static_cast<double>(archive::serialised_bytes(packing_->order_of(best().position)));
  const double nodes = graph_.nodes();
  return nodes * std::log2(nodes / std::numbers::e) / 8 - told < most_saved * (best().cost.value - told);
}

void Chooser::offer(Array<Node> position, Entry entry) {
  const auto timer = context_.time("scoring");
  if (std::ranges::is_sorted(position)) position = Array<Node>();

  const Estimate cost = estimate_of(position);
  if (entry == Entry::result && cost.value > best().cost.value) return;
  contenders_.push_back({std::move(position), cost});
  std::erase_if(contenders_, [lowest = best().cost](const Contender& one) { return lowest.is_surely_below(one.cost); });
}

Array<Node> Chooser::take() {
  const auto timer = context_.time("scoring");
  // The writer of an archive with ids sets any order against the input's, so that need not be done twice.
  if (packing_ && packing_->keeps_ids() && !best().position.empty())
    std::erase_if(contenders_, [](auto& one) { return one.position.empty(); });
  const bool is_in_doubt =
      contenders_.size() > 1 && std::ranges::any_of(contenders_, [](auto& one) { return one.cost.error > 0; });
  // The last is the order that the lists are in.
  for (auto one = contenders_.rbegin(); one != contenders_.rend() && is_in_doubt; ++one)
    one->cost = {cost_of(one->position)};
  return leader();
}

}  // namespace mloga
