#include "archive/arcs.hpp"

#include "archive/list_model.hpp"
#include "archive/value_model.hpp"
#include "graph/transpose.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga::archive {
namespace {

/// Work is counted as Chunks does, with 8 for each node, and this much for each member of a list.
constexpr std::size_t member_work = 4;
/// Each block has to learn its chances afresh. Blocks come in pairs, so that even a small graph keeps two cores busy,
/// for about 1% of its size.
constexpr std::size_t block_work = 3'500'000;
constexpr std::size_t least_block_work = 100'000;
/// A member that the list before holds too adds little to a block, and counts for one part in this many.
constexpr std::size_t copies_per_member = 16;

/// Of a pair, as seen from its earlier end.
enum Directions : unsigned { outward = 1, inward = 2 };

/// What is coded of one node.
struct Record {
  bool has_loop = false;
  std::vector<Node> list;
  std::vector<unsigned> directions;  ///< only for directed pairs
};

/// Calls take(Edge) for each arc that the record stands for, in the order of their weights.
template <class Take>
void for_each_arc(Node node, const Record& record, const Take& take) {
  if (record.has_loop) take(Edge{node, node});
  for (std::size_t i = 0; i < record.list.size(); ++i) {
    const unsigned directions = record.directions.empty() ? outward : record.directions[i];
    if ((directions & outward) != 0) take(Edge{node, record.list[i]});
    if ((directions & inward) != 0) take(Edge{record.list[i], node});
  }
}

template <class Coder>
class RecordModel {
 public:
  RecordModel(Coder& coder, Node nodes, Form form)
      : coder_(coder), shape_(form.shape), lists_(coder, nodes, shape_ != Shape::out_lists, form.near_copies) {}

  void start_at(Node first) { lists_.start_at(first); }

  /// A decoder's record must be empty, and is filled.
  void code(Node node, Record& record) {
    const Mentions own = lists_.mentions()[node];
    const std::span<const Node> list = lists_.code(record.list);
    if (Coder::decodes) record.list.assign(list.begin(), list.end());
    record.has_loop = loops_.code(coder_, last_loops_ % 4, scale(list.size(), 7), record.has_loop);
    last_loops_ = 2 * last_loops_ + (record.has_loop ? 1 : 0);
    if (shape_ != Shape::directed_pairs) return;

    record.directions.resize(list.size());
    std::size_t history = 0;
    for (std::size_t i = 0; i < list.size(); ++i) {
      const Mentions other = lists_.mentions()[list[i]];
      const unsigned directions = directions_.code(
          coder_, Tuple(history % 64).with(own.last_direction, 4).with(other.last_direction, 4),
          Tuple(history % 4).with(other.last_direction, 4).with_scale(other.count, 7).with_scale(list.size(), 7),
          record.directions[i]);
      require(directions != 0, "a pair has no direction");
      lists_.mentions().set_direction(list[i], record.directions[i] = directions);
      history = 4 * history + directions;
    }
  }

 private:
  Coder& coder_;
  Shape shape_;
  ListModel<Coder> lists_;
  std::size_t last_loops_ = 0;
  FlagModel loops_{4, 8};
  SymbolModel<2> directions_{1024, 1024};
};

class Records {
 public:
  Records(const Adjacency& graph, Shape shape)
      : out_(graph), shape_(shape), in_(shape == Shape::directed_pairs ? transposed(graph) : Transpose()) {}

  /// At least the length of the node's list.
  std::size_t size(Node node) const {
    if (shape_ == Shape::out_lists) return out_.degree(node);
    return later(out_, node).size() + (shape_ == Shape::directed_pairs ? later(in_, node).size() : 0);
  }

  void fetch(Node node, Record& record) const {
    const std::span<const Node> row = out_.row(node);
    const std::span<const Node> targets = later(out_, node);
    record.has_loop = std::binary_search(row.begin(), row.end(), node);
    record.list.clear();
    record.directions.clear();
    if (shape_ == Shape::out_lists) std::remove_copy(row.begin(), row.end(), std::back_inserter(record.list), node);
    if (shape_ == Shape::symmetric) record.list.assign(targets.begin(), targets.end());
    if (shape_ != Shape::directed_pairs) return;
    const std::span<const Node> sources = later(in_, node);
    for (std::size_t a = 0, b = 0; a < targets.size() || b < sources.size();) {
      const Node other = std::min(a < targets.size() ? targets[a] : no_node, b < sources.size() ? sources[b] : no_node);
      const bool is_target = a < targets.size() && targets[a] == other;
      const bool is_source = b < sources.size() && sources[b] == other;
      record.list.push_back(other);
      record.directions.push_back((is_target ? outward : 0U) | (is_source ? inward : 0U));
      a += is_target ? 1 : 0;
      b += is_source ? 1 : 0;
    }
  }

 private:
  static std::span<const Node> later(const Adjacency& lists, Node node) {
    const std::span<const Node> row = lists.row(node);
    return {std::upper_bound(row.begin(), row.end(), node), row.end()};
  }

