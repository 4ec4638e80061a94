// A wide frontier is expanded in parallel: each new node is claimed by its earliest neighbour in the frontier, which
// gives exactly the order of a serial search.
#include <atomic>

#include "baselines/baselines.hpp"
#include "graph/permutation.hpp"

namespace mloga {
namespace {

class Search {
 public:
  Search(const Level& graph, bool by_degree)
      : graph_(graph), by_degree_(by_degree), parent_(filled<Node>(graph.nodes(), no_node)) {
    result_.order.reserve(graph.nodes());
    result_.component_starts.push_back(0);
  }

  Traversal run(std::span<const Node> roots) && {
    for (const Node root : roots) {
      if (parent_[root] != no_node) continue;
      parent_[root] = 0;
      result_.order.push_back(root);
      for (std::size_t begin = result_.component_starts.back(); begin < result_.order.size();) {
        const std::size_t end = result_.order.size();
        expand({std::exchange(begin, end), end});
      }
      result_.component_starts.push_back(result_.order.size());
    }
    return std::move(result_);
  }

 private:
  void claim_neighbours(std::size_t place) {
    const auto claim = static_cast<Node>(place + 1);
    for (const Node neighbour : graph_.row(result_.order[place])) {
      const std::atomic_ref<Node> parent(parent_[neighbour]);
      Node seen = parent.load(std::memory_order_relaxed);
      while (claim < seen && !parent.compare_exchange_weak(seen, claim, std::memory_order_relaxed)) {
      }
    }
  }

  void append_children(std::size_t place, Array<Node>& out) const {
    const auto first = std::ssize(out);
    for (const Node neighbour : graph_.row(result_.order[place])) {
      if (parent_[neighbour] == place + 1) out.push_back(neighbour);
    }
    if (!by_degree_) return;
    std::sort(out.begin() + first, out.end(),
              [&](Node a, Node b) { return std::pair(graph_.degree(a), a) < std::pair(graph_.degree(b), b); });
  }

  void expand(Range frontier) {
    constexpr std::size_t grain = 256;
    if (frontier.size() <= grain) {
      for (std::size_t place = frontier.begin; place < frontier.end; ++place) {
        claim_neighbours(place);
        append_children(place, result_.order);
      }
      return;
    }
    const Chunks chunks(frontier.size(), grain);
    for_each_item(chunks, [&](std::size_t i) { claim_neighbours(frontier.begin + i); });
    const std::vector<Array<Node>> parts = map_chunks(chunks, [&](Range range) {
      Array<Node> children;
      for (std::size_t i = range.begin; i < range.end; ++i) append_children(frontier.begin + i, children);
      return children;
    });
    for (const Array<Node>& part : parts) result_.order.insert(result_.order.end(), part.begin(), part.end());
  }

  const Level& graph_;
  bool by_degree_;
  Array<Node> parent_;  ///< its place in the order plus 1, or 0 for a root
  Traversal result_;
};

}  // namespace

Traversal breadth_first(const Level& graph) { return Search(graph, false).run(identity(graph.nodes())); }

Array<Node> reverse_cuthill_mckee(const Level& graph) {
  // The node that a search reaches last is a far end, and each search from one finds a farther.
  Traversal traversal = breadth_first(graph);
  for (int search = 0; search < 2; ++search) {
    const auto far_ends = tabulate<Node>(traversal.component_starts.size() - 1, [&](std::size_t component) {
      return traversal.order[traversal.component_starts[component + 1] - 1];
    });
    traversal = Search(graph, true).run(far_ends);
  }
  std::reverse(traversal.order.begin(), traversal.order.end());
  return std::move(traversal.order);
}

}  // namespace mloga
