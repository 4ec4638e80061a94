// Bits and numbers whose chances are learnt as they are coded. Each has two contexts, whose opinions are mixed.
#pragma once

#include <array>
#include <bit>

#include "archive/range_coder.hpp"
#include "runtime/memory/array.hpp"

namespace mloga::archive {

/// The number of bits in `value`, but at most `most`: a context that grows with its logarithm.
constexpr std::size_t scale(std::uint64_t value, std::size_t most) {
  return std::min(static_cast<std::size_t>(std::bit_width(value)), most);
}

/// Numbers a context that has several parts. Each part but the first comes with the number of its values.
class Tuple {
 public:
  explicit constexpr Tuple(std::size_t first) : index_(first) {}

  constexpr Tuple with(std::size_t part, std::size_t values) const { return Tuple(index_ * values + part); }
  constexpr Tuple with_scale(std::uint64_t value, std::size_t most) const { return with(scale(value, most), most + 1); }
  constexpr Tuple with_capped(std::size_t value, std::size_t most) const {
    return with(std::min(value, most), most + 1);
  }
  constexpr operator std::size_t() const { return index_; }  // NOLINT(google-explicit-constructor)

 private:
  std::size_t index_;
};

/// Chances as log odds in 256ths of a bit, and back.
class Odds {
 public:
  static constexpr int most = 3071;

  constexpr Odds() noexcept {
    for (int chance = 0; chance < certain; ++chance) {
      odds_[static_cast<std::size_t>(chance)] =
          static_cast<std::int16_t>(log2(std::max(chance, 1)) - log2(certain - chance));
    }
    std::size_t chance = 1;
    for (int odds = -most; odds <= most; ++odds) {
      while (chance + 1 < odds_.size() && odds_[chance] < odds) ++chance;
      chances_[static_cast<std::size_t>(std::ptrdiff_t{odds} + most)] = static_cast<std::int16_t>(chance);
    }
  }

  int of(int chance) const { return odds_[static_cast<std::size_t>(chance)]; }
  int chance(std::int64_t odds) const {
    return chances_[static_cast<std::size_t>(std::clamp<std::int64_t>(odds, -most, most) + most)];
  }

 private:
  /// The floor of 256 log2(x), a bit at a time by squaring.
  static constexpr int log2(int x) {
    int log = static_cast<int>(scale(static_cast<std::uint64_t>(x), 32)) - 1;
    std::uint64_t mantissa = static_cast<std::uint64_t>(x) << (31 - log);
    for (int i = 0; i < 8; ++i) {
      mantissa = mantissa * mantissa >> 31;
      const std::uint64_t overflow = mantissa >> 32;
      log = 2 * log + static_cast<int>(overflow);
      mantissa >>= overflow;
    }
    return log;
  }

  std::array<std::int16_t, certain> odds_{};
  std::array<std::int16_t, 2 * most + 1> chances_{};
};

inline const Odds odds;

/// The share of ones so far, which settles into a moving average.
class Frequency {
 public:
  int chance() const { return share_ >> 4; }

  void learn(bool bit) {
    share_ = static_cast<std::uint16_t>(share_ + (((bit ? 65535 : 0) - share_) * rates[seen_] >> 15));
    seen_ = static_cast<std::uint16_t>(seen_ + (seen_ < memory ? 1 : 0));
  }

 private:
  static constexpr std::size_t memory = 255;
  static constexpr auto rates = [] {
    std::array<int, memory + 1> table{};
    for (std::size_t seen = 0; seen <= memory; ++seen) table[seen] = static_cast<int>(65536 / (2 * seen + 4));
    return table;
  }();

  std::uint16_t share_ = 32768;
  std::uint16_t seen_ = 0;
};

/// Adds the log odds of two frequencies, with weights that follow the gradient of the code length.
class Mixer {
 public:
  [[gnu::always_inline]] int chance(Frequency a, Frequency b) const {
    return odds.chance((odds.of(a.chance()) * weight_a_ + odds.of(b.chance()) * weight_b_) >> 16);
  }

