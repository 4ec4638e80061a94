// A list's choice of model depends on the choices before it, through the limit on chains of copies. So the sizes of
// all choices are found in parallel, a quick serial pass picks among them, and the records are written in parallel.
#include "bv/encoder.hpp"

#include <array>
#include <limits>

#include "bv/codes.hpp"

namespace mloga::bv {
namespace {

class RecordCoder {
 public:
  RecordCoder(const Adjacency& lists, const BvOptions& options) : lists_(lists), options_(options) {}

  /// The record of `node`, copying from the list `reference` nodes back, or from none if that is 0.
  template <class Sink>
  void write(std::size_t node, std::size_t reference, Sink& sink) {
    std::span<const Node> rest = lists_.row(node);
    sink.gamma(rest.size());
    if (rest.empty()) return;
    if (options_.window > 0) sink.unary(reference);
    if (reference > 0) rest = write_copies(rest, lists_.row(node - reference), sink);
    if (rest.empty()) return;
    if (options_.min_interval > 0) rest = write_intervals(node, rest, sink);
    const auto zeta = static_cast<unsigned>(options_.zeta);
    if (!rest.empty()) sink.zeta(from_node(node, rest[0]), zeta);
    for (std::size_t i = 1; i < rest.size(); ++i) sink.zeta(rest[i] - rest[i - 1] - 1, zeta);
  }

 private:
  static std::uint64_t from_node(std::size_t node, Node value) {
    return fold(std::int64_t{value} - static_cast<std::int64_t>(node));
  }

  /// Returns the entries that the model lacks.
  template <class Sink>
  std::span<const Node> write_copies(std::span<const Node> list, std::span<const Node> model, Sink& sink) {
    extra_.resize(std::max(extra_.size(), list.size() + 1));
    switches_.resize(std::max(switches_.size(), model.size() + 1));
    std::size_t extras = 0;
    std::size_t blocks = 0;
    std::size_t i = 0;
    std::size_t j = 0;
    // A merge without branches. An odd number of finished blocks means that entries are being dropped.
    while (i < list.size() && j < model.size()) {
      const auto only_in_list = static_cast<std::size_t>(list[i] < model[j]);
      const auto only_in_model = static_cast<std::size_t>(model[j] < list[i]);
      extra_[extras] = list[i];
      extras += only_in_list;
      switches_[blocks] = static_cast<Node>(j);
      blocks += (1 - only_in_list) & (only_in_model ^ blocks);
      i += 1 - only_in_model;
      j += 1 - only_in_list;
    }
    if (j < model.size() && blocks % 2 == 0) switches_[blocks++] = static_cast<Node>(j);
    while (i < list.size()) extra_[extras++] = list[i++];
    sink.gamma(blocks);
    for (std::size_t b = 0; b < blocks; ++b) sink.gamma(b == 0 ? switches_[0] : switches_[b] - switches_[b - 1] - 1);
    return {extra_.data(), extras};
  }

  /// Returns the entries outside the intervals.
  template <class Sink>
  std::span<const Node> write_intervals(std::size_t node, std::span<const Node> list, Sink& sink) {
    const auto least = static_cast<std::size_t>(std::max(options_.min_interval, 2));
    intervals_.clear();
    residuals_.resize(std::max(residuals_.size(), list.size()));
    std::size_t residuals = 0;
    for (std::size_t i = 0; i < list.size();) {
      std::size_t end = i + least;
      if (end > list.size() || list[end - 1] - list[i] != least - 1) {
        residuals_[residuals++] = list[i++];
        continue;
      }
      while (end < list.size() && list[end] == list[end - 1] + 1) ++end;
      intervals_.push_back({list[i], list[i] + (end - i)});
      i = end;
    }
    sink.gamma(intervals_.size());
    for (std::size_t i = 0; i < intervals_.size(); ++i) {
      const Range interval = intervals_[i];
      sink.gamma(i == 0 ? from_node(node, static_cast<Node>(interval.begin))
                        : interval.begin - intervals_[i - 1].end - 1);
      sink.gamma(interval.size() - static_cast<std::size_t>(options_.min_interval));
    }
    return {residuals_.data(), residuals};
  }

