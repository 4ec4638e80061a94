#include "bv/random_access.hpp"

#include "bv/record_reader.hpp"

namespace mloga::bv {

RandomAccess::RandomAccess(std::string_view stream, const Header& header, std::string_view offsets)
    : stream_(stream), header_(header) {
  if (header.nodes > 8 * stream.size())
    throw Corrupt(fmt::format("the stream is too short for {} nodes", header.nodes));
  try {
    read_offsets(offsets);
  } catch (const Corrupt&) {
    starts_ = EliasFano(header.nodes + 1, 8 * stream.size());
    starts_.push_back(0);
    scan({0, header.nodes}, [&](Node, std::span<const Node>, std::uint64_t end) { starts_.push_back(end); });
  }
}

/// Offsets are stored as steps, so a wrong one shifts all that follow, and the end shows it.
void RandomAccess::read_offsets(std::string_view offsets) {
  starts_ = EliasFano(header_.nodes + 1, 8 * stream_.size());
  BitReader steps(offsets);
  std::uint64_t position = 0;
  for (std::uint64_t node = 0; node <= header_.nodes; ++node) {
    position += steps.gamma();
    if (position > 8 * stream_.size()) throw Corrupt("the offsets pass the end of the stream");
    starts_.push_back(position);
  }
  const bool leaves_bits = stream_.find_first_not_of('\0', (position + 7) / 8) != std::string_view::npos ||
                           (position % 8 != 0 && BitReader(stream_, position).bits(8 - position % 8) != 0);
  if (starts_[0] != 0 || leaves_bits) throw Corrupt("the offsets are not this stream's");
  std::vector<Node> last;
  if (header_.nodes > 0) decode(static_cast<Node>(header_.nodes - 1), last);
}

std::size_t RandomAccess::degree(Node node) const {
  RecordReader::Scratch unused;
  RecordReader reader(stream_, header_, unused);
  reader.seek(starts_[node]);
  return reader.read_degree();
}

void RandomAccess::decode(Node node, std::vector<Node>& list) const {
  struct Link {
    std::uint64_t node;
    std::uint64_t degree;
    std::uint64_t reference;
    std::uint64_t rest;  ///< where the record goes on
  };
  // Allocating these would take as long as decoding a short list.
  thread_local RecordReader::Scratch scratch;
  thread_local std::vector<Link> chain;
  thread_local std::vector<Node> model;
  RecordReader reader(stream_, header_, scratch);
  chain.clear();
  for (std::uint64_t next = node; chain.empty() || chain.back().reference > 0; next -= chain.back().reference) {
    reader.seek(starts_[next]);
    const std::uint64_t degree = reader.read_degree();
    const std::uint64_t reference = reader.read_reference(next, degree);
    chain.push_back({next, degree, reference, reader.position()});
  }
  for (auto link = chain.rbegin(); link != chain.rend(); ++link) {
    model.swap(list);
    list.resize(link->degree);
    reader.seek(link->rest);
    reader.read_rest(link->node, link->reference, model, list);
  }
  if (reader.position() != starts_[node + 1])
    throw Corrupt(fmt::format("the record of node {} does not end at the next offset", node));
}

void RandomAccess::scan(Range nodes, FunctionRef<void(Node, std::span<const Node>, std::uint64_t)> visit) const {
  RecordReader::Scratch scratch;
  RecordReader reader(stream_, header_, scratch);
  std::vector<std::vector<Node>> window(std::min(static_cast<std::uint64_t>(header_.options.window), header_.nodes) +
                                        1);
  std::uint64_t arcs = 0;
  for (std::size_t node = nodes.begin - std::min(nodes.begin, window.size() - 1); node < nodes.begin; ++node) {
    decode(static_cast<Node>(node), window[node % window.size()]);
  }
  reader.seek(starts_[nodes.begin]);
  for (auto node = static_cast<Node>(nodes.begin); node < nodes.end; ++node) {
    std::vector<Node>& list = window[node % window.size()];
    list.resize(reader.read_degree());
    const std::uint64_t reference = reader.read_reference(node, list.size());
    reader.read_rest(node, reference, window[(node - reference) % window.size()], list);
    arcs += list.size();
    visit(node, list, reader.position());
  }
  if (nodes.size() == header_.nodes && arcs != header_.arcs)
    throw Corrupt(fmt::format("there are {} arcs, not the {} declared", arcs, header_.arcs));
}

}  // namespace mloga::bv
