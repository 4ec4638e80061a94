#include "refinement/line/runs.hpp"

#include <array>
#include <cmath>

#include "runtime/base/rough_log.hpp"

namespace mloga {
namespace {

/// By site: how strongly the edges across it resist a cut.
Array<float> cohesion(const Level& level, const Layout& layout, Random random) {
  Array<double> change(level.nodes());
  for_each_item(level.chunks(), [&](std::size_t node) {
    const Place here = layout.place[node];
    const Node* ahead = level.targets_ahead({node, node + 1});
    double opened = 0;
    for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
      prefetch(&layout.place[ahead[arc]]);
      const auto offset = static_cast<float>(layout.place[level.targets[arc]].centre - here.centre);
      opened += level.weights[arc] / (offset * std::abs(offset));
    }
    change[here.rank] = opened;
  });
  Array<float> result(level.nodes());
  scan<double>(
      level.nodes(), [&](std::size_t rank) { return change[rank]; },
      [&](std::size_t rank, double open) { result[rank] = static_cast<float>(open) * (1 + 0.5F * random.unit(rank)); });
  return result;
}

/// Takes the holds of the sites from a run's start to its farthest end, and returns its length. A run also ends where
/// the hold drops away: two loose pieces in one run could not each go their own way.
std::size_t run_length(std::span<const float> hold) {
  constexpr float drop = 0.01F;
  const auto weakest = std::min_element(hold.begin() + 1, hold.end());
  const auto last = std::adjacent_find(hold.begin(), weakest, [](float a, float b) { return b < drop * a; });
  return static_cast<std::size_t>(std::min(last + 1, weakest) - hold.begin());
}

/// Turns the runs of one stretch of the order. It sees its own nodes where they are now, and all others where they
/// were.
class Turner {
 public:
  Turner(const Level& level, std::span<const Place> place, Range ranks)
      : level_(level), place_(place), first_(static_cast<Node>(ranks.begin)), shift_(ranks.size() + 1) {}

  bool turn_if_better(std::span<Node> run) {
    if (run.size() < 2) return false;
    const Ticks left = centre(run.front()) - level_.radii[run.front()];
    const Ticks right = centre(run.back()) + level_.radii[run.back()];
    if (change_if_mirrored(run, left, right) >= 0) return false;
    for (const Node node : run) shift_[place_[node].rank - first_] = (right - centre(node)) - (centre(node) - left);
    std::reverse(run.begin(), run.end());
    return true;
  }

 private:
  /// The last shift stays 0, and serves every node outside the stretch.
  Ticks centre(Node node) const {
    const Place place = place_[node];
    return place.centre + shift_[std::min(place.rank - first_, static_cast<Node>(shift_.size() - 1))];
  }

  /// Works on a batch of edges at a time, in loops that the compiler can vectorise.
  float change_if_mirrored(std::span<const Node> run, Ticks left, Ticks right) const {
    constexpr std::size_t batch = 64;
    constexpr std::size_t width = 4;
    std::array<Ticks, batch + width> here;
    std::array<Ticks, batch + width> there;
    std::array<float, batch + width> weight;
    std::array<float, width> change{};
    std::size_t count = 0;
    const auto add_batch = [&] {
      std::fill_n(&here[count], width, right);
      std::fill_n(&there[count], width, left);
      std::fill_n(&weight[count], width, 0.0F);
      for (std::size_t first = 0; first < count; first += width) {
#pragma GCC unroll 1  // unrolled, it would not be vectorised
        for (std::size_t lane = 0; lane < width; ++lane) {
          const std::size_t i = first + lane;
          const bool inside = static_cast<Node>(there[i] - left) <= static_cast<Node>(right - left);
          const Ticks new_offset = there[i] - (inside ? here[i] : left + (right - here[i]));
          change[lane] +=
              weight[i] * rough_log2(std::abs(static_cast<float>(new_offset) / static_cast<float>(there[i] - here[i])));
        }
      }
      count = 0;
    };
    const auto weights = level_.weights.view();
    for (const Node node : run) {
      const Ticks own = centre(node);
      const Node* ahead = level_.targets_ahead({node, node + 1});
      for (ArcIndex arc = level_.offsets[node], end = level_.offsets[node + 1]; arc < end; ++arc) {
        prefetch(&place_[ahead[arc]]);
        here[count] = own;
        there[count] = centre(level_.targets[arc]);
        weight[count] = weights[arc];
        if (++count == batch) add_batch();
      }
    }
    add_batch();
    return std::accumulate(change.begin(), change.end(), 0.0F);
  }

