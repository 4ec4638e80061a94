#include "refinement/line/landing.hpp"

#include <cmath>

#include "runtime/tasks/sort.hpp"

namespace mloga {

Landings::Landings(const Level& level, Metric metric)
    : level_(level), metric_(metric), spot_(level.nodes()), looseness_(level.nodes()), pull_(level.nodes()) {}

void Landings::hold(Node node, Node spot) {
  spot_[node] = spot;
  looseness_[node] = 0;
  pull_[node] = 0;
}

void Landings::join(Node node, Node spot, float weight, float pull) {
  spot_[node] = spot;
  looseness_[node] = static_cast<float>(level_.radii[node]) / weight;
  pull_[node] = pull / weight;
}

void Landings::line_up(std::span<Node> group, std::vector<Node>& right) const {
  // The left side is gathered in place, from the holder outwards, and then turned round. A node's side cannot be
  // predicted, so it is written to both.
  if (right.size() < group.size()) right.resize(group.size());
  std::size_t lefts = 1;
  std::size_t rights = 0;
  auto left_edge = static_cast<float>(level_.radii[group[0]]);
  float right_edge = left_edge;
  for (const Node node : group.subspan(1)) {
    const auto radius = static_cast<float>(level_.radii[node]);
    const float to_left = left_edge + radius;
    const float to_right = right_edge + radius;
    const float both = to_left + to_right;
    // For the logarithm, its first order.
    const float longer_by = (to_right - to_left) * (metric_ == Metric::linear ? 1 : 2 / both);
    const auto goes_right = static_cast<unsigned>(longer_by < pull_[node] * both);
    group[lefts] = right[rights] = node;
    rights += goes_right;
    lefts += 1 - goes_right;
    right_edge += 2 * radius * static_cast<float>(goes_right);
    left_edge += 2 * radius * static_cast<float>(1 - goes_right);
  }
  std::reverse(group.data(), group.data() + lefts);
  std::copy_n(right.begin(), rights, group.data() + lefts);
}

Array<Node> Landings::order(std::size_t spots) const {
  Groups groups = group_items(spot_, spots, looseness_);
  for_each_chunk(Chunks(groups.offsets), [&](Range range) {
    std::vector<Node> right;
    for (std::size_t i = groups.offsets[range.begin]; i < groups.offsets[range.end]; ++i) {
      prefetch(&pull_[groups.items[i]]);
      prefetch(level_.radii.address(groups.items[i]));
    }
    for (std::size_t spot = range.begin; spot < range.end; ++spot) {
      const std::size_t size = groups[spot].size();
      if (size > 1) line_up({groups.items.data() + groups.offsets[spot], size}, right);
    }
  });
  return std::move(groups.items);
}

}  // namespace mloga