  /// `chance` is what chance() gave.
  template <class Coder>
  [[gnu::always_inline]] bool code(Coder& coder, Frequency& a, Frequency& b, int chance, bool given) {
    const std::int64_t from_a = odds.of(a.chance());
    const std::int64_t from_b = odds.of(b.chance());
    const bool bit = coder.bit(chance, given);
    const int error = (bit ? certain : 0) - chance;
    weight_a_ += (from_a * error + 4096) >> 13;
    weight_b_ += (from_b * error + 4096) >> 13;
    a.learn(bit);
    b.learn(bit);
    return bit;
  }

 private:
  std::int64_t weight_a_ = 36000;
  std::int64_t weight_b_ = 36000;
};

/// Symbols of `Bits` bits, from the top, each bit in the context of those before it.
template <unsigned Bits>
class SymbolModel {
 public:
  SymbolModel(std::size_t contexts_a, std::size_t contexts_b) : a_(contexts_a << Bits), b_(contexts_b << Bits) {}

  template <class Coder>
  [[gnu::always_inline]] unsigned code(Coder& coder, std::size_t a, std::size_t b, unsigned given) {
    Frequency* const in_a = &a_[a << Bits];
    Frequency* const in_b = &b_[b << Bits];
    const auto chance_at = [&](std::size_t path) { return mixers_[path].chance(in_a[path], in_b[path]); };
    std::size_t path = 1;
    int chance = chance_at(path);
#pragma GCC unroll 8
    for (unsigned left = Bits - 1; left > 0; --left) {
      // A decoder would wait for each bit, and so works out the next chance for either value.
      const bool given_bit = (given >> left & 1) != 0;
      const int after_zero = chance_at(2 * path + (!Coder::decodes && given_bit ? 1 : 0));
      const int after_one = Coder::decodes ? chance_at(2 * path + 1) : after_zero;
      const int bit = mixers_[path].code(coder, in_a[path], in_b[path], chance, given_bit) ? 1 : 0;
      chance = after_zero ^ ((after_zero ^ after_one) & -bit);
      path = 2 * path + static_cast<std::size_t>(bit);
    }
    path = 2 * path + (mixers_[path].code(coder, in_a[path], in_b[path], chance, (given & 1) != 0) ? 1 : 0);
    return static_cast<unsigned>(path) - (1U << Bits);
  }

 private:
  Array<Frequency> a_;
  Array<Frequency> b_;
  std::array<Mixer, std::size_t{1} << Bits> mixers_;
};

class FlagModel {
 public:
  FlagModel(std::size_t contexts_a, std::size_t contexts_b) : a_(contexts_a), b_(contexts_b) {}

  template <class Coder>
  [[gnu::always_inline]] bool code(Coder& coder, std::size_t a, std::size_t b, bool given) {
    return mixer_.code(coder, a_[a], b_[b], mixer_.chance(a_[a], b_[b]), given);
  }

 private:
  Array<Frequency> a_;
  Array<Frequency> b_;
  Mixer mixer_;
};

/// Numbers of fewer than 2^LengthBits bits: their length, the two bits below the leading one, and the rest as they are.
template <unsigned LengthBits = 5>
class NumberModel {
 public:
  NumberModel(std::size_t contexts_a, std::size_t contexts_b)
      : lengths_(contexts_a, contexts_b), leading_(contexts_a << LengthBits << 2) {}

  template <class Coder>
  std::uint64_t code(Coder& coder, std::size_t a, std::size_t b, std::uint64_t given) {
    const unsigned length = lengths_.code(coder, a, b, static_cast<unsigned>(scale(given, 64)));
    if (length < 2) return length;
    require(length <= 64, "a number is too long");
    std::uint64_t number = 1;
    unsigned left = length - 1;
    Frequency* const leading = &leading_[((length <= 4 ? a << LengthBits : 0) + length) << 2];
    for (; left > 0 && number < 4; --left) {
      const bool bit = coder.bit(std::max(leading[number].chance(), 1), (given >> (left - 1) & 1) != 0);
      leading[number].learn(bit);
      number = 2 * number + (bit ? 1 : 0);
    }
    while (left > 0) {
      const unsigned count = std::min(left, 8U);
      left -= count;
      number = number << count | coder.uniform(count, static_cast<std::uint32_t>(given >> left) % (1U << count));
    }
    return number;
  }

 private:
  SymbolModel<LengthBits> lengths_;
  Array<Frequency> leading_;
};

using LongNumberModel = NumberModel<7>;

}  // namespace mloga::archive