  const Level& level_;
  std::span<const Place> place_;
  Node first_;
  std::vector<Ticks> shift_;
};

}  // namespace

Runs cut_into_runs(const Level& level, const Layout& layout, Random random, std::size_t longest_run) {
  const std::size_t nodes = level.nodes();
  const Array<float> hold = cohesion(level, layout, random);
  const auto is_isolated = [&](std::size_t rank) { return level.degree(layout.order[rank]) == 0; };
  Array<std::uint8_t> starts_run(nodes);
  for_each_chunk(Chunks(nodes), [&](Range range) {
    std::fill(&starts_run[range.begin], &starts_run[range.end - 1] + 1, 0);
    for (std::size_t start = range.begin;;) {
      starts_run[start] = 1;
      if (start + longest_run >= range.end) break;
      // Nothing holds nodes without edges together, but they must merge all the same, or every level would have them
      // all.
      const std::size_t first = std::exchange(start, start + run_length({&hold[start], longest_run + 1}));
      while (is_isolated(first) && is_isolated(start) && start < first + longest_run) ++start;
    }
  });

  Runs runs{Array<Node>(nodes + 1), {}};
  runs.interpolation.aggregate.resize(nodes);
  runs.interpolation.aggregates = scan<Node>(
      nodes, [&](std::size_t rank) { return Node{starts_run[rank]}; },
      [&](std::size_t rank, Node before) {
        if (starts_run[rank] != 0) runs.start[before] = static_cast<Node>(rank);
        runs.interpolation.aggregate[layout.order[rank]] = before + starts_run[rank] - 1;
      });
  runs.start[runs.count()] = static_cast<Node>(nodes);
  runs.start.resize(runs.count() + 1);
  return runs;
}

TurnedOrder expand_runs(const Level& level, const Layout& layout, const Runs& runs, TurnedOrder blocks) {
  const auto members = [&](std::size_t i) {
    const Node run = blocks.order[i];
    return std::span(layout.order).subspan(runs.start[run], runs.start[run + 1] - runs.start[run]);
  };
  const auto start = offsets_from_sizes(runs.count(), [&](std::size_t i) { return members(i).size(); });
  Array<Node> order(level.nodes());
  const auto work = offsets_from_sizes(runs.count(), [&](std::size_t i) {
    const std::span<const Node> run = members(i);
    std::copy(run.begin(), run.end(), &order[start[i]]);
    if (blocks.turned[blocks.order[i]] != 0) std::reverse(&order[start[i]], &order[start[i]] + run.size());
    return std::accumulate(run.begin(), run.end(), ArcIndex{0},
                           [&](ArcIndex sum, Node node) { return sum + level.degree(node); });
  });

  Layout expanded = lay_out(level, std::move(order));
  Array<std::uint8_t> turned(level.nodes());
  for_each_chunk(Chunks(work), [&](Range range) {
    Turner turner(level, expanded.place, {start[range.begin], start[range.end]});
    for (std::size_t i = range.begin; i < range.end; ++i) {
      if (i + 4 < range.end) {
        for (std::size_t rank = start[i + 4]; rank < start[i + 5]; ++rank) level.prefetch_row(expanded.order[rank]);
      }
      const std::span<Node> run(&expanded.order[start[i]], start[i + 1] - start[i]);
      const bool is_turned = turner.turn_if_better(run) != (blocks.turned[blocks.order[i]] != 0);
      for (const Node node : run) turned[node] = is_turned ? 1 : 0;
    }
  });
  return {std::move(expanded.order), std::move(turned)};
}

}  // namespace mloga
