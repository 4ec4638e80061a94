// Each out-list is a query on its targets. A part's nodes are halved so as to lower an estimate of the queries' log
// gaps, by rounds of swaps between the halves, and then each half is treated alike.
#include <array>
#include <atomic>
#include <cmath>

#include "baselines/baselines.hpp"
#include "graph/permutation.hpp"
#include "graph/renumbered.hpp"
#include "graph/transpose.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

constexpr std::size_t leaf_size = 16;
constexpr int most_rounds = 20;

struct Part {
  std::span<Node> nodes;  ///< its stretch of the order
  Adjacency queries_of;   ///< for each of them, numbered within the part
  std::size_t queries = 0;
};

class Halving {
 public:
  explicit Halving(const Part& part)
      : part_(part),
        half_(part.nodes.size() / 2),
        side_(tabulate<std::uint8_t>(part.nodes.size(), [&](std::size_t i) { return i >= half_; })),
        degree_(filled<Degrees>(part.queries, {0, 0})),
        gain_(part.nodes.size()) {
    for_each_item(part.queries_of.chunks(), [&](std::size_t i) { count(i, 1); });
    for (int round = 0; round < most_rounds && swap_best_pairs(); ++round) {
    }
  }

  /// The two halves. Their nodes are put in place, with those that lean towards the other half next to it.
  std::array<Part, 2> split() {
    find_gains();
    const Array<Node> order = sorted_by(side_.size(), [&](Node a, Node b) {
      return side_[a] != side_[b] ? side_[a] < side_[b] : (side_[a] == 0 ? gain_[a] < gain_[b] : gain_[a] > gain_[b]);
    });
    const Array<Node> moved = compose(part_.nodes, order);
    std::copy(moved.begin(), moved.end(), part_.nodes.begin());
    return {half(0, {0, half_}, order), half(1, {half_, order.size()}, order)};
  }

 private:
  using Degrees = std::array<std::int32_t, 2>;

  void count(std::size_t i, std::int32_t change) {
    for (const Node query : part_.queries_of.row(i)) {
      std::atomic_ref<std::int32_t>(degree_[query][side_[i]]).fetch_add(change, std::memory_order_relaxed);
    }
  }

  /// A query with d targets among n nodes costs about d log2(n / (d + 1)), and the halves' n cancel.
  void find_gains() {
    const auto marginal = [](std::int32_t degree) {
      const auto d = static_cast<double>(std::max(degree, 1));
      return static_cast<float>(d * std::log2(d + 1) - (d - 1) * std::log2(d));
    };
    static const auto usual = [&] {
      std::array<float, 4096> table{};
      for (std::size_t d = 0; d < table.size(); ++d) table[d] = marginal(static_cast<std::int32_t>(d));
      return table;
    }();
    const auto worth = [&](std::int32_t d) {
      return d < std::ssize(usual) ? usual[static_cast<std::size_t>(d)] : marginal(d);
    };
    for_each_item(part_.queries_of.chunks(), [&](std::size_t i) {
      float gain = 0;
      for (const Node query : part_.queries_of.row(i)) {
        gain += worth(degree_[query][1 - side_[i]] + 1) - worth(degree_[query][side_[i]]);
      }
      gain_[i] = gain;
    });
  }

  bool swap_best_pairs() {
    find_gains();
    const Array<Node> ranked = sorted_by(
        side_.size(), [&](Node a, Node b) { return side_[a] != side_[b] ? side_[a] < side_[b] : gain_[a] > gain_[b]; });
    std::size_t pairs = 0;
    while (pairs < half_ && gain_[ranked[pairs]] + gain_[ranked[half_ + pairs]] > 0) ++pairs;
    for_each_item(Chunks(2 * pairs, 512), [&](std::size_t k) {
      const Node i = ranked[k < pairs ? k : half_ + k - pairs];
      count(i, -1);
      side_[i] ^= 1;
      count(i, 1);
    });
    return pairs > 0;
  }

  /// A query with one target left in the half has no gap there, and is dropped.
  Part half(std::size_t side, Range places, std::span<const Node> order) const {
    Part result{part_.nodes.subspan(places.begin, places.size()), {}};
    if (places.size() <= leaf_size) return result;
    const auto is_kept = [&](std::size_t query) { return degree_[query][side] > 1; };
    const auto number = offsets_from_sizes(part_.queries, [&](std::size_t query) { return is_kept(query) ? 1U : 0U; });
    const auto queries = [&](std::size_t i) { return part_.queries_of.row(order[places.begin + i]); };
    result.queries = number.back();
    result.queries_of.offsets = offsets_from_sizes(places.size(), [&](std::size_t i) {
      return static_cast<ArcIndex>(std::count_if(queries(i).begin(), queries(i).end(), is_kept));
    });
    result.queries_of.targets.resize(result.queries_of.arcs());
    for_each_item(result.queries_of.chunks(), [&](std::size_t i) {
      Node* next = result.queries_of.row(i).data();
      for (const Node query : queries(i)) {
        if (is_kept(query)) *next++ = static_cast<Node>(number[query]);
      }
    });
    return result;
  }

  const Part& part_;
  std::size_t half_;
  Array<std::uint8_t> side_;
  Array<Degrees> degree_;
  Array<float> gain_;
};

}  // namespace

Array<Node> recursive_bisection(const Adjacency& graph, std::span<const Node> start, Context& context) {
  Array<Node> order(start.begin(), start.end());
  std::vector<Part> parts(1);
  parts[0] = {order, transposed(Renumbered(graph, inverse(start)).whole()), graph.nodes()};
  while (!parts.empty()) {
    context.throw_if_cancelled();
    std::erase_if(parts, [](const Part& part) { return part.nodes.size() <= leaf_size; });
    std::vector<Part> halves(2 * parts.size());
    // While parts are few, each is halved by all threads. After that, they are the tasks.
    const std::size_t grain = parts.size() < 2 * static_cast<std::size_t>(concurrency()) ? parts.size() + 1 : 1;
    for_each_item(Chunks(parts.size(), grain), [&](std::size_t i) {
      const Part part = std::move(parts[i]);
      std::array<Part, 2> two = Halving(part).split();
      std::move(two.begin(), two.end(), &halves[2 * i]);
    });
    parts = std::move(halves);
  }
  return order;
}

}  // namespace mloga
