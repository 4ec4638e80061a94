#include "refinement/gap/hub_edges.hpp"

#include <cmath>

namespace mloga {

bool has_hubs(const Level& level) {
  const ArcIndex hub = 8 * (level.arcs() / (level.nodes() + 1U) + 1);
  return count_items(Chunks(level.nodes()), [&](std::size_t node) { return level.degree(node) > hub; }) > 0;
}

void lighten_hub_edges(Level& level) {
  constexpr float few_edges = 4;  // keeps the weights among small nodes nearly even
  const auto root = tabulate<float>(
      level.nodes(), [&](std::size_t node) { return std::sqrt(static_cast<float>(level.degree(node)) + few_edges); });
  Array<float> weights(level.arcs());
  for_each_chunk(level.chunks(), [&](Range rows) {
    look_up(root.data(), level.targets.data() + level.offsets[rows.begin], level.arcs_of(rows),
            weights.data() + level.offsets[rows.begin]);
    for (std::size_t node = rows.begin; node < rows.end; ++node) {
      for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
        const float factor = std::sqrt(std::min(root[node], weights[arc])) / std::max(root[node], weights[arc]);
        weights[arc] = static_cast<float>(static_cast<std::int64_t>(level.weights[arc] * factor) + 1);
      }
    }
  });
  level.weights = Column<float>(std::move(weights));
}

}  // namespace mloga
