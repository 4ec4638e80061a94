#include "archive/sequence.hpp"

#include "archive/adaptive.hpp"
#include "archive/static_coder.hpp"

namespace mloga::archive {
namespace {

constexpr std::size_t block_items = std::size_t{1} << 16;
constexpr Contexts sequence_contexts{0, 9};
/// A number from here on follows this one, in three parts.
constexpr std::uint32_t escape = (1U << 30) - 1;

template <class Coder>
[[gnu::always_inline]] inline std::uint64_t code_item(Coder& coder, std::uint64_t last, std::uint64_t given) {
  const std::uint32_t small =
      coder.number((scale(last, 20) + 2) / 3, static_cast<std::uint32_t>(std::min<std::uint64_t>(given, escape)));
  if (small < escape) return small;
  std::uint64_t large = 0;
  for (const int shift : {44, 22, 0})
    large = large << 22 | coder.number(8, static_cast<std::uint32_t>(given >> shift) % (1U << 22));
  return large;
}

}  // namespace

Section encode_sequence(std::size_t count, FunctionRef<std::uint64_t(std::size_t, bool)> step) {
  return blocks_of(Chunks(count, block_items, SIZE_MAX), [&](Range items) {
    Recorder recorder;
    std::uint64_t last = 0;
    for (std::size_t i = items.begin; i < items.end; ++i) last = code_item(recorder, last, step(i, i == items.begin));
    TokenCounts counts(sequence_contexts.all);
    for (const Symbol& symbol : recorder.symbols) ++counts[symbol.context][symbol.token];
    const std::string description = Frequencies::described(sequence_contexts, counts);
    std::string code;
    Frequencies(sequence_contexts, description, escape).encode(recorder.symbols, code);
    return with_length(code) + description;
  });
}

std::vector<std::uint64_t> decode_sequence(const Block& block) {
  require(block.items.size() <= block_items, "a block has too many items");
  Fields fields(block.checked());
  const std::string_view code = fields.bytes(fields.number());
  const Frequencies frequencies(sequence_contexts, fields.bytes(fields.left()), escape);
  StaticDecoder decoder(frequencies, code);
  std::vector<std::uint64_t> items(block.items.size());
  std::uint64_t last = 0;
  for (std::uint64_t& item : items) item = last = code_item(decoder, last, 0);
  decoder.finish();
  return items;
}

}  // namespace mloga::archive
