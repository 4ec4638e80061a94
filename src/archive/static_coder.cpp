#include "archive/static_coder.hpp"

#include <cmath>
#include <numeric>

#include "archive/adaptive.hpp"

namespace mloga::archive {
namespace {

/// A token's weight is the square of its level. Rounding a root costs about as much on every count.
using Levels = std::array<std::uint32_t, most_tokens>;
constexpr std::uint32_t highest_level = 127;

Levels levels_of(const std::array<std::uint32_t, most_tokens>& counts) {
  const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
  const double scale = std::min(0.3, highest_level * highest_level / (total + 1));
  Levels levels{};
  std::ranges::transform(counts, levels.begin(), [&](double count) { return std::lround(std::sqrt(scale * count)); });
  return levels;
}

/// Each context gives the number of its tokens up to the last that came, and then their levels.
template <class Coder>
void code_levels(Coder& coder, Contexts contexts, std::vector<Levels>& all) {
  NumberModel<3> counts(2 * 8, 2 * 8);
  NumberModel<3> levels(2 * 8 * 8, 2 * 8 * 8);
  std::array<std::size_t, 2> last_counts{};
  Levels above{};
  for (std::size_t context = 0; context < contexts.all; ++context) {
    Levels& own = all[context];
    const Tuple kind(context < contexts.flags ? 0 : 1);
    const auto given = own.rend() - std::find_if(own.rbegin(), own.rend(), std::identity());
    const std::size_t count = counts.code(coder, kind.with_scale(last_counts[0], 7), kind.with_scale(last_counts[1], 7),
                                          static_cast<std::uint64_t>(given));
    require(count <= most_tokens, "a context has too many tokens");
    last_counts = {count, last_counts[0]};
    for (std::size_t i = 0; i < count; ++i) {
      const Tuple after = kind.with_scale(i > 0 ? own[i - 1] : 0, 7);
      own[i] = static_cast<std::uint32_t>(
          levels.code(coder, after.with_scale(i > 1 ? own[i - 2] : 0, 7), after.with_scale(above[i], 7), own[i]));
    }
    if (count > 0) above = own;
  }
}

/// Where each token's slots start.
std::array<std::uint16_t, most_tokens + 1> starts_of(const Levels& levels, std::size_t tokens) {
  const auto weight = [&](std::size_t token) { return 8 * std::uint64_t{levels[token]} * levels[token] + 1; };
  std::uint64_t total = 0;
  for (std::size_t token = 0; token < tokens; ++token) total += weight(token);
  std::array<std::uint16_t, most_tokens + 1> starts{};
  starts.fill(all_slots);
  for (std::size_t token = 0, before = 0; token < tokens; before += weight(token++)) {
    starts[token] = static_cast<std::uint16_t>(token + before * (all_slots - tokens) / total);
  }
  return starts;
}

}  // namespace

std::string Frequencies::described(Contexts contexts, const TokenCounts& counts) {
  std::vector<Levels> levels(contexts.all);
  std::ranges::transform(counts, levels.begin(), levels_of);
  Encoder encoder;
  code_levels(encoder, contexts, levels);
  return encoder.finish();
}

Frequencies::Frequencies(Contexts contexts, std::string_view description, std::uint32_t most)
    : zero_slots_(contexts.flags), numbers_(contexts.all - contexts.flags) {
  std::vector<Levels> levels(contexts.all);
  Decoder decoder(description);
  code_levels(decoder, contexts, levels);
  decoder.finish();
  const std::size_t tokens = 2 * scale(std::max(most, 64U), 30) + 2;
  for (std::size_t flag = 0; flag < contexts.flags; ++flag) zero_slots_[flag] = starts_of(levels[flag], 2)[1];
  for (std::size_t i = 0; i < numbers_.size(); ++i) {
    auto& [starts, guide] = numbers_[i];
    starts = starts_of(levels[contexts.flags + i], tokens);
    const auto first_entry = [](std::size_t slot) { return (slot + (1U << guide_shift) - 1) >> guide_shift; };
    for (std::size_t token = 0; token < tokens; ++token) {
      std::fill(guide.data() + first_entry(starts[token]), guide.data() + first_entry(starts[token + 1]), token);
    }
  }
}

std::pair<std::uint32_t, std::uint32_t> Frequencies::slots_of(const Symbol& symbol) const {
  if (symbol.context < zero_slots_.size()) {
    const std::uint32_t zeros = zero_slots_[symbol.context];
    return {symbol.token * zeros, symbol.token == 0 ? zeros : all_slots - zeros};
  }
  const auto& starts = numbers_[symbol.context - zero_slots_.size()].starts;
  return {starts[symbol.token], starts[symbol.token + 1U] - starts[symbol.token]};
}

double Frequencies::bits_of(std::span<const Symbol> symbols) const {
  double bits = 0;
  for (const Symbol& symbol : symbols) {
    bits += symbol.plain_bits + slot_bits - std::log2(static_cast<float>(slots_of(symbol).second));
  }
  return bits;
}

/// The state starts at 0, and is written in as few bytes as it needs. So a page costs about a byte more than its
/// symbols.
void Frequencies::encode(std::span<const Symbol> symbols, std::string& bytes) const {
  const std::size_t start = bytes.size();
  std::uint64_t state = 0;
  const auto shift_out = [&] { bytes += static_cast<char>(std::exchange(state, state >> 8)); };
  const auto put = [&](std::uint64_t first, std::uint64_t count, unsigned bits) {
    if (state >> (64 - bits) >= count) {
      for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(state >> shift);
      state >>= 32;
    }
    state = (state / count << bits) + state % count + first;
  };
  for (auto symbol = symbols.rbegin(); symbol != symbols.rend(); ++symbol) {
    if (symbol->plain_bits > 0) put(symbol->plain, 1, symbol->plain_bits);
    const auto [first, count] = slots_of(*symbol);
    put(first, count, slot_bits);
  }
  const std::size_t words_end = bytes.size();
  while (state > 0) shift_out();
  std::reverse(bytes.begin() + static_cast<std::ptrdiff_t>(words_end), bytes.end());
  std::reverse(bytes.begin() + static_cast<std::ptrdiff_t>(start), bytes.end());
}

}  // namespace mloga::archive
