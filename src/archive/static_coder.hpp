// Flags and numbers under frequencies that are fitted to a graph once, so that decoding can start at any page. The code
// is rANS. As with the range coder, both directions take the same calls.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <span>
#include <vector>

#include "archive/range_coder.hpp"

namespace mloga::archive {

inline constexpr unsigned slot_bits = 14;
inline constexpr std::uint32_t all_slots = 1U << slot_bits;
/// A number below 8 is its own token. Another's token has its length and one more bit, and the rest are plain.
inline constexpr std::size_t most_tokens = 64;

/// Contexts below `flags` are those of flags, and the others those of numbers.
struct Contexts {
  std::size_t flags;
  std::size_t all;
};

struct Symbol {
  std::uint16_t context;
  std::uint8_t token;
  std::uint8_t plain_bits;
  std::uint32_t plain;
};

/// Notes what a model codes, to be counted or encoded.
class Recorder {
 public:
  static constexpr bool decodes = false;

  bool flag(std::size_t context, bool value) {
    add(context, value ? 1 : 0, 0, 0);
    return value;
  }

  std::uint32_t number(std::size_t context, std::uint32_t value) {
    const unsigned plain_bits = value < 8 ? 0 : static_cast<unsigned>(std::bit_width(value)) - 2;
    add(context, 2 * plain_bits + (value >> plain_bits) + (value < 8 ? 0 : 2), plain_bits, value % (1U << plain_bits));
    return value;
  }

  std::vector<Symbol> symbols;

 private:
  void add(std::size_t context, unsigned token, unsigned plain_bits, std::uint32_t plain) {
    symbols.push_back({static_cast<std::uint16_t>(context), static_cast<std::uint8_t>(token),
                       static_cast<std::uint8_t>(plain_bits), plain});
  }
};

/// How often each token came in each context.
using TokenCounts = std::vector<std::array<std::uint32_t, most_tokens>>;

/// Every token that can occur has a slot, so a sample is enough to fit them.
class Frequencies {
 public:
  /// The counts, rounded, as the file holds them.
  static std::string described(Contexts contexts, const TokenCounts& counts);
  /// No number is above `most`. Throws Corrupt.
  Frequencies(Contexts contexts, std::string_view description, std::uint32_t most);

  double bits_of(std::span<const Symbol> symbols) const;
  /// Appends the code of one page.
  void encode(std::span<const Symbol> symbols, std::string& bytes) const;

 private:
  friend class StaticDecoder;

  static constexpr unsigned guide_shift = slot_bits - 8;

  struct Tokens {
    std::array<std::uint16_t, most_tokens + 1> starts;
    /// The token that has each 64th slot.
    std::array<std::uint8_t, (all_slots >> guide_shift)> guide;
  };

  /// The first slot, and how many.
  std::pair<std::uint32_t, std::uint32_t> slots_of(const Symbol& symbol) const;

  std::vector<std::uint16_t> zero_slots_;  ///< of each flag
  std::vector<Tokens> numbers_;            ///< by context, less the flags'
};

class StaticDecoder {
 public:
  static constexpr bool decodes = true;

  /// Four more bytes must be readable after the page.
  StaticDecoder(const Frequencies& frequencies, std::string_view page)
      : zero_slots_(frequencies.zero_slots_.data()),
        numbers_(frequencies.numbers_.data()),
        flags_(frequencies.zero_slots_.size()),
        next_(page.data() + (page.size() <= 8 ? page.size() : 5 + (page.size() - 5) % 4)),
        end_(page.data() + page.size()) {
    static_assert(std::endian::native == std::endian::little);
    for (const char* byte = next_; byte-- != page.data();) state_ = state_ << 8 | static_cast<unsigned char>(*byte);
  }

  [[gnu::always_inline]] bool flag(std::size_t context, bool /*value*/) {
    const std::uint64_t zeros = zero_slots_[context];
    const bool value = state_ % all_slots >= zeros;
    const std::uint64_t if_zero = (state_ >> slot_bits) * zeros + state_ % all_slots;
    const std::uint64_t if_one = state_ + state_ % all_slots - if_zero - zeros;
    refill(if_zero ^ ((if_zero ^ if_one) & -static_cast<std::uint64_t>(value)));
    return value;
  }

  [[gnu::always_inline]] std::uint32_t number(std::size_t context, std::uint32_t /*value*/) {
    const Frequencies::Tokens& tokens = numbers_[context - flags_];
    const auto slot = static_cast<std::uint32_t>(state_ % all_slots);
    unsigned token = tokens.guide[slot >> Frequencies::guide_shift];
    while (slot >= tokens.starts[token + 1]) ++token;
    const std::uint32_t start = tokens.starts[token];
    refill((state_ >> slot_bits) * (tokens.starts[token + 1] - start) + slot - start);
    const auto [least, plain_bits] = meanings[token];
    const auto plain = static_cast<std::uint32_t>(state_) & ((1U << plain_bits) - 1);
    refill(state_ >> plain_bits);
    return least + plain;
  }

  void finish() const { require(state_ == 0 && next_ == end_, "a page is longer than its content"); }

 private:
  static constexpr auto meanings = [] {
    std::array<std::array<std::uint32_t, 2>, most_tokens> table{};
    for (std::uint32_t token = 0; token < most_tokens; ++token) {
      table[token] = token < 8 ? std::array{token, 0U} : std::array{(2 + token % 2) << (token / 2 - 2), token / 2 - 2};
    }
    return table;
  }();

  /// Without a branch, which could not be predicted.
  [[gnu::always_inline]] void refill(std::uint64_t state) {
    std::uint32_t word = 0;
    std::memcpy(&word, next_, sizeof word);
    const std::uint64_t takes = -static_cast<std::uint64_t>(state < (next_ != end_ ? std::uint64_t{1} << 32 : 0));
    state_ = state ^ ((state ^ (state << 32 | word)) & takes);
    next_ += takes & 4;
  }

  const std::uint16_t* zero_slots_;
  const Frequencies::Tokens* numbers_;
  std::size_t flags_;
  const char* next_;
  const char* end_;
  std::uint64_t state_ = 0;
};

}  // namespace mloga::archive