  const Adjacency& lists_;
  const BvOptions& options_;
  Array<Node> extra_;
  Array<Node> switches_;
  Array<Node> residuals_;
  std::vector<Range> intervals_;
};

constexpr std::uint64_t ruled_out = std::numeric_limits<std::uint64_t>::max();

/// For each node in `range`, the sizes of its record with references 0 to window.
void size_choices(const Adjacency& lists, const BvOptions& options, Range range, std::uint64_t* sizes) {
  RecordCoder coder(lists, options);
  // A model that shares no entry only adds bits, and this filter spots most of those without a merge.
  std::array<std::uint8_t, 16384> in_list{};
  for (std::size_t node = range.begin; node < range.end; ++node) {
    for (const Node target : lists.row(node)) in_list[target % in_list.size()] = 1;
    const auto may_be_shared = [&](Node target) { return in_list[target % in_list.size()] != 0; };
    for (std::size_t reference = 0; reference <= static_cast<std::size_t>(options.window); ++reference, ++sizes) {
      *sizes = ruled_out;
      if (reference > node) continue;
      const std::span<const Node> model = lists.row(node - reference);
      if (reference > 0 && std::none_of(model.begin(), model.end(), may_be_shared)) continue;
      BitCounter counter;
      coder.write(node, reference, counter);
      *sizes = counter.size();
    }
    for (const Node target : lists.row(node)) in_list[target % in_list.size()] = 0;
  }
}

/// Calls take(nodes, references) batch by batch, and returns the length of the stream.
std::uint64_t choose_references(const Adjacency& lists, const BvOptions& options,
                                FunctionRef<void(Range, std::span<const std::uint16_t>)> take) {
  const std::size_t choices = static_cast<std::size_t>(options.window) + 1;
  const std::size_t batch = std::min<std::size_t>(lists.nodes(), (std::size_t{1} << 20) / choices);
  const Node deepest = options.max_references < 0 ? no_node : static_cast<Node>(options.max_references);
  Array<std::uint64_t> sizes(batch * choices);
  Array<std::uint16_t> references(batch);
  Array<Node> depth(lists.nodes());
  std::uint64_t bits = 0;
  for (std::size_t first = 0; first < lists.nodes(); first += batch) {
    const std::size_t count = std::min(batch, lists.nodes() - first);
    for_each_chunk(Chunks(std::span(lists.offsets).subspan(first, count + 1)), [&](Range part) {
      size_choices(lists, options, {first + part.begin, first + part.end}, sizes.data() + part.begin * choices);
    });
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint64_t* size = &sizes[i * choices];
      std::size_t best = 0;
      for (std::size_t reference = 1; reference < choices; ++reference) {
        if (size[reference] < size[best] && depth[first + i - reference] < deepest) best = reference;
      }
      references[i] = static_cast<std::uint16_t>(best);
      depth[first + i] = best == 0 ? 0 : depth[first + i - best] + 1;
      bits += size[best];
    }
    take({first, first + count}, references);
  }
  return bits;
}

struct Streams {
  BitWriter graph;
  BitWriter offsets;
};

}  // namespace

void validate(const BvOptions& options) {
  if (options.window < 0 || options.window > max_window) {
    throw std::invalid_argument("the BV window must be from 0 to 4096");
  }
  if (options.max_references < -1) throw std::invalid_argument("the BV reference count must be -1 or more");
  if (options.min_interval < 0) throw std::invalid_argument("the BV interval length must not be negative");
  if (options.zeta < 1 || options.zeta > 7) throw std::invalid_argument("the BV zeta parameter must be from 1 to 7");
}

std::uint64_t encoded_bits(const Adjacency& lists, const BvOptions& options) {
  validate(options);
  return choose_references(lists, options, [](Range, std::span<const std::uint16_t>) {});
}

std::uint64_t encode(const Adjacency& lists, const BvOptions& options, ByteSink graph, ByteSink offsets) {
  validate(options);
  Streams whole;
  whole.offsets.gamma(0);
  const auto write_batch = [&](Range nodes, std::span<const std::uint16_t> references) {
    const Chunks chunks(std::span(lists.offsets).subspan(nodes.begin, nodes.size() + 1));
    const std::vector<Streams> parts = map_chunks(chunks, [&](Range range) {
      Streams part;
      RecordCoder coder(lists, options);
      for (std::size_t i = range.begin; i < range.end; ++i) {
        const std::uint64_t start = part.graph.size();
        coder.write(nodes.begin + i, references[i], part.graph);
        part.offsets.gamma(part.graph.size() - start);
      }
      return part;
    });
    for (const Streams& part : parts) {
      whole.graph.append(part.graph);
      whole.offsets.append(part.offsets);
      graph(whole.graph.take_bytes(false));
      offsets(whole.offsets.take_bytes(false));
    }
  };
  const std::uint64_t bits = choose_references(lists, options, write_batch);
  graph(whole.graph.take_bytes(true));
  offsets(whole.offsets.take_bytes(true));
  return bits;
}

}  // namespace mloga::bv
