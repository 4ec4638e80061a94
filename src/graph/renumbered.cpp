#include "graph/renumbered.hpp"

#include "graph/copy_rows.hpp"
#include "graph/permutation.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

Renumbered::Renumbered(const Adjacency& graph, std::span<const Node> position)
    : graph_(graph),
      position_(position),
      order_(inverse(position)),
      offsets_(reordered_offsets(graph.offsets, order_)) {}

RowBatch Renumbered::fetch(Range rows, Array<Node>& storage) const {
  if (position_.empty()) return graph_;
  const std::span<const ArcIndex> offsets = std::span(offsets_).subspan(rows.begin, rows.size() + 1);
  Node* const sorted = at_least(storage, offsets.back() - offsets[0]).data();
  PerThread<Array<Node>> scratch;
  for_each_chunk(Chunks(offsets), [&](Range part) {
    const std::span<Node> fetched = at_least(scratch.local(), offsets[part.end] - offsets[part.begin] + sort_overrun);
    const std::size_t count = copy_rows(graph_.offsets, graph_.targets.data(),
                                        std::span(order_).subspan(rows.begin + part.begin, part.size()), fetched);
    look_up(position_.data(), fetched.data(), count, fetched.data());
    sort_sets(offsets.subspan(part.begin, part.size() + 1), fetched.data(),
              sorted + (offsets[part.begin] - offsets[0]));
  });
  return {offsets_, sorted, offsets[0]};
}

Adjacency renumbered_pattern(const Adjacency& lists, std::span<const Node> position) {
  const Renumbered renumbered(lists, position);
  Adjacency result{tabulate<ArcIndex>(lists.offsets.size(), [&](std::size_t i) { return renumbered.offsets()[i]; }),
                   Array<Node>(lists.arcs())};
  renumbered.fetch({0, lists.nodes()}, result.targets);
  return result;
}

}  // namespace mloga
