// A binary range coder in integers. Both directions take the same calls and return the value, so that a model is
// written once: the decoder ignores the value that it is given.
#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace mloga::archive {

/// The bytes are not what the format allows.
class Corrupt : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require(bool condition, const char* otherwise) {
  if (!condition) throw Corrupt(otherwise);
}

/// Chances are from 1 to 4095, in 4096ths. So no bit is free, and a block's length bounds its symbols.
inline constexpr unsigned chance_bits = 12;
inline constexpr int certain = 1 << chance_bits;
inline constexpr std::uint32_t least_range = 1 << 24;

class Encoder {
 public:
  static constexpr bool decodes = false;

  [[gnu::always_inline]] bool bit(int chance_of_one, bool value) {
    const std::uint32_t bound = (range_ >> chance_bits) * static_cast<std::uint32_t>(chance_of_one);
    const std::uint32_t if_zero = static_cast<std::uint32_t>(value) - 1;
    narrow(bound & if_zero, bound + ((range_ - 2 * bound) & if_zero));
    return value;
  }

  /// Up to 8 bits, all values being as likely.
  std::uint32_t uniform(unsigned count, std::uint32_t value) {
    narrow((range_ >> count) * value, range_ >> count);
    return value;
  }

  /// The bytes so far, give or take one.
  std::size_t size() const { return bytes_.size(); }

  std::string finish() {
    for (int i = 0; i < 4; ++i) shift_out();
    return std::move(bytes_);
  }

 private:
  void narrow(std::uint32_t start, std::uint32_t size) {
    low_ += start;
    for (range_ = size; range_ < least_range; range_ <<= 8) shift_out();
  }

  void shift_out() {
    for (std::size_t i = bytes_.size(), carry = low_ >> 32; carry != 0; carry = bytes_[i] == 0 ? 1 : 0) {
      --i;
      bytes_[i] = static_cast<char>(static_cast<unsigned char>(bytes_[i]) + 1);
    }
    bytes_ += static_cast<char>(low_ >> 24);
    low_ = low_ % least_range << 8;
  }

  std::uint64_t low_ = 0;
  std::uint32_t range_ = UINT32_MAX;
  std::string bytes_;
};

class Decoder {
 public:
  static constexpr bool decodes = true;

  explicit Decoder(std::string_view bytes) : bytes_(bytes) {
    for (int i = 0; i < 4; ++i) shift_in();
  }

  bool bit(int chance_of_one, bool /*value*/) {
    const std::uint32_t bound = (range_ >> chance_bits) * static_cast<std::uint32_t>(chance_of_one);
    const bool value = code_ < bound;
    const std::uint32_t if_zero = static_cast<std::uint32_t>(value) - 1;
    narrow(bound & if_zero, bound + ((range_ - 2 * bound) & if_zero));
    return value;
  }

  std::uint32_t uniform(unsigned count, std::uint32_t /*value*/) {
    const std::uint32_t value = code_ / (range_ >> count);
    require(value >> count == 0, "a block is not a code");
    narrow((range_ >> count) * value, range_ >> count);
    return value;
  }

  void finish() const { require(bytes_.empty(), "a block is longer than its content"); }

 private:
  void narrow(std::uint32_t start, std::uint32_t size) {
    code_ -= start;
    for (range_ = size; range_ < least_range; range_ <<= 8) shift_in();
  }

  void shift_in() {
    require(!bytes_.empty(), "a block ends early");
    code_ = code_ << 8 | static_cast<unsigned char>(bytes_[0]);
    bytes_.remove_prefix(1);
  }

  std::string_view bytes_;
  std::uint32_t code_ = 0;
  std::uint32_t range_ = UINT32_MAX;
};

}  // namespace mloga::archive
