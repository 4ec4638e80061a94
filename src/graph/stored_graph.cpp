#include "graph/stored_graph.hpp"

#include "graph/permutation.hpp"

namespace mloga {
namespace {

void weigh_repeats(Digraph& graph, std::span<const Repeat> repeats) {
  graph.weights.assign(graph.arcs(), 1);
  for (const Repeat& repeat : repeats) {
    const Node& target = *std::ranges::lower_bound(graph.row(repeat.source), repeat.target);
    graph.weights[static_cast<ArcIndex>(&target - graph.targets.data())] += static_cast<double>(repeat.extra);
  }
}

}  // namespace

const Adjacency& StoredGraph::lists() const {
  if (!is_ranked_.load(std::memory_order_acquire)) return graph_;
  const std::lock_guard lock(mutex_);
  if (!is_ranked_) return graph_;
  // Another thread may still be reading them in the solver's order.
  const bool is_in_use = ranked_.use_count() > 1;
  graph_.targets = (is_in_use ? ranked_->detached() : std::move(*ranked_)).restored(graph_.offsets);
  ranked_ = nullptr;
  is_ranked_.store(false, std::memory_order_release);
  return graph_;
}

Renumbered StoredGraph::renumbered(std::span<const Node> position) const {
  std::unique_lock lock(mutex_);
  if (ranked_ && !position.empty()) return {ranked_, position};
  lock.unlock();
  return {lists(), position};
}

Adjacency StoredGraph::lend() { return {copy_of(lists().offsets), std::exchange(graph_.targets, {})}; }

void StoredGraph::take_back(RankedLists lists) {
  ranked_ = std::make_shared<RankedLists>(std::move(lists));
  is_ranked_ = true;
}

const Digraph& StoredGraph::whole() const {
  lists();
  if (repeats_.empty()) return graph_;
  const std::lock_guard lock(mutex_);
  if (graph_.weights.empty()) weigh_repeats(graph_, repeats_);
  return graph_;
}

Graph with_repeats(Adjacency lists, std::span<const Repeat> repeats) {
  Digraph graph{std::move(lists), {}};
  std::uint64_t extra = 0;
  for (const Repeat& repeat : repeats) extra += repeat.extra;
  if (extra > negligible_weight(graph.arcs())) weigh_repeats(graph, std::exchange(repeats, {}));
  return Graph(std::make_shared<StoredGraph>(std::move(graph), std::vector(repeats.begin(), repeats.end())));
}

}  // namespace mloga
