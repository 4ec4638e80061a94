// One list's record in a BV stream.
#pragma once

#include "bv/codes.hpp"
#include "graph/renumbered.hpp"
#include "mloga/score.hpp"

namespace mloga::bv {

/// A list, split as its record holds it. Each part ascends.
struct Record {
  std::span<const Node> switches;   ///< the indices in the model at which copying stops, starts again, and so on
  std::span<const Node> intervals;  ///< the first entry of each, and one past its last
  std::span<const Node> residuals;
};

/// The shortest run that becomes an interval, or 0 if none does.
constexpr int shortest_interval(const BvOptions& options) {
  return options.min_interval == 1 ? 2 : options.min_interval;
}

/// The list `reference` nodes back, or an empty one if that is 0.
inline std::span<const Node> model_of(const RowBatch& lists, std::size_t node, std::size_t reference) {
  return reference > 0 ? lists.row(node - reference) : std::span<const Node>();
}

class RecordCoder {
 public:
  explicit RecordCoder(const BvOptions& options) : options_(options) {}

  /// The result lasts until the next call. An empty model stands for none.
  Record split(std::span<const Node> list, std::span<const Node> model) {
    Record record{.residuals = list};
    if (!model.empty()) take_copies(model, record);
    if (options_.min_interval > 0) take_intervals(record);
    return record;
  }

  /// The record of `node`, copying from the list `reference` nodes back, or from none if that is 0.
  template <class Sink>
  void write(const RowBatch& lists, std::size_t node, std::size_t reference, Sink& sink) {
    sink.gamma(lists.degree(node));
    if (lists.degree(node) == 0) return;
    if (options_.window > 0) sink.unary(reference);
    write_parts(split(lists.row(node), model_of(lists, node, reference)), node, reference > 0, sink);
  }

  /// What follows the degree and the reference.
  template <class Sink>
  void write_parts(const Record& record, std::size_t node, bool copies, Sink& sink) const {
    const auto& [switches, intervals, residuals] = record;
    if (copies) sink.gamma(switches.size());
    for (std::size_t i = 0; i < switches.size(); ++i) {
      sink.gamma(i == 0 ? switches[0] : switches[i] - switches[i - 1] - 1);
    }
    if (intervals.empty() && residuals.empty()) return;
    if (options_.min_interval > 0) sink.gamma(intervals.size() / 2);
    for (std::size_t i = 0; i < intervals.size(); i += 2) {
      sink.gamma(i == 0 ? from_node(node, intervals[0]) : intervals[i] - intervals[i - 1] - 1);
      sink.gamma(intervals[i + 1] - intervals[i] - static_cast<Node>(options_.min_interval));
    }
    const auto zeta = static_cast<unsigned>(options_.zeta);
    if (!residuals.empty()) sink.zeta(from_node(node, residuals[0]), zeta);
    for (std::size_t i = 1; i < residuals.size(); ++i) sink.zeta(residuals[i] - residuals[i - 1] - 1, zeta);
  }

  std::uint64_t size(const RowBatch& lists, std::size_t node, std::size_t reference) {
    BitCounter counter;
    write(lists, node, reference, counter);
    return counter.size();
  }

 private:
  static std::uint64_t from_node(std::size_t node, Node value) {
    return fold(std::int64_t{value} - static_cast<std::int64_t>(node));
  }

  void take_copies(std::span<const Node> model, Record& record) {
    const std::span<const Node> list = record.residuals;
    const std::span<Node> extra = at_least(extra_, list.size() + 1);
    const std::span<Node> switches = at_least(switches_, model.size() + 1);
    std::size_t extras = 0;
    std::size_t blocks = 0;
    std::size_t i = 0;
    std::size_t j = 0;
    // A merge without branches. An odd number of finished blocks means that entries are being dropped.
    while (i < list.size() && j < model.size()) {
      const auto only_in_list = static_cast<std::size_t>(list[i] < model[j]);
      const auto only_in_model = static_cast<std::size_t>(model[j] < list[i]);
      extra[extras] = list[i];
      extras += only_in_list;
      switches[blocks] = static_cast<Node>(j);
      blocks += (1 - only_in_list) & (only_in_model ^ blocks);
      i += 1 - only_in_model;
      j += 1 - only_in_list;
    }
    if (j < model.size() && blocks % 2 == 0) switches[blocks++] = static_cast<Node>(j);
    while (i < list.size()) extra[extras++] = list[i++];
    record.switches = switches.first(blocks);
    record.residuals = extra.first(extras);
  }

  void take_intervals(Record& record) {
    const std::span<const Node> list = record.residuals;
    const auto least = static_cast<std::size_t>(shortest_interval(options_));
    const std::span<Node> intervals = at_least(intervals_, list.size());
    const std::span<Node> residuals = at_least(residuals_, list.size());
    std::size_t bounds = 0;
    std::size_t left = 0;
    for (std::size_t i = 0; i < list.size();) {
      std::size_t end = i + least;
      if (end > list.size() || list[end - 1] - list[i] != least - 1) {
        residuals[left++] = list[i++];
        continue;
      }
      while (end < list.size() && list[end] == list[end - 1] + 1) ++end;
      intervals[bounds++] = list[i];
      intervals[bounds++] = list[end - 1] + 1;
      i = end;
    }
    record.intervals = intervals.first(bounds);
    record.residuals = residuals.first(left);
  }

  BvOptions options_;
  Array<Node> extra_;
  Array<Node> switches_;
  Array<Node> intervals_;
  Array<Node> residuals_;
};

}  // namespace mloga::bv
