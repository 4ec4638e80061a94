// A part of an archive: items, cut into blocks that are coded independently.
#pragma once

#include <bit>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "archive/range_coder.hpp"
#include "runtime/base/checksum.hpp"
#include "runtime/base/leb128.hpp"
#include "runtime/tasks/parallel.hpp"

namespace mloga::archive {

inline void require_checksum([[maybe_unused]] std::string_view bytes, [[maybe_unused]] std::uint64_t checksum) {
#ifndef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION  // or no input would get further
  require(checksum_of(bytes) == checksum, "a checksum does not match");
#endif
}

struct Block {
  Range items;
  std::string_view bytes;
  std::shared_ptr<const Array<char>> owner = {};  ///< null if the bytes lie in a file
  std::optional<std::uint64_t> checksum = {};     ///< if the file has one for each block

  std::string_view checked() const {
    if (checksum) require_checksum(bytes, *checksum);
    return bytes;
  }
};

using Section = std::vector<Block>;

/// How the lists are held. They are absent from the file that goes with a BV graph. With pages, the order and the ids
/// give up some size for speed.
enum class Layout { absent, blocks, pages };

inline constexpr std::size_t checksum_bytes = 8;

/// With each block's checksum and its two counts, at seven bits a byte.
inline std::size_t serialised_bytes(const Section& section) {
  const auto bytes_for = [](std::size_t count) {
    return (static_cast<std::size_t>(std::bit_width(count | 1)) + 6) / 7;
  };
  std::size_t bytes = 0;
  for (const Block& block : section)
    bytes += bytes_for(block.items.size()) + bytes_for(block.bytes.size()) + checksum_bytes + block.bytes.size();
  return bytes;
}

inline std::string with_length(std::string_view bytes) {
  std::string field;
  put_leb128(field, bytes.size());
  return field.append(bytes);
}

/// Takes numbers and bytes off the front of a header or a block.
class Fields {
 public:
  explicit Fields(std::string_view bytes) : bytes_(bytes) {}

  std::size_t left() const { return bytes_.size(); }

  std::string_view bytes(std::uint64_t count) {
    require(count <= bytes_.size(), "it ends early");
    return std::exchange(bytes_, bytes_.substr(count)).substr(0, count);
  }

  std::uint64_t number(std::uint64_t most = UINT64_MAX) {
    const std::uint64_t number = take_leb128([&] { return bytes(1)[0]; });
    require(number <= most, "a field is out of range");
    return number;
  }

 private:
  std::string_view bytes_;
};

inline Block block_of(Range items, std::string_view bytes) {
  const auto owner = std::make_shared<const Array<char>>(bytes.begin(), bytes.end());
  return {items, {owner->data(), owner->size()}, owner};
}

/// A block of bytes_of(Range) for each chunk that is not empty.
template <class BytesOf>
Section blocks_of(const Chunks& chunks, const BytesOf& bytes_of) {
  Section section = map_chunks(chunks, [&](Range items) { return block_of(items, bytes_of(items)); });
  std::erase_if(section, [](const Block& block) { return block.items.size() == 0; });
  return section;
}

/// Calls code(Encoder&, Range) for each chunk.
template <class Code>
Section encode_blocks(const Chunks& chunks, const Code& code) {
  return blocks_of(chunks, [&](Range items) {
    Encoder encoder;
    code(encoder, items);
    return encoder.finish();
  });
}

/// The values of decode(Block).
template <class Decode>
auto map_blocks(const Section& section, const Decode& decode) {
  return map_chunks(Chunks(section.size(), 1, SIZE_MAX), [&](Range one) { return decode(section[one.begin]); });
}

/// The results of code(Decoder&, Range), which must take memory only as it decodes: the range is only a claim.
template <class Code>
auto decode_blocks(const Section& section, const Code& code) {
  return map_blocks(section, [&](const Block& block) {
    Decoder decoder(block.checked());
    auto result = code(decoder, block.items);
    decoder.finish();
    return result;
  });
}

}  // namespace mloga::archive
