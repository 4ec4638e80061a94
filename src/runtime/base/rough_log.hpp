// Logarithms from the bits of a float.
#pragma once

#include <bit>
#include <cstdint>

namespace mloga {

/// log2 to within 0.09: the bits read as a number, which is a straight line between the powers of two.
inline float straight_log2(float x) {
  return static_cast<float>(std::bit_cast<std::int32_t>(x) - 0x3f800000) * 0x1p-23F;
}

/// The same to within 0.01, with a parabola.
inline float rough_log2(float x) {
  const float m = static_cast<float>(std::bit_cast<std::int32_t>(x) & 0x007fffff) * 0x1p-23F;
  return straight_log2(x) + 0.3466F * m * (1 - m);
}

}  // namespace mloga
