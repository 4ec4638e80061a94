// WebGraph's instantaneous codes over bit streams that fill each byte from the top.
#pragma once

#include <bit>
#include <cstdint>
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

/// Takes the same calls as BitWriter, and only counts.
class BitCounter {
 public:
  void unary(std::uint64_t x) { bits_ += x + 1; }
  void gamma(std::uint64_t x) { bits_ += 2 * floor_log2(x + 1) + 1; }
  void zeta(std::uint64_t x, unsigned k) {
    const unsigned log = floor_log2(x + 1);
    const unsigned h = k == 3 ? log / 3 : log / k;  // the default needs no division
    bits_ += (h + 1) * (k + 1) - (h * k == log ? 1 : 0);
  }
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

  /// Bits written in all, including those taken.
  std::uint64_t size() const { return size_; }
  /// Removes and returns the whole words so far, or with `last` everything, padded to a byte with zeros.
  std::string take_bytes(bool last);

 private:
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

/// Throws Corrupt at the end of the stream, or for a number too large to be part of any graph.
class BitReader {
 public:
  explicit BitReader(std::string_view bytes) : bytes_(bytes) {}

  std::uint64_t bits(std::uint64_t count);
  std::uint64_t unary();
  std::uint64_t gamma();
  /// `k` is the parameter of the zeta and Golomb codes.
  std::uint64_t read(Code code, unsigned k);

 private:
  std::uint64_t peek() const;
  void skip(std::uint64_t count);
  std::uint64_t with_leading_one(std::uint64_t count);

  std::string_view bytes_;
  std::uint64_t position_ = 0;
};

}  // namespace mloga::bv
