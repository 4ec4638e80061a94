// A list may copy from the few before it, and those from others. So a task that starts in the middle of the stream puts
// off each list that leads back past its start. Those few are decoded afterwards, in order.
#include "bv/decoder.hpp"

#include <fmt/core.h>

#include "bv/record_reader.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga::bv {
namespace {

Adjacency unsized_lists(const Header& header) {
  Adjacency lists;
  lists.offsets.resize(header.nodes + 1);
  lists.targets.resize(header.arcs);
  return lists;
}

Adjacency decode_in_sequence(std::string_view stream, const Header& header) {
  Adjacency lists = unsized_lists(header);
  RecordReader::Scratch scratch;
  RecordReader reader(stream, header, scratch);
  for (std::uint64_t node = 0; node < header.nodes; ++node) {
    try {
      const std::uint64_t degree = reader.read_degree();
      if (degree > header.arcs - lists.offsets[node]) {
        throw Corrupt(fmt::format("there are more arcs than the {} declared", header.arcs));
      }
      lists.offsets[node + 1] = lists.offsets[node] + degree;
      const std::uint64_t reference = reader.read_reference(node, degree);
      reader.read_rest(node, reference, lists.row(node - reference), lists.row(node));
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
    RecordReader::Scratch scratch;
    RecordReader reader(stream_, header_, scratch);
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
    return reader.read_reference(node, reader.read_degree());
  }

  void finish_record(RecordReader& reader, std::size_t node, std::uint64_t reference) {
    reader.read_rest(node, reference, lists_.row(node - reference), lists_.row(node));
    expect(reader.position() == starts_[node + 1]);
  }

  /// Returns the nodes that it has put off.
  std::vector<Node> decode_own(Range nodes) {
    std::vector<Node> put_off;
    RecordReader::Scratch scratch;
    RecordReader reader(stream_, header_, scratch);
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
