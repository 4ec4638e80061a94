// Each node is coded by its distance from the one before, round a ring of the nodes that the block has not yet used.
// So an order that is near the input's is cheap, and one that is random costs little more than log2 n! bits.
#include "archive/order.hpp"

#include "archive/adaptive.hpp"
#include "archive/sequence.hpp"
#include "bv/codes.hpp"
#include "graph/permutation.hpp"

namespace mloga::archive {
namespace {

constexpr std::size_t block_nodes = std::size_t{1} << 20;

/// A bit for each node, and a Fenwick tree over the words.
class Unused {
 public:
  explicit Unused(Node nodes)
      : words_((nodes + 63) / 64, ~std::uint64_t{0}), counts_(std::bit_ceil(words_.size()) + 1) {
    for (std::size_t i = 1; i < counts_.size(); ++i) counts_[i] = static_cast<Node>(64 * (i & -i));
  }

  Node rank_of(Node node) const {
    auto rank = static_cast<Node>(std::popcount(words_[node / 64] % (std::uint64_t{1} << node % 64)));
    for (std::size_t i = node / 64; i > 0; i -= i & -i) rank += counts_[i];
    return rank;
  }

  Node take(Node rank) {
    std::size_t word = 0;
    for (std::size_t step = counts_.size() / 2; step > 0; step /= 2) {
      Node& count = counts_[word + step];
      const bool passes = count <= rank;
      rank -= passes ? count : 0;
      count -= passes ? 0 : 1;
      word += passes ? step : 0;
    }
    std::uint64_t bits = words_[word];
    for (; rank > 0; --rank) bits &= bits - 1;
    words_[word] ^= bits & -bits;
    return static_cast<Node>(64 * word) + static_cast<Node>(std::countr_zero(bits));
  }

 private:
  std::vector<std::uint64_t> words_;
  std::vector<Node> counts_;
};

/// Only a decoder returns the nodes.
template <class Coder>
std::vector<Node> code_nodes(Coder& coder, Node nodes, std::size_t count, std::span<const Node> given) {
  Unused unused(nodes);
  NumberModel<> distances(32, 32);
  std::vector<Node> order;
  std::uint64_t last_rank = 0;
  std::uint64_t last_distance = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t left = nodes - i;
    const std::uint64_t ahead = Coder::decodes ? 0 : (unused.rank_of(given[i]) + left - last_rank) % left;
    const std::uint64_t distance = distances.code(coder, scale(last_distance, 31), scale(left, 31),
                                                  2 * ahead < left ? 2 * ahead : 2 * (left - ahead) - 1);
    require(distance < left, "the order names a node that is not there");
    last_rank = (last_rank + (distance % 2 == 0 ? distance / 2 : left - (distance + 1) / 2)) % left;
    last_distance = distance;
    const Node node = unused.take(static_cast<Node>(last_rank));
    if (Coder::decodes) order.push_back(node);
  }
  return order;
}

std::vector<Node> nodes_by_steps(const Block& block, Node nodes) {
  std::vector<Node> order;
  std::uint64_t node = 0;
  for (const std::uint64_t step : decode_sequence(block)) {
    node += static_cast<std::uint64_t>(bv::unfold(step % (std::uint64_t{1} << 32)));
    require(node < nodes, "the order names a node that is not there");
    order.push_back(static_cast<Node>(node));
  }
  return order;
}

}  // namespace

Section encode_order(std::span<const Node> order, Layout layout) {
  if (layout == Layout::pages) {
    return encode_sequence(order.size(), [&](std::size_t i, bool is_first) {
      return bv::fold(std::int64_t{order[i]} - (is_first ? 0 : order[i - 1]));
    });
  }
  return encode_blocks(Chunks(order.size(), block_nodes), [&](Encoder& encoder, Range range) {
    code_nodes(encoder, static_cast<Node>(order.size()), range.size(), order.subspan(range.begin));
  });
}

Array<Node> decode_order(const Section& section, Node nodes, Layout layout) {
  require(layout == Layout::pages || section.size() <= nodes / (block_nodes / 2) + 1, "the order has too many blocks");
  Array<Node> order = joined(layout == Layout::pages
                                 ? map_blocks(section, [&](const Block& block) { return nodes_by_steps(block, nodes); })
                                 : decode_blocks(section, [&](Decoder& decoder, Range range) {
                                     return code_nodes(decoder, nodes, range.size(), {});
                                   }));
  require(is_permutation(order), "the order repeats a node");
  return order;
}

}  // namespace mloga::archive
