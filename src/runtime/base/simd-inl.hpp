// Shared by the vector kernels. Highway includes a kernel's source once for each instruction set, so the guard toggles.
#if defined(MLOGA_RUNTIME_SIMD_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef MLOGA_RUNTIME_SIMD_INL_HPP
#undef MLOGA_RUNTIME_SIMD_INL_HPP
#else
#define MLOGA_RUNTIME_SIMD_INL_HPP
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Kernels work on rows of this many values, in one vector or several.
inline constexpr std::size_t row_lanes = 16;

using FloatTag = hn::CappedTag<float, row_lanes>;
using IntTag = hn::RebindToSigned<FloatTag>;
using WordTag = hn::RebindToUnsigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;
using Words = hn::Vec<WordTag>;

constexpr std::size_t lanes() { return hn::MaxLanes(FloatTag()); }

/// A row in registers. With its parts in the innermost loop, narrow vectors share the loop's loads and branches.
inline constexpr std::size_t row_parts = row_lanes / lanes();
template <class Vector>
using Parts = std::array<Vector, row_parts>;

HWY_INLINE Floats splat(float value) { return hn::Set(FloatTag(), value); }
HWY_INLINE Ints splat(std::int32_t value) { return hn::Set(IntTag(), value); }
HWY_INLINE Words splat(std::uint32_t value) { return hn::Set(WordTag(), value); }
HWY_INLINE Floats load(const float* from) { return hn::LoadU(FloatTag(), from); }
HWY_INLINE Ints load(const std::int32_t* from) { return hn::LoadU(IntTag(), from); }
HWY_INLINE Words load(const std::uint32_t* from) { return hn::LoadU(WordTag(), from); }
HWY_INLINE void store(Floats values, float* to) { hn::StoreU(values, FloatTag(), to); }
HWY_INLINE void store(Ints values, std::int32_t* to) { hn::StoreU(values, IntTag(), to); }
HWY_INLINE void store(Words values, std::uint32_t* to) { hn::StoreU(values, WordTag(), to); }
HWY_INLINE Floats to_float(Ints values) { return hn::ConvertTo(FloatTag(), values); }
HWY_INLINE auto for_floats(hn::Mask<IntTag> mask) { return hn::RebindMask(FloatTag(), mask); }
HWY_INLINE auto for_ints(hn::Mask<FloatTag> mask) { return hn::RebindMask(IntTag(), mask); }

/// From a table: hn::Iota stores its lanes one by one, and a vector load stalls on them.
HWY_INLINE Ints lane_numbers(std::size_t part = 0) {
  static constexpr std::array<std::int32_t, row_lanes> numbers{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return load(&numbers[part * lanes()]);
}

/// log2 of positive values to within 0.001, exact at powers of two: the bits read as a number, which is a straight
/// line between those powers, plus a cubic in the mantissa.
HWY_INLINE Floats fast_log2(Floats x) {
  const Ints bits = hn::BitCast(IntTag(), x);
  const Floats line = to_float(bits - splat(0x3f800000));
  const Floats m = to_float(bits & splat(0x007fffff));
  constexpr float unit = 0x1p-23F;
  const Floats bend = hn::MulAdd(hn::MulAdd(splat(0.15922F * unit * unit * unit), m, splat(-0.58208F * unit * unit)), m,
                                 splat(0.42286F * unit));
  return hn::MulAdd(line, splat(unit), bend * m);
}

/// The same to within 0.008, with a parabola.
HWY_INLINE Floats rough_log2(Floats x) {
  const Ints bits = hn::BitCast(IntTag(), x);
  const Floats m = to_float(bits & splat(0x007fffff));
  const Floats bend = hn::MulAdd(splat(-0.3466F * 0x1p-46F), m, splat(0.3466F * 0x1p-23F));
  return hn::MulAdd(bend, m, hn::MulAdd(to_float(bits), splat(0x1p-23F), splat(-127.0F)));
}

/// The first lane of a row that holds its lowest value.
HWY_INLINE std::size_t lowest_lane(const float* row) {
  Floats lowest = load(row);
  for (std::size_t lane = lanes(); lane < row_lanes; lane += lanes()) lowest = hn::Min(lowest, load(row + lane));
  lowest = hn::MinOfLanes(FloatTag(), lowest);
  std::uint32_t found = 0;
  for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(FloatTag(), load(row + lane) == lowest, bits.data());
    found |= static_cast<std::uint32_t>(bits[0] | bits[1] << 8) << lane;
  }
  return static_cast<std::size_t>(std::countr_zero(found)) % row_lanes;
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
