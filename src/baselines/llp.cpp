// Label propagation under the absolute Potts model finds clusters at one resolution. Each layer then gathers the
// clusters of one resolution, keeping the order that earlier layers made both within clusters and among them.
#include <atomic>
#include <cmath>

#include "baselines/baselines.hpp"
#include "graph/permutation.hpp"
#include "levels/row_accumulator.hpp"
#include "refinement/line/layout.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// A node takes the label that maximises (neighbours with it) - gamma x (other nodes with it). Nodes are updated in
/// random batches: in parallel within a batch, which sees the labels and volumes that earlier batches left.
class Propagation {
 public:
  Propagation(const Level& graph, double gamma)
      : graph_(graph),
        gamma_(gamma),
        label_(identity(graph.nodes())),
        volume_(filled<Node>(graph.nodes(), 1)),
        chosen_(graph.nodes()),
        active_(filled<std::uint8_t>(graph.nodes(), 1)) {}

  Array<Node> run(Random random, Context& context) && {
    constexpr std::uint64_t most_passes = 100;
    constexpr std::uint32_t batches = 32;
    for (std::uint64_t pass = 0; pass < most_passes; ++pass) {
      context.throw_if_cancelled();
      const Random draws = random.fork(pass);
      const Groups schedule = group_items(
          tabulate<Node>(graph_.nodes(), [&](std::size_t node) { return draws.below(node, batches); }), batches);
      std::size_t changes = 0;
      for (std::size_t batch = 0; batch < batches; ++batch) changes += update(schedule[batch], draws.fork(batch));
      if (changes <= graph_.nodes() / 200) break;
    }
    return std::move(label_);
  }

 private:
  Node best_label(Node node, RowAccumulator& counts, Random random) const {
    counts.sum(graph_.degree(node) + 1, [&](const auto& add) {
      add(label_[node], 0);
      for (const Node neighbour : graph_.row(node)) add(label_[neighbour], 1);
    });
    std::pair best{-HUGE_VAL, std::uint64_t{0}};
    Node choice = no_node;
    counts.drain([&](Node label, std::int64_t count) {
      const bool own = label == label_[node];
      const auto with = static_cast<double>(count);
      const double merit = with - gamma_ * (volume_[label] - (own ? 1 : 0) - with);
      if (merit < best.first) return;
      const std::pair candidate{merit, random.bits(std::uint64_t{node} << 32 | label)};
      if (candidate <= best) return;
      best = candidate;
      choice = label;
    });
    return choice;
  }

  std::size_t update(std::span<const Node> nodes, Random random) {
    const Chunks chunks(nodes.size(), 256);
    for_each_chunk(chunks, [&](Range range) {
      RowAccumulator& counts = counts_.local();
      for (std::size_t i = range.begin; i < range.end; ++i) {
        const Node node = nodes[i];
        chosen_[i] = std::exchange(active_[node], 0) != 0 ? best_label(node, counts, random) : label_[node];
      }
    });
    return count_items(chunks, [&](std::size_t i) {
      const Node old = label_[nodes[i]];
      if (chosen_[i] == old) return false;
      label_[nodes[i]] = chosen_[i];
      std::atomic_ref<Node>(volume_[old]).fetch_sub(1, std::memory_order_relaxed);
      std::atomic_ref<Node>(volume_[chosen_[i]]).fetch_add(1, std::memory_order_relaxed);
      for (const Node neighbour : graph_.row(nodes[i])) {
        const std::atomic_ref<std::uint8_t> active(active_[neighbour]);
        if (active.load(std::memory_order_relaxed) == 0) active.store(1, std::memory_order_relaxed);
      }
      return true;
    });
  }

  const Level& graph_;
  double gamma_;
  Array<Node> label_;
  Array<Node> volume_;
  Array<Node> chosen_;
  Array<std::uint8_t> active_;
  PerThread<RowAccumulator> counts_;
};

/// Sorts by the position of the node that gave the label its name, and then by the node's own position.
Array<Node> add_layer(std::span<const Node> order, std::span<const Node> label) {
  const Array<Node> position = inverse(order);
  const auto leader = tabulate<Node>(order.size(), [&](std::size_t rank) { return position[label[order[rank]]]; });
  return compose(order, sort_items(leader, order.size()));
}

}  // namespace

Array<Node> layered_label_propagation(Level graph, Random random, Context& context) {
  // Breadth-first numbers make the propagation's reads local, and are the order that the first layer starts from.
  const Array<Node> original = breadth_first(graph).order;
  const Level local = reordered(std::move(graph), original);
  const Array<Node> start = identity(local.nodes());

  struct Layer {
    Array<Node> label;
    double cost;
  };
  constexpr int resolutions = 12;  // 1, 1/2, ... 1/1024, and 0
  std::vector<Layer> layers;
  for (int i = 0; i < resolutions; ++i) {
    const double gamma = i + 1 < resolutions ? std::exp2(-i) : 0;
    Array<Node> label = Propagation(local, gamma).run(random.fork(static_cast<std::uint64_t>(i)), context);
    const double cost = layout_cost(local, lay_out(local, add_layer(start, label)));
    layers.push_back({std::move(label), cost});
  }

  // Later layers weigh most, so they go from worst to best, with the best one restated after each.
  std::stable_sort(layers.begin(), layers.end(), [](const Layer& a, const Layer& b) { return a.cost > b.cost; });
  Array<Node> order = copy_of(start);
  for (int round = 0; round < 3; ++round) {
    for (const Layer& layer : layers) order = add_layer(add_layer(order, layer.label), layers.back().label);
  }
  return compose(original, order);
}

}  // namespace mloga
