// An ascending sequence in about 3 + log2(its mean step) bits an item, with constant-time access.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace mloga {

/// The low bits of each value are stored as they are. Value i sets bit i + (its high bits) of a second array, in which
/// the place of every 64th set bit is noted.
class EliasFano {
 public:
  EliasFano() = default;
  /// For `count` values, none above `most`.
  EliasFano(std::uint64_t count, std::uint64_t most)
      : low_bits_(static_cast<unsigned>(std::bit_width(most / (count + 1) / 2))),
        low_(count * low_bits_ / 64 + 2),
        high_((count + (most >> low_bits_)) / 64 + 1) {}

  void push_back(std::uint64_t value) {
    const std::uint64_t low = value & mask();
    const std::uint64_t start = size_ * low_bits_;
    low_[start / 64] |= low << start % 64;
    low_[start / 64 + 1] |= low >> 1 >> (63 - start % 64);
    const std::uint64_t place = size_ + (value >> low_bits_);
    high_[place / 64] |= std::uint64_t{1} << place % 64;
    if (size_++ % 64 == 0) places_.push_back(place);
  }

  std::uint64_t operator[](std::uint64_t i) const {
    const std::uint64_t start = i * low_bits_;
    const std::uint64_t low = low_[start / 64] >> start % 64 | low_[start / 64 + 1] << 1 << (63 - start % 64);
    std::uint64_t word = places_[i / 64] / 64;
    std::uint64_t bits = high_[word] & ~std::uint64_t{0} << places_[i / 64] % 64;
    auto skipped = static_cast<int>(i % 64);
    for (; skipped >= std::popcount(bits); bits = high_[++word]) skipped -= std::popcount(bits);
    for (; skipped > 0; --skipped) bits &= bits - 1;
    return (64 * word + static_cast<unsigned>(std::countr_zero(bits)) - i) << low_bits_ | (low & mask());
  }

 private:
  std::uint64_t mask() const { return (std::uint64_t{1} << low_bits_) - 1; }

  unsigned low_bits_ = 0;
  std::uint64_t size_ = 0;
  std::vector<std::uint64_t> low_;
  std::vector<std::uint64_t> high_;
  std::vector<std::uint64_t> places_;
};

}  // namespace mloga
