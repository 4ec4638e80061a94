#include "refinement/gap/degree_groups.hpp"

#include <bit>

#include "graph/permutation.hpp"
#include "refinement/gap/sampled_cost.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

Array<Node> grouped_by_degree(const GapLists& lists) {
  constexpr std::size_t magnitudes = 32;
  constexpr std::size_t narrowest = 256;
  constexpr double least_gain = 0.005;
  const std::size_t nodes = lists.nodes();
  Array<Node> best;
  double lowest = sampled_gap_cost(lists);
  const auto helps = [&](std::size_t groups, const auto& group_of) {
    Array<Node> order = sort_items(tabulate<Node>(nodes, group_of), groups);
    const double cost = sampled_gap_cost(lists, inverse(order));
    if (cost >= (1 - least_gain) * lowest) return false;
    lowest = cost;
    best = std::move(order);
    return true;
  };
  const auto is_unheld = [&](std::size_t rank) { return lists.memberships(rank) == 0; };
  const bool unheld_last = count_items(Chunks(nodes), is_unheld) > 0 && helps(2, is_unheld);
  for (std::size_t window = narrowest; window < nodes; window *= 4) {
    const std::size_t last = (nodes / window + 1) * magnitudes;
    // Every other window runs backwards, so that like meets like at their borders.
    const auto group_of = [&](std::size_t rank) {
      const std::size_t number = rank / window;
      const std::size_t magnitude = std::bit_width(lists.memberships(rank));
      return unheld_last && magnitude == 0
                 ? last
                 : number * magnitudes + (number % 2 == 0 ? magnitude : magnitudes - 1 - magnitude);
    };
    if (!helps(last + 1, group_of)) break;
  }
  return best;
}

}  // namespace mloga
