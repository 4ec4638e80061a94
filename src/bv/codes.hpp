// WebGraph's instantaneous codes over bit streams that fill each byte from the top.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace mloga::bv {

constexpr unsigned floor_log2(std::uint64_t x) { return static_cast<unsigned>(std::bit_width(x | 1)) - 1; }

/// Signed to natural: 0, -1, 1, -2, ... become 0, 1, 2, 3, ...
constexpr std::uint64_t fold(std::int64_t z) { return static_cast<std::uint64_t>(z >= 0 ? 2 * z : -2 * z - 1); }
constexpr std::int64_t unfold(std::uint64_t x) {
  return x % 2 == 0 ? static_cast<std::int64_t>(x / 2) : -static_cast<std::int64_t>(x / 2) - 1;
}

constexpr unsigned gamma_bits(std::uint64_t x) { return 2 * floor_log2(x + 1) + 1; }
/// The length of the zeta code of x depends only on `log`, the floor_log2 of x + 1.
constexpr unsigned zeta_bits(unsigned log, unsigned k) {
  const unsigned h = k == 3 ? log / 3 : log / k;  // the default needs no division
  return (h + 1) * (k + 1) - (h * k == log ? 1 : 0);
}

/// Takes the same calls as BitWriter, and only counts.
class BitCounter {
 public:
  void unary(std::uint64_t x) { bits_ += x + 1; }
  void gamma(std::uint64_t x) { bits_ += gamma_bits(x); }
  void zeta(std::uint64_t x, unsigned k) { bits_ += zeta_bits(floor_log2(x + 1), k); }
  std::uint64_t size() const { return bits_; }

 private:
  std::uint64_t bits_ = 0;
};

class BitWriter {
 public:
  /// `value` must fit in `count` bits, at most 64.
  void bits(std::uint64_t value, unsigned count);
  void unary(std::uint64_t x);
  void gamma(std::uint64_t x);
  void zeta(std::uint64_t x, unsigned k);
  void append(const BitWriter& other);
  /// As append() and then take_bytes(false), but in constant time, for a caller that has those bytes made elsewhere.
  void pass_over(const BitWriter& other);

  /// Bits written in all, including those taken.
  std::uint64_t size() const { return size_; }
  /// Removes and returns the whole words so far, or with `last` everything, padded to a byte with zeros.
  std::string take_bytes(bool last);

 private:
  void after_zeros(unsigned zeros, std::uint64_t value, unsigned count);
  void append_from(const BitWriter& other, std::size_t first_word);

  std::vector<std::uint64_t> words_;
  std::uint64_t pending_ = 0;  ///< its top size_ % 64 bits
  std::uint64_t size_ = 0;
};

/// The stream is not what the format allows.
class Corrupt : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Code { unary, gamma, delta, zeta, golomb, nibble };

constexpr std::uint64_t big_endian(std::uint64_t word) {
  return std::endian::native == std::endian::big ? word : __builtin_bswap64(word);
}

/// Throws Corrupt at the end of the stream, or for a number too large to be part of any graph.
class BitReader {
 public:
  explicit BitReader(std::string_view bytes, std::uint64_t position = 0) : bytes_(bytes), position_(position) {}

  void seek(std::uint64_t position) { position_ = position; }
  std::uint64_t position() const { return position_; }
  std::uint64_t bits(std::uint64_t count);
  std::uint64_t unary();

  std::uint64_t gamma() {
    const std::uint64_t word = peek();
    const auto length = 2 * static_cast<unsigned>(std::countl_zero(word)) + 1;
    if (length > peeked_bits) return read_any(Code::gamma, 0);
    skip(length);
    return (word >> (64 - length)) - 1;
  }

  std::uint64_t zeta(unsigned k) {
    const std::uint64_t word = peek();
    const auto h = static_cast<unsigned>(std::countl_zero(word));
    const unsigned width = h * k + k;
    if (h + 1 + width > peeked_bits) return read_any(Code::zeta, k);
    const std::uint64_t longer = word << (h + 1) >> (64 - width);
    const std::uint64_t least = std::uint64_t{1} << h * k;
    const bool is_short = longer < 2 * least;
    skip(h + width + (is_short ? 0 : 1));
    return (is_short ? longer / 2 + least : longer) - 1;
  }

  /// `k` is the parameter of the zeta and Golomb codes.
  std::uint64_t read(Code code, unsigned k) {
    if (code == Code::zeta) return zeta(k);
    return code == Code::gamma ? gamma() : read_any(code, k);
  }

 private:
  static constexpr unsigned peeked_bits = 57;

  /// At the top of a word; zeros past the end.
  std::uint64_t peek() const {
    const std::size_t byte = position_ / 8;
    std::uint64_t word = 0;
    if (byte + 8 <= bytes_.size()) {
      std::memcpy(&word, bytes_.data() + byte, 8);
    } else if (byte < bytes_.size()) {
      std::memcpy(&word, bytes_.data() + byte, bytes_.size() - byte);
    }
    return big_endian(word) << (position_ % 8);
  }

  void skip(std::uint64_t count) {
    position_ += count;
    if (position_ > 8 * bytes_.size()) ends_early();
  }

  [[noreturn]] static void ends_early();
  std::uint64_t read_any(Code code, unsigned k);
  std::uint64_t with_leading_one(std::uint64_t count);

  std::string_view bytes_;
  std::uint64_t position_;
};

}  // namespace mloga::bv
