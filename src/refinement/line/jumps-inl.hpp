// Taking jumps in vector lanes. Included once for each instruction set, so the guard toggles.
#if defined(MLOGA_REFINEMENT_JUMPS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef MLOGA_REFINEMENT_JUMPS_INL_HPP
#undef MLOGA_REFINEMENT_JUMPS_INL_HPP
#else
#define MLOGA_REFINEMENT_JUMPS_INL_HPP
#endif

#include "refinement/line/stretch.hpp"
#include "runtime/base/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {

/// The entries of StretchTable::sites reached from `ranks` by the jumps in stock from `first` on.
HWY_INLINE Ints jump_from(Ints ranks, const Jumps& jumps, std::size_t first) {
  const Ints site = hn::Clamp(ranks + load(&jumps.offset[first]), splat(0), splat(jumps.last_site));
  return load(&jumps.tier_start[first]) + (site >> load(&jumps.tier[first]));
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
