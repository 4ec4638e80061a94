#include "metrics/measures.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <functional>
#include <limits>
#include <stdexcept>

#include "bv/encoder.hpp"
#include "graph/permutation.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga {
namespace {

struct Mean {
  double sum = 0;
  double weight = 0;

  Mean& operator+=(const Mean& other) {
    sum += other.sum;
    weight += other.weight;
    return *this;
  }
  double value() const { return weight > 0 ? sum / weight : 0; }
};

/// The mean of log2 of whole numbers, with few logarithms: it multiplies them, in several products side by side, and
/// moves the products' exponents out.
class MeanLog {
 public:
  MeanLog() { products_.fill(1); }

  /// Takes value(0) to value(count - 1), which are below 2^31. Zeros are left out.
  template <class Value>
  void add(std::size_t count, const Value& value) {
    for (std::size_t first = 0; first < count; first += block) {
      const std::size_t size = std::min(block, count - first);
      std::array<std::int32_t, block> factors;
      std::uint32_t zeros = 0;
      for (std::size_t i = 0; i < size; ++i) {
        const auto factor = static_cast<std::int32_t>(value(first + i));
        zeros += factor == 0 ? 1 : 0;
        factors[i] = factor + (factor == 0 ? 1 : 0);
      }
      const std::size_t padded = (size + width - 1) / width * width;
      std::fill(factors.data() + size, factors.data() + padded, 1);
      count_ += size - zeros;
      multiply({factors.data(), padded});
    }
  }

  Mean mean() const {
    const double product = std::accumulate(products_.begin(), products_.end(), 1.0, std::multiplies());
    return {static_cast<double>(exponent_) + std::log2(product), static_cast<double>(count_)};
  }

 private:
  static constexpr std::size_t width = 16;
  static constexpr std::size_t block = 32 * width;  ///< a double holds the product of 32

  void multiply(std::span<const std::int32_t> factors) {
    std::array<double, width> products = products_;
    for (std::size_t i = 0; i < factors.size(); i += width) {
      for (std::size_t lane = 0; lane < width; ++lane) products[lane] *= factors[i + lane];
    }
    for (std::size_t lane = 0; lane < width; ++lane) {
      const auto bits = std::bit_cast<std::uint64_t>(products[lane]);
      const std::uint64_t exponent = (bits >> 52) - 1023;
      exponent_ += exponent;
      products_[lane] = std::bit_cast<double>(bits - (exponent << 52));
    }
  }

  std::array<double, width> products_;
  std::uint64_t exponent_ = 0;
  std::uint64_t count_ = 0;
};

/// Joins the means of the chunks of rows.
template <class MeanOf>
Mean sum_logs(const Adjacency& graph, const MeanOf& mean_of) {
  Mean total;
  for (const Mean& part : map_chunks(graph.chunks(), mean_of)) total += part;
  return total;
}

void add_lengths(std::span<const Node> sources, const Node* targets, MeanLog& lengths) {
  lengths.add(sources.size(),
              [&](std::size_t i) { return std::abs(static_cast<std::int32_t>(targets[i] - sources[i])); });
}

/// `continues` if the first list began before these arcs.
void add_gaps(std::span<const Node> sources, const Node* targets, bool continues, MeanLog& gaps) {
  if (continues) gaps.add(1, [&](std::size_t) { return targets[0] - targets[-1]; });
  gaps.add(sources.size() - 1, [&](std::size_t i) {
    const Node gap = targets[i + 1] - targets[i];
    return sources[i + 1] == sources[i] ? gap : 0;
  });
}

Mean mean_log_length(const Adjacency& graph, std::span<const Node> position, Range rows) {
  MeanLog lengths;
  for_each_batch(graph, rows, [&](std::span<const Node> sources, ArcIndex first) {
    const Node* targets = &graph.targets[first];
    if (position.empty()) return add_lengths(sources, targets, lengths);
    // The cache misses overlap best in a loop of their own.
    std::array<Node, arcs_per_batch> there;
    look_up(position.data(), targets, sources.size(), there.data());
    lengths.add(sources.size(),
                [&](std::size_t i) { return std::abs(static_cast<std::int32_t>(there[i] - position[sources[i]])); });
  });
  return lengths.mean();
}

struct Logs {
  Mean lengths;
  Mean gaps;
};

Logs logs_of(const RowBatch& rows, Range nodes) {
  MeanLog lengths;
  MeanLog gaps;
  for_each_batch(rows, nodes, [&](std::span<const Node> sources, ArcIndex first) {
    add_lengths(sources, rows.targets_from(first), lengths);
    add_gaps(sources, rows.targets_from(first), first > rows.offsets[sources[0]], gaps);
  });
  return {lengths.mean(), gaps.mean()};
}

Estimate estimated_logs(const Renumbered& lists, Mean Logs::*measure) {
  constexpr double bias = 0.05;  // for what lies between the stretches
  return StretchSample(Chunks(lists.offsets(), 256, SIZE_MAX), 512).total(bias, [&](Range nodes) {
    Array<Node> storage;
    return (logs_of(lists.fetch(nodes, storage), nodes).*measure).sum;
  });
}

}  // namespace

