#include "io/archive/packed_text.hpp"

#include <lzma.h>

namespace mloga::archive {
namespace {

/// The dictionary is no larger than the text, since setting it up can take longer than the rest.
struct LzmaFilters {
  explicit LzmaFilters(std::size_t text_bytes) {
    lzma_lzma_preset(&options, 6);
    options.dict_size = static_cast<std::uint32_t>(std::clamp<std::size_t>(text_bytes, 4096, options.dict_size));
    options.pb = 0;
  }

  lzma_options_lzma options{.mode = LZMA_MODE_NORMAL, .mf = LZMA_MF_BT4};
  std::array<lzma_filter, 2> chain{{{LZMA_FILTER_LZMA2, &options}, {LZMA_VLI_UNKNOWN, nullptr}}};
};

std::uint8_t* as_octets(char* bytes) { return reinterpret_cast<std::uint8_t*>(bytes); }
const std::uint8_t* as_octets(const char* bytes) { return reinterpret_cast<const std::uint8_t*>(bytes); }

}  // namespace

std::string packed_text(std::string_view text) {
  std::string code(lzma_block_buffer_bound(text.size()), '\0');
  std::size_t size = 0;
  if (lzma_raw_buffer_encode(LzmaFilters(text.size()).chain.data(), nullptr, as_octets(text.data()), text.size(),
                             as_octets(code.data()), &size, code.size()) != LZMA_OK) {
    throw std::bad_alloc();
  }
  std::string bytes;
  put_leb128(bytes, text.size());
  return bytes + with_length({code.data(), size});
}

Array<char> take_packed_text(Fields& fields) {
  constexpr std::size_t highest_ratio = 8192;
  Array<char> text(fields.number(highest_ratio * fields.left()));
  const std::string_view code = fields.bytes(fields.number());
  std::size_t taken = 0;
  std::size_t given = 0;
  const lzma_ret outcome =
      lzma_raw_buffer_decode(LzmaFilters(text.size()).chain.data(), nullptr, as_octets(code.data()), &taken,
                             code.size(), as_octets(text.data()), &given, text.size());
  require(outcome == LZMA_OK && taken == code.size() && given == text.size(), "a text is not a code");
  return text;
}

}  // namespace mloga::archive
