#include "refinement/gap/degree_groups.hpp"

#include <bit>

#include "graph/permutation.hpp"
#include "refinement/gap/sampled_cost.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

Array<Node> group_by_degree(const Adjacency& lists, Array<Node> position) {
  constexpr std::size_t magnitudes = 32;
  constexpr std::size_t narrowest = 256;
  constexpr double least_gain = 0.005;
  const Array<Node> order = inverse(position);
  const auto magnitude = tabulate<std::uint8_t>(order.size(), [&, in_degree = in_degrees(lists)](std::size_t rank) {
    return std::bit_width(in_degree[order[rank]]);
  });
  double lowest = sampled_gap_cost(lists, position, position);
  for (std::size_t window = narrowest; window < order.size(); window *= 4) {
    // Every other window runs backwards, so that like meets like at their borders.
    const auto group = tabulate<Node>(order.size(), [&](std::size_t rank) {
      const std::size_t number = rank / window;
      return number * magnitudes + (number % 2 == 0 ? magnitude[rank] : magnitudes - 1 - magnitude[rank]);
    });
    Array<Node> grouped = inverse(compose(order, sort_items(group, (order.size() / window + 1) * magnitudes)));
    const double cost = sampled_gap_cost(lists, grouped, grouped);
    if (cost >= (1 - least_gain) * lowest) break;
    lowest = cost;
    position = std::move(grouped);
  }
  return position;
}

}  // namespace mloga
