#include "bv/codes.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace mloga::bv {
namespace {

/// Enough for any number in a graph, and within what one unaligned load can give.
constexpr std::uint64_t widest_field = 48;

}  // namespace

void BitWriter::bits(std::uint64_t value, unsigned count) {
  if (count == 0) return;
  const auto used = static_cast<unsigned>(size_ % 64);
  const std::uint64_t at_top = value << (64 - count);
  pending_ |= at_top >> used;
  size_ += count;
  if (used + count < 64) return;
  words_.push_back(pending_);
  pending_ = used == 0 ? 0 : at_top << (64 - used);
}

void BitWriter::after_zeros(unsigned zeros, std::uint64_t value, unsigned count) {
  if (zeros + count > 64) bits(0, std::exchange(zeros, 0));
  bits(value, zeros + count);
}

void BitWriter::unary(std::uint64_t x) {
  for (; x >= 64; x -= 64) bits(0, 64);
  bits(1, static_cast<unsigned>(x) + 1);
}

void BitWriter::gamma(std::uint64_t x) {
  const unsigned log = floor_log2(x + 1);
  after_zeros(log, x + 1, log + 1);
}

void BitWriter::zeta(std::uint64_t x, unsigned k) {
  const std::uint64_t y = x + 1;
  const unsigned log = floor_log2(y);
  const unsigned h = log / k;
  const unsigned is_short = log == h * k ? 1 : 0;
  const unsigned width = h * k + k - is_short;
  after_zeros(h, std::uint64_t{1} << width | (y - (std::uint64_t{is_short} << log)), width + 1);
}

void BitWriter::append_from(const BitWriter& other, std::size_t first_word) {
  size_ += 64 * first_word;
  for (std::size_t i = first_word; i < other.words_.size(); ++i) bits(other.words_[i], 64);
  if (const auto rest = static_cast<unsigned>(other.size_ % 64); rest > 0) bits(other.pending_ >> (64 - rest), rest);
}

void BitWriter::append(const BitWriter& other) { append_from(other, 0); }

void BitWriter::pass_over(const BitWriter& other) {
  append_from(other, std::max<std::size_t>(other.words_.size(), 1) - 1);
  words_.clear();
}

std::string BitWriter::take_bytes(bool last) {
  const std::size_t size = 8 * words_.size() + (last ? (size_ % 64 + 7) / 8 : 0);
  words_.push_back(pending_);
  std::transform(words_.begin(), words_.end(), words_.begin(), big_endian);
  std::string bytes(reinterpret_cast<const char*>(words_.data()), size);
  words_.clear();
  return bytes;
}

void BitReader::ends_early() { throw Corrupt("the stream ends early"); }

std::uint64_t BitReader::bits(std::uint64_t count) {
  if (count > widest_field) throw Corrupt("a number is too large");
  const std::uint64_t value = count == 0 ? 0 : peek() >> (64 - count);
  skip(count);
  return value;
}

std::uint64_t BitReader::unary() {
  std::uint64_t zeros = 0;
  for (; peek() >> 8 == 0; zeros += 56) skip(56);
  const auto rest = static_cast<std::uint64_t>(std::countl_zero(peek()));
  skip(rest + 1);
  return zeros + rest;
}

std::uint64_t BitReader::with_leading_one(std::uint64_t count) {
  const std::uint64_t low = bits(count);
  return std::uint64_t{1} << count | low;
}

std::uint64_t BitReader::read_any(Code code, unsigned k) {
  switch (code) {
    case Code::unary:
      return unary();
    case Code::gamma:
      return with_leading_one(unary()) - 1;
    case Code::delta:
      return with_leading_one(gamma()) - 1;
    case Code::zeta: {
      const std::uint64_t shift = unary() * k;
      const std::uint64_t high = bits(shift + k - 1);
      const std::uint64_t least = std::uint64_t{1} << shift;
      return (high < least ? high + least : 2 * high + bits(1)) - 1;
    }
    case Code::golomb: {
      const std::uint64_t quotient = unary();
      const std::uint64_t short_codes = (std::uint64_t{2} << floor_log2(k)) - k;
      const std::uint64_t high = bits(floor_log2(k));
      return quotient * k + (high < short_codes ? high : 2 * high + bits(1) - short_codes);
    }
    case Code::nibble:
      break;
  }
  for (std::uint64_t value = 0; value >> widest_field == 0;) {
    const std::uint64_t nibble = bits(4);
    value = value << 3 | (nibble & 7);
    if (nibble >= 8) return value;
  }
  throw Corrupt("a number is too large");
}

}  // namespace mloga::bv
