#include "graph/renumbered.hpp"

#include "graph/copy_rows.hpp"
#include "graph/permutation.hpp"
#include "graph/ranked_lists.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

Renumbered::Renumbered(const Adjacency& graph, std::span<const Node> position)
    : Renumbered(graph, inverse(position), position) {}

Renumbered::Renumbered(const Adjacency& graph, Array<Node> rows, std::span<const Node> position)
    : graph_(graph), position_(position), rows_(std::move(rows)), offsets_(reordered_offsets(graph.offsets, rows_)) {}

Renumbered::Renumbered(std::shared_ptr<const RankedLists> ranked, std::span<const Node> position)
    : graph_(ranked->members()), ranked_(std::move(ranked)), new_rank_(compose(position, ranked_->order())) {
  Array<Node> rank = inverse(new_rank_);
  rows_ = compose(ranked_->rows(), rank);
  offsets_ = reordered_offsets(graph_.offsets, rows_);
  if (std::ranges::is_sorted(new_rank_)) new_rank_ = Array<Node>();
  position_ = new_rank_;
  if (ranked_->looped().empty()) return;
  Array<ArcIndex> degrees = tabulate<ArcIndex>(
      offsets_.size(), [&](std::size_t i) { return i < nodes() ? offsets_[i + 1] - offsets_[i] : 0; });
  for (const Node node : ranked_->looped()) ++degrees[position[node]];
  sizes_to_offsets(offsets_ = std::move(degrees));
  loops_ = std::move(rank);
}

std::size_t Renumbered::copy_targets(Range ranks, std::span<Node> to) const {
  if (loops_.empty())
    return copy_rows(graph_.offsets, graph_.targets.data(), std::span(rows_).subspan(ranks.begin, ranks.size()), to);
  Node* next = to.data();
  for (std::size_t rank = ranks.begin; rank < ranks.end; ++rank) {
    const std::span<const Node> row = graph_.row(rows_[rank]);
    next =
        std::ranges::merge(row, std::span(&loops_[rank], offsets_[rank + 1] - offsets_[rank] - row.size()), next).out;
  }
  return static_cast<std::size_t>(next - to.data());
}

RowBatch Renumbered::fetch(Range rows, Array<Node>& storage) const {
  if (rows_.empty()) return graph_;
  const std::span<const ArcIndex> offsets = std::span(offsets_).subspan(rows.begin, rows.size() + 1);
  Node* const sorted = at_least(storage, offsets.back() - offsets[0]).data();
  PerThread<Array<Node>> scratch;
  for_each_chunk(Chunks(offsets), [&](Range part) {
    const Range ranks{rows.begin + part.begin, rows.begin + part.end};
    const std::span<Node> to(sorted + (offsets[part.begin] - offsets[0]), offsets[part.end] - offsets[part.begin]);
    if (position_.empty()) return void(copy_targets(ranks, to));
    const std::span<Node> fetched = at_least(scratch.local(), to.size() + sort_overrun);
    look_up(position_.data(), fetched.data(), copy_targets(ranks, fetched), fetched.data());
    sort_sets(offsets.subspan(part.begin, part.size() + 1), fetched.data(), to.data());
  });
  return {offsets_, sorted, offsets[0]};
}

Adjacency Renumbered::whole() && {
  if (rows_.empty()) return graph_;
  Array<Node> targets(arcs());
  fetch({0, nodes()}, targets);
  return {std::move(offsets_), std::move(targets)};
}

}  // namespace mloga
