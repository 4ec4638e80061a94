// A part of an archive: items, cut into blocks that are coded independently.
#pragma once

#include <bit>
#include <string>
#include <vector>

#include "archive/range_coder.hpp"
#include "runtime/tasks/parallel.hpp"

namespace mloga::archive {

struct Block {
  Range items;
  std::string bytes;
};

using Section = std::vector<Block>;

/// With each block's two counts, at seven bits a byte.
inline std::size_t serialised_bytes(const Section& section) {
  const auto bytes_for = [](std::size_t count) {
    return (static_cast<std::size_t>(std::bit_width(count | 1)) + 6) / 7;
  };
  std::size_t bytes = 0;
  for (const Block& block : section)
    bytes += bytes_for(block.items.size()) + bytes_for(block.bytes.size()) + block.bytes.size();
  return bytes;
}

/// Calls code(Encoder&, Range) for each chunk.
template <class Code>
Section encode_blocks(const Chunks& chunks, const Code& code) {
  Section section = map_chunks(chunks, [&](Range items) {
    Encoder encoder;
    code(encoder, items);
    return Block{items, encoder.finish()};
  });
  std::erase_if(section, [](const Block& block) { return block.items.size() == 0; });
  return section;
}

/// The results of code(Decoder&, Range), which must take memory only as it decodes: the range is only a claim.
template <class Code>
auto decode_blocks(const Section& section, const Code& code) {
  return map_chunks(Chunks(section.size(), 1, SIZE_MAX), [&](Range one) {
    const Block& block = section[one.begin];
    Decoder decoder(block.bytes);
    auto result = code(decoder, block.items);
    decoder.finish();
    return result;
  });
}

}  // namespace mloga::archive
