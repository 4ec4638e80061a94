// Numbers in seven bits a byte, the lowest first.
#pragma once

#include <cstdint>

namespace mloga {

template <class Bytes>
void put_leb128(Bytes& bytes, std::uint64_t number) {
  for (; number >= 128; number >>= 7) bytes.push_back(static_cast<char>(number | 128));
  bytes.push_back(static_cast<char>(number));
}

/// Takes at most ten bytes, each from next_byte().
template <class NextByte>
std::uint64_t take_leb128(const NextByte& next_byte) {
  std::uint64_t number = 0;
  for (unsigned shift = 0, byte = 128; byte >= 128 && shift < 64; shift += 7) {
    byte = static_cast<unsigned char>(next_byte());
    number |= std::uint64_t{byte % 128} << shift;
  }
  return number;
}

}  // namespace mloga