  const Adjacency& out_;
  Shape shape_;
  Transpose in_;
};

/// Codes the records of a graph in one shape.
class ShapeCoder {
 public:
  ShapeCoder(const Adjacency& graph, Shape shape)
      : graph_(graph),
        form_{shape},
        records_(graph, shape),
        work_(offsets_from_sizes(
            graph.nodes(), [&](std::size_t node) { return member_work * members_to_code(static_cast<Node>(node)); })) {
    const auto members = sum_items<ArcIndex>(Chunks(graph.nodes()),
                                             [&](std::size_t node) { return records_.size(static_cast<Node>(node)); });
    form_.near_copies = work_.back() / member_work < members / 4 * 3;
  }

  Form form() const { return form_; }

  Section encode() const {
    const Meter meter("packing", work_.back());
    const std::size_t pairs = Chunks(work_, 2 * block_work, SIZE_MAX).count();
    return encode_blocks(Chunks(work_, least_block_work, 2 * pairs), [&](Encoder& encoder, Range nodes) {
      RecordModel model(encoder, graph_.nodes(), form_);
      encode(model, nodes);
      meter.add(work_[nodes.end] - work_[nodes.begin]);
    });
  }

  /// Short stretches learn less than a block does, and so come out too large. On a regular graph they can also miss a
  /// pattern that the cursors would have followed, which is worth a bit or two a list.
  Estimate estimated_bytes() {
    if (estimate_) return *estimate_;
    constexpr double bias = 0.05;
    constexpr double bytes_missed_per_list = 0.25;
    constexpr std::size_t stretches_per_model = 32;
    const StretchSample sample(Chunks(work_, 4096, SIZE_MAX), 128 + (work_.back() >> 17));
    std::vector<double> bytes(sample.count());
    for_each_chunk(Chunks(sample.count(), stretches_per_model), [&](Range stretches) {
      Encoder encoder;
      RecordModel model(encoder, graph_.nodes(), form_);
      for (std::size_t i = stretches.begin; i < stretches.end; ++i) {
        const Range nodes = sample[i];
        const std::size_t coded = i > stretches.begin ? sample[i - 1].end : 0;
        // These lists are not counted. They give the stretch something to copy from.
        const std::size_t lead_in = std::min<std::size_t>(farthest_copy, nodes.begin - coded);
        encode(model, {nodes.begin - lead_in, nodes.begin});
        const std::size_t before = encoder.size();
        encode(model, nodes);
        bytes[i] = static_cast<double>(encoder.size() - before);
      }
    });
    Estimate estimate = sample.total(bias, bytes);
    estimate.error = std::hypot(estimate.error, bytes_missed_per_list * graph_.nodes());
    return estimate_.emplace(estimate);
  }

 private:
  std::size_t members_to_code(Node node) const {
    constexpr std::size_t probes = 4;
    const std::size_t size = records_.size(node);
    if (node == 0 || size < 4 * copies_per_member) return size;
    const std::span<const Node> row = graph_.row(node);
    std::size_t copied = 0;
    for (std::size_t i = 0; i < probes && !row.empty(); ++i) {
      copied += std::ranges::binary_search(graph_.row(node - 1), row[row.size() * i / probes]) ? 1 : 0;
    }
    return size - (size - size / copies_per_member) * copied / probes;
  }

  void encode(RecordModel<Encoder>& model, Range nodes) const {
    model.start_at(static_cast<Node>(nodes.begin));
    Record record;
    for (auto node = static_cast<Node>(nodes.begin); node < nodes.end; ++node) {
      records_.fetch(node, record);
      model.code(node, record);
    }
  }

  const Adjacency& graph_;
  Form form_;
  Records records_;
  Array<ArcIndex> work_;
  std::optional<Estimate> estimate_;
};

/// The shape that seems the smallest. Pairs gain nothing on out-lists that are near copies.
std::unique_ptr<ShapeCoder> best_coder(const Adjacency& graph) {
  auto lists = std::make_unique<ShapeCoder>(graph, is_symmetric(graph, {}) ? Shape::symmetric : Shape::out_lists);
  if (lists->form().shape == Shape::symmetric || lists->form().near_copies) return lists;
  auto pairs = std::make_unique<ShapeCoder>(graph, Shape::directed_pairs);
  return std::move(pairs->estimated_bytes().value < lists->estimated_bytes().value ? pairs : lists);
}

}  // namespace

CodedArcs encode_arcs(const Adjacency& graph) {
  const std::unique_ptr<ShapeCoder> coder = best_coder(graph);
  return {coder->form(), coder->encode()};
}

Estimate estimated_bytes(const Adjacency& graph) { return best_coder(graph)->estimated_bytes(); }

std::vector<EdgeBlock> decode_arcs(const Section& section, Node nodes, Form form, Values values) {
  const Meter meter("unpacking", nodes);
  return decode_blocks(section, [&](Decoder& decoder, Range range) {
    RecordModel model(decoder, nodes, form);
    model.start_at(static_cast<Node>(range.begin));
    ValueModel weights(values == Values::signed_values);
    Record record;
    EdgeBlock block;
    for (auto node = static_cast<Node>(range.begin); node < range.end; ++node) {
      record.list.clear();
      record.directions.clear();
      model.code(node, record);
      for_each_arc(node, record, [&](Edge arc) {
        block.edges.push_back(arc);
        if (values != Values::none) block.weights.push_back(weights.code(decoder, 0));
      });
    }
    block.shrink_to_fit();
    meter.add(range.size());
    return block;
  });
}

}  // namespace mloga::archive
