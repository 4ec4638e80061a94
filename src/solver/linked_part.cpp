#include "solver/linked_part.hpp"

#include "graph/permutation.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

void rename_all(Array<Node>& nodes, std::span<const Node> number) {
  for_each_chunk(Chunks(nodes.size()),
                 [&](Range range) { look_up(number.data(), &nodes[range.begin], range.size(), &nodes[range.begin]); });
}

}  // namespace

LinkedPart::LinkedPart(const Graph& whole, Adjacency* own) : graph_(whole), whole_(own) {
  const Adjacency& arcs = whole.stored().lists();
  const std::span<const double> weights = whole.stored().weights();
  const Array<std::uint8_t> is_isolated = isolated_nodes(arcs);
  const std::size_t linked =
      count_items(Chunks(arcs.nodes()), [&](std::size_t node) { return is_isolated[node] == 0; });
  if (linked == arcs.nodes()) return;
  const Array<Node> order =
      sort_items(tabulate<Node>(arcs.nodes(), [&](std::size_t node) { return is_isolated[node]; }), 2);
  number_ = inverse(order);
  Digraph part{{offsets_from_sizes(linked, [&](std::size_t i) { return arcs.degree(order[i]); }),
                own != nullptr ? std::exchange(own->targets, {}) : copy_of(arcs.targets)},
               tabulate<double>(weights.size(), [&](std::size_t arc) { return weights[arc]; })};
  rename_all(part.targets, number_);
  std::vector<double> volumes(whole.volumes().empty() ? 0 : linked);
  for_each_item(Chunks(volumes.size()), [&](std::size_t i) { volumes[i] = whole.volumes()[order[i]]; });
  graph_ = Graph(std::move(part), std::move(volumes));
}

void LinkedPart::give_back() {
  if (number_.empty() || whole_ == nullptr) return;
  whole_->targets = std::move(own()->targets);
  rename_all(whole_->targets, inverse(number_));
}

double LinkedPart::memory() const {
  if (number_.empty()) return 0;
  return static_cast<double>(12 * number_.size() + (whole_ != nullptr ? 0 : 4 * graph_.arcs()) +
                             8 * graph_.stored().weights().size());
}

Array<Node> LinkedPart::restricted(std::span<const Node> values) const {
  Array<Node> own(values.empty() ? 0 : graph_.nodes());
  for_each_item(Chunks(values.size()), [&](std::size_t node) {
    const std::size_t number = number_.empty() ? node : number_[node];
    if (number < own.size()) own[number] = values[node];
  });
  return own;
}

Array<Node> LinkedPart::extended(Array<Node> position) const {
  if (number_.empty()) return position;
  return tabulate<Node>(number_.size(), [&](std::size_t node) {
    return number_[node] < position.size() ? position[number_[node]] : number_[node];
  });
}

}  // namespace mloga
