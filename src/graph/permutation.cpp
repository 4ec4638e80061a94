#include "graph/permutation.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "runtime/tasks/sort.hpp"

namespace mloga {

Array<Node> identity(std::size_t count) {
  return tabulate<Node>(count, [](std::size_t i) { return i; });
}

Array<Node> inverse(std::span<const Node> permutation) {
  Array<Node> result(permutation.size());
  for_each_item(Chunks(result.size()), [&](std::size_t i) { result[permutation[i]] = static_cast<Node>(i); });
  return result;
}

Array<Node> compose(std::span<const Node> outer, std::span<const Node> inner) {
  return tabulate<Node>(inner.size(), [&](std::size_t i) { return outer[inner[i]]; });
}

Array<Node> random_permutation(std::size_t count, Random random) {
  const auto slot = tabulate<Node>(count, [&](std::size_t i) { return random.below(2 * i, static_cast<Node>(count)); });
  const auto tie_break = tabulate<float>(count, [&](std::size_t i) { return random.unit(2 * i + 1); });
  return sort_items(slot, count, tie_break);
}

Array<Node> sides_apart(std::span<const Node> position, std::size_t rows) {
  const Array<Node> order = inverse(position);
  Array<Node> apart(order.size());
  scan<Node>(
      order.size(), [&](std::size_t rank) { return order[rank] < rows ? 1U : 0U; },
      [&](std::size_t rank, Node before) {
        apart[order[rank]] = order[rank] < rows ? before : static_cast<Node>(rows + rank - before);
      });
  return apart;
}

bool is_permutation(std::span<const Node> values) {
  const std::size_t nodes = values.size();
  Array<std::uint8_t> is_hit = filled<std::uint8_t>(nodes + 1, 0);
  for_each_item(Chunks(nodes), [&](std::size_t node) {
    std::atomic_ref(is_hit[std::min<std::size_t>(values[node], nodes)]).store(1, std::memory_order_relaxed);
  });
  return count_items(Chunks(nodes), [&](std::size_t place) { return is_hit[place] != 0; }) == nodes;
}

void require_permutation(std::span<const Node> position, std::size_t nodes) {
  if (position.size() != nodes) {
    throw std::invalid_argument(fmt::format("the order has {} positions for {} nodes", position.size(), nodes));
  }
  if (is_permutation(position)) return;
  // Only one thread can tell which fault is the first.
  std::vector<bool> taken(nodes);
  for (const Node place : position) {
    if (place >= nodes) throw std::invalid_argument(fmt::format("position {} is out of range", place));
    if (taken[place]) throw std::invalid_argument(fmt::format("position {} is used twice", place));
    taken[place] = true;
  }
}

}  // namespace mloga
