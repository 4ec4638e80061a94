#include "refinement/gap/hub_edges.hpp"

#include <cmath>

namespace mloga {

namespace {

/// From 2^23 on, floats are whole numbers. Unlike a cast, this rounds in vectors.
float whole_above(float x) { return (x + 0x1p23F) - (0x1p23F - 1); }

}  // namespace

bool has_hubs(const Level& level) {
  const ArcIndex hub = 8 * (level.arcs() / (level.nodes() + 1U) + 1);
  return count_items(Chunks(level.nodes()), [&](std::size_t node) { return level.degree(node) > hub; }) > 0;
}

void lighten_hub_edges(Level& level) {
  constexpr float few_edges = 4;  // keeps the weights among small nodes nearly even
  const auto root = tabulate<float>(level.nodes(), [&](std::size_t node) {
    return std::sqrt(std::sqrt(static_cast<float>(level.degree(node)) + few_edges));
  });
  Array<float> weights(level.arcs());
  for_each_chunk(level.chunks(), [&](Range rows) {
    for_each_batch(level, rows, [&](std::span<const Node> sources, ArcIndex first) {
      std::array<float, arcs_per_batch> here;
      std::array<float, arcs_per_batch> there;
      look_up(root.data(), sources.data(), sources.size(), here.data());
      look_up(root.data(), &level.targets[first], sources.size(), there.data());
      level.weights.specialise([&](auto old) {
        for (std::size_t i = 0; i < sources.size(); ++i) {
          const float high = std::max(here[i], there[i]);
          weights[first + i] = whole_above(old[first + i] * std::min(here[i], there[i]) / (high * high));
        }
      });
    });
  });
  level.weights = Column<float>(std::move(weights));
}

}  // namespace mloga
