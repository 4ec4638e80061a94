// A list may copy from the few before it, and those from others. So a task that starts in the middle of the stream puts
// off each list that leads back past its start. Those few are decoded afterwards, in order.
#include "bv/decoder.hpp"

#include <fmt/core.h>

#include "runtime/tasks/meter.hpp"

namespace mloga::bv {
namespace {

/// Decodes records into rows that have been sized already.
class RecordReader {
 public:
  RecordReader(std::string_view stream, const Header& header, Adjacency& lists)
      : in_(stream), header_(header), lists_(lists) {}

  std::uint64_t position() const { return in_.position(); }
  void seek(std::uint64_t position) { in_.seek(position); }
  std::uint64_t read_degree() { return read(header_.degrees); }

  /// How many lists back the record's model is; 0 for none.
  std::uint64_t read_reference(std::uint64_t node) {
    const auto window = static_cast<std::uint64_t>(header_.options.window);
    const std::uint64_t reference = lists_.degree(node) > 0 && window > 0 ? read(header_.references) : 0;
    if (reference > std::min(node, window)) throw Corrupt("a reference points outside the window");
    return reference;
  }

  /// The copies, the intervals and the residuals are each sorted. They fill the row from its end, where a merge can
  /// overwrite only what it has read.
  void read_rest(std::uint64_t node, std::uint64_t reference) {
    const std::span<Node> row = lists_.row(node);
    listed_.clear();
    if (reference > 0) read_copies(lists_.row(node - reference));
    if (listed_.size() > row.size()) throw Corrupt("more is copied than the list holds");
    if (listed_.size() < row.size() && header_.options.min_interval > 0) read_intervals(node, row.size());
    read_residuals(node, row.subspan(listed_.size()));
    if (listed_.empty()) return;
    std::size_t out = 0;
    std::size_t residual = listed_.size();
    for (const Node target : listed_) {
      while (residual < row.size() && row[residual] < target) row[out++] = row[residual++];
      row[out++] = target;
    }
    if (std::adjacent_find(row.begin(), row.end()) != row.end()) throw Corrupt("a successor is repeated");
  }

 private:
  std::uint64_t read(Code code) { return in_.read(code, static_cast<unsigned>(header_.options.zeta)); }

  /// A negative number has wrapped round to a huge one.
  Node checked(std::uint64_t target) const {
    if (target >= header_.nodes) {
      throw Corrupt(fmt::format("successor {} is out of range", static_cast<std::int64_t>(target)));
    }
    return static_cast<Node>(target);
  }

  std::uint64_t read_from(std::uint64_t node, Code code) {
    return node + static_cast<std::uint64_t>(unfold(read(code)));
  }

  void read_copies(std::span<const Node> model) {
    const std::uint64_t blocks = read(header_.block_count);
    for (std::uint64_t block = 0; block <= blocks; ++block) {
      const std::uint64_t length = block < blocks ? read(header_.blocks) + (block > 0 ? 1 : 0) : model.size();
      if (length > model.size()) throw Corrupt("a copy block runs past its list");
      if (block % 2 == 0) listed_.insert(listed_.end(), model.data(), model.data() + length);
      model = model.subspan(length);
    }
  }

  void read_intervals(std::uint64_t node, std::uint64_t degree) {
    const std::uint64_t count = read(header_.intervals);
    if (count == 0) return;
    copies_.swap(listed_);
    listed_.clear();
    auto copy = copies_.cbegin();
    std::uint64_t room = degree - copies_.size();
    for (std::uint64_t i = 0, next = 0; i < count; ++i) {
      next = i == 0 ? read_from(node, header_.intervals) : next + read(header_.intervals) + 1;
      const std::uint64_t length = read(header_.intervals) + static_cast<std::uint64_t>(header_.options.min_interval);
      if (length > room) throw Corrupt("an interval is longer than its list");
      room -= length;
      for (std::uint64_t k = 0; k < length; ++k, ++next) {
        while (copy != copies_.cend() && *copy < next) listed_.push_back(*copy++);
        listed_.push_back(checked(next));
      }
    }
    listed_.insert(listed_.end(), copy, copies_.cend());
  }

  void read_residuals(std::uint64_t node, std::span<Node> residuals) {
    if (residuals.empty()) return;
    std::uint64_t last = residuals[0] = checked(read_from(node, header_.residuals));
    for (Node& target : residuals.subspan(1)) last = target = checked(last + read(header_.residuals) + 1);
  }

