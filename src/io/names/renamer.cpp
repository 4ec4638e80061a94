#include "io/names/renamer.hpp"

#include "graph/permutation.hpp"

namespace mloga::io {

Renamer::Renamer(const NamedOrder& order)
    : names_(order.names),
      rows_(static_cast<Node>(first_side(names_))),
      position_(sides_apart(order.position, rows_)),
      is_met_(order.has_ids ? 0 : names_.size(), 0) {
  if (names_.consecutive_from()) return;
  for (int side = 0; side < (has_sides() ? 2 : 1); ++side) by_token_.push_back(filled(names_.size(), no_node));
  for_each_chunk(Chunks(names_.size()), [&](Range nodes) { enter(nodes); });
}

void Renamer::enter(Range nodes) {
  std::vector<std::string> texts(nodes.size());
  std::vector<Node> tokens(nodes.size(), no_node);
  std::vector<NameTable::Request> requests;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    texts[i] = names_[static_cast<Node>(nodes.begin + i)];
    // The table pads names with zeros, and no text file has any.
    if (texts[i].find('\0') == std::string::npos) requests.push_back({texts[i], &tokens[i]});
  }
  table_.enter(requests);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const auto node = static_cast<Node>(nodes.begin + i);
    Array<Node>& side = node < rows_ ? by_token_.front() : by_token_.back();
    if (tokens[i] != no_node) side[tokens[i] - small_numbers] = number_of(node);
  }
}

Node Renamer::operator()(const Id& id) const {
  const Node number = id.number != no_node ? id.number : number_of(find_node(names_, id.text, "order", id.end));
  if (!is_met_.empty()) std::atomic_ref(is_met_[number]).store(1, std::memory_order_relaxed);
  return number;
}

void Renamer::look_up(std::span<Id> ids) {
  if (by_token_.empty()) {
    for (Id& id : ids) id.number = names_.find(id.text).value_or(no_node);
    // In a loop of their own, the cache misses overlap.
    for (Id& id : ids) id.number = id.number != no_node ? position_[id.number] : no_node;
    return;
  }
  std::vector<NameTable::Request> requests;
  requests.reserve(ids.size());
  for (Id& id : ids) requests.push_back({id.text, &id.number});
  table_.enter(requests);
  for (Id& id : ids) {
    const Array<Node>& side = id.end == 0 ? by_token_.front() : by_token_.back();
    const Node token = id.number - small_numbers;
    id.number = token < side.size() ? side[token] : no_node;
  }
}

}  // namespace mloga::io