Score plain_score(const Renumbered& lists, const BvOptions& options) {
  bv::validate(options);
  const Meter meter;
  Mean lengths;
  Mean gaps;
  const auto measure_batch = [&](const RowBatch& rows, Range nodes, std::span<const std::uint16_t> /*references*/) {
    const auto measure = [&](Range part) { return logs_of(rows, {nodes.begin + part.begin, nodes.begin + part.end}); };
    for (const auto& part : map_chunks(Chunks(rows.offsets.subspan(nodes.begin, nodes.size() + 1)), measure)) {
      lengths += part.lengths;
      gaps += part.gaps;
    }
    meter.add(rows.arcs_of(nodes));
  };
  const auto bits = static_cast<double>(bv::choose_references(lists, options, bv::References::greedy, measure_batch));
  return {.nodes = lists.nodes(),
          .arcs = lists.arcs(),
          .loops = lists.arcs() - static_cast<std::uint64_t>(lengths.weight),
          .beta = lengths.value(),
          .log_gap = gaps.value(),
          .bv_bits_per_link = lists.arcs() > 0 ? bits / static_cast<double>(lists.arcs()) : 0};
}

void require_measurable(std::span<const double> volumes) {
  constexpr double widest_ratio = 1e15;  // with max_nodes of them, beta()'s coordinates still fit
  if (volumes.empty()) return;
  const auto [least, most] = std::ranges::minmax(volumes);
  if (most / least <= widest_ratio) return;
  throw std::invalid_argument(
      fmt::format("the volumes range from {} to {}; their ratio must be at most 10^15", least, most));
}

double beta(const Digraph& graph, std::span<const double> volumes, std::span<const Node> position) {
  if (graph.weights.empty() && volumes.empty()) {
    return sum_logs(graph, [&](Range rows) { return mean_log_length(graph, position, rows); }).value();
  }
  require_measurable(volumes);
  // Weights are taken relative to the largest, so that no sum overflows.
  const double heaviest = graph.weights.empty()
                              ? 1
                              : std::clamp(largest_magnitude(graph.weights), std::numeric_limits<double>::min(),
                                           std::numeric_limits<double>::max());
  // Coordinates are whole numbers, since a double would lose a small node far along the line.
  __extension__ using Coordinate = __int128;
  constexpr int precision = 44;
  const double least = volumes.empty() ? 1 : *std::ranges::min_element(volumes);
  const auto volume = [&](std::size_t node) {
    return volumes.empty() ? Coordinate{1} << precision
                           : static_cast<Coordinate>(std::ldexp(volumes[node] / least, precision));
  };
  const double log_unit = std::log2(least) - precision;
  const Array<Node> order = position.empty() ? identity(graph.nodes()) : inverse(position);
  Array<Coordinate> centre(graph.nodes());
  scan<Coordinate>(
      order.size(), [&](std::size_t rank) { return volume(order[rank]); },
      [&](std::size_t rank, Coordinate before) { centre[order[rank]] = before + volume(order[rank]) / 2; });

  const auto mean_of_row = [&](std::size_t node) {
    Mean mean;
    for (ArcIndex arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      const Node target = graph.targets[arc];
      if (target == node) continue;
      const double weight = std::min(std::abs(graph.weight(arc)) / heaviest, 1.0);
      mean += {weight * (std::log2(std::abs(static_cast<double>(centre[target] - centre[node]))) + log_unit), weight};
    }
    return mean;
  };
  return sum_items<Mean>(graph.chunks(), mean_of_row).value();
}

double beta(const Graph& graph, std::span<const Node> position) {
  const StoredGraph& stored = graph.stored();
  if (!is_plain(graph)) return beta(stored.whole(), graph.volumes(), position);
  const Mean total =
      sum_logs(stored.lists(), [&](Range rows) { return mean_log_length(stored.lists(), position, rows); });
  return with_repeats({.arcs = static_cast<std::uint64_t>(total.weight), .beta = total.value()}, stored.repeats(),
                      position);
}

double with_repeats(const Score& plain, std::span<const Repeat> repeats, std::span<const Node> position) {
  if (repeats.empty()) return plain.beta;
  const auto arcs = static_cast<double>(plain.arcs - plain.loops);
  Mean total{arcs * plain.beta, arcs};
  const auto at = [&](Node node) { return static_cast<double>(position.empty() ? node : position[node]); };
  for (const Repeat& repeat : repeats) {
    const auto weight = static_cast<double>(repeat.extra);
    if (repeat.source != repeat.target)
      total += {weight * std::log2(std::abs(at(repeat.source) - at(repeat.target))), weight};
  }
  return total.value();
}

Estimate estimated_log_lengths(const Renumbered& lists) { return estimated_logs(lists, &Logs::lengths); }

Estimate estimated_log_gaps(const Renumbered& lists) { return estimated_logs(lists, &Logs::gaps); }

double log_gap(const Adjacency& lists, std::span<const Node> position) {
  const Renumbered ranked(lists, position);
  PerThread<Array<Node>> storage;
  Mean gaps;
  const auto gaps_of = [&](Range rows) { return logs_of(ranked.fetch(rows, storage.local()), rows).gaps; };
  for (const Mean& part : map_chunks(Chunks(ranked.offsets()), gaps_of)) gaps += part;
  return gaps.value();
}

}  // namespace mloga