  BitReader in_;
  const Header& header_;
  Adjacency& lists_;
  std::vector<Node> listed_;
  std::vector<Node> copies_;
};

Adjacency unsized_lists(const Header& header) {
  Adjacency lists;
  lists.offsets.resize(header.nodes + 1);
  lists.targets.resize(header.arcs);
  return lists;
}

Adjacency decode_in_sequence(std::string_view stream, const Header& header) {
  Adjacency lists = unsized_lists(header);
  RecordReader reader(stream, header, lists);
  for (std::uint64_t node = 0; node < header.nodes; ++node) {
    try {
      const std::uint64_t degree = reader.read_degree();
      if (degree > header.nodes || degree > header.arcs - lists.offsets[node]) {
        throw Corrupt(fmt::format("there are more arcs than the {} declared", header.arcs));
      }
      lists.offsets[node + 1] = lists.offsets[node] + degree;
      reader.read_rest(node, reader.read_reference(node));
    } catch (const Corrupt& fault) {
      throw Corrupt(fmt::format("at node {}, {}", node, fault.what()));
    }
  }
  if (lists.arcs() != header.arcs) {
    throw Corrupt(fmt::format("there are {} arcs, not the {} declared", lists.arcs(), header.arcs));
  }
  return lists;
}

/// Each record must end where the next is said to start, so the result is that of decode_in_sequence().
class ParallelDecoder {
 public:
  ParallelDecoder(std::string_view stream, const Header& header, std::string_view offsets)
      : stream_(stream), header_(header), starts_(header.nodes + 1), is_put_off_(header.nodes) {
    BitReader lengths(offsets);
    std::uint64_t position = 0;
    for (std::uint64_t& start : starts_) {
      start = position += lengths.gamma();
      expect(position <= 8 * stream.size());
    }
    expect(starts_[0] == 0);
    lists_.offsets = offsets_from_sizes(header.nodes, [&](std::size_t node) {
      const std::uint64_t degree =
          BitReader(stream, starts_[node]).read(header.degrees, static_cast<unsigned>(header.options.zeta));
      expect(degree <= header.nodes);
      return degree;
    });
    expect(lists_.arcs() == header.arcs);
    lists_.targets.resize(header.arcs);
  }

  Adjacency decode() {
    const Meter meter("decoding", header_.arcs);
    const auto put_off = map_chunks(lists_.chunks(16 * Chunks::default_grain), [&](Range nodes) {
      meter.add(lists_.offsets[nodes.end] - lists_.offsets[nodes.begin]);
      return decode_own(nodes);
    });
    RecordReader reader(stream_, header_, lists_);
    for (const std::vector<Node>& nodes : put_off) {
      for (const Node node : nodes) finish_record(reader, node, start_record(reader, node));
    }
    return std::move(lists_);
  }

 private:
  static void expect(bool agreement) {
    if (!agreement) throw Corrupt("the offsets are not this stream's");
  }

  std::uint64_t start_record(RecordReader& reader, std::size_t node) const {
    reader.seek(starts_[node]);
    reader.read_degree();
    return reader.read_reference(node);
  }

  void finish_record(RecordReader& reader, std::size_t node, std::uint64_t reference) const {
    reader.read_rest(node, reference);
    expect(reader.position() == starts_[node + 1]);
  }

  /// Returns the nodes that it has put off.
  std::vector<Node> decode_own(Range nodes) {
    std::vector<Node> put_off;
    RecordReader reader(stream_, header_, lists_);
    for (std::size_t node = nodes.begin; node < nodes.end; ++node) {
      const std::uint64_t reference = start_record(reader, node);
      const bool waits = reference > 0 && (node - reference < nodes.begin || is_put_off_[node - reference] != 0);
      is_put_off_[node] = waits ? 1 : 0;
      if (waits) {
        put_off.push_back(static_cast<Node>(node));
      } else {
        finish_record(reader, node, reference);
      }
    }
    return put_off;
  }

  std::string_view stream_;
  const Header& header_;
  Array<std::uint64_t> starts_;
  Array<std::uint8_t> is_put_off_;
  Adjacency lists_;
};

}  // namespace

Adjacency decode(std::string_view stream, const Header& header, std::string_view offsets) {
  if (header.nodes > 8 * stream.size()) {
    throw Corrupt(fmt::format("the stream is too short for {} nodes", header.nodes));
  }
  if (header.arcs > header.nodes * header.nodes) {
    throw Corrupt(fmt::format("{} nodes cannot have {} arcs", header.nodes, header.arcs));
  }
  try {
    if (!offsets.empty()) return ParallelDecoder(stream, header, offsets).decode();
  } catch (const Corrupt&) {
    // If the fault is the stream's, it comes up again below, with its node.
  }
  return decode_in_sequence(stream, header);
}

}  // namespace mloga::bv
