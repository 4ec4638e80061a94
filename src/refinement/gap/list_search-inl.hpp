// Finding where 16 sites fall in a sorted list. Included once for each instruction set, so the guard toggles.
#if defined(MLOGA_REFINEMENT_LIST_SEARCH_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef MLOGA_REFINEMENT_LIST_SEARCH_INL_HPP
#undef MLOGA_REFINEMENT_LIST_SEARCH_INL_HPP
#else
#define MLOGA_REFINEMENT_LIST_SEARCH_INL_HPP
#endif

#include <algorithm>
#include <array>
#include <span>

#include "mloga/graph.hpp"
#include "runtime/base/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {

/// The distance to a member that is not there. Far enough that its logs cancel.
inline constexpr std::uint32_t absent = 0x7fffffff;

template <class T>
using Row = std::array<T, row_lanes>;

/// For each site, how many places lie between it and the nearest other member of the list on either side.
struct alignas(64) Clearance {
  Row<std::uint32_t> left;
  Row<std::uint32_t> right;
};

/// Unsigned differences wrap, so the least is to the nearest member on the right, and the greatest to that on the left.
HWY_INLINE void scan_list(std::span<const Node> list, std::size_t self, const Row<Node>& sites, Clearance& clearance) {
  Parts<Words> left;
  Parts<Words> right;
  left.fill(splat(~absent));
  right.fill(splat(absent));
  for (std::size_t i = 1; i < list.size(); ++i) {
    const Words member = splat(list[i - static_cast<std::size_t>(i <= self)]);
    for (std::size_t part = 0; part < row_parts; ++part) {
      const Words ahead = member - load(&sites[part * lanes()]);
      left[part] = hn::Max(left[part], ahead);
      right[part] = hn::Min(right[part], ahead);
    }
  }
  for (std::size_t part = 0; part < row_parts; ++part) {
    store(hn::Not(left[part]), &clearance.left[part * lanes()]);
    store(right[part], &clearance.right[part * lanes()]);
  }
}

/// Ranks are below 2^31, and before AVX-512 only signed numbers compare in one step.
HWY_INLINE auto is_below(Words a, Words b) { return hn::BitCast(IntTag(), a) < hn::BitCast(IntTag(), b); }

/// For each site, the number of members before it. Evenly spaced members narrow all lanes at once, halving narrows each
/// to one row of members, and a vector comparison counts within that row.
HWY_INLINE void count_below(std::span<const Node> list, const Row<Node>& sites, Row<std::uint32_t>& below) {
  const auto size = static_cast<std::uint32_t>(list.size());
  const std::uint32_t step = std::max<std::uint32_t>(row_lanes, (size + 31) / 32);
  Parts<Ints> steps;
  steps.fill(splat(0));
  for (std::uint32_t i = step; i < size; i += step) {
    for (std::size_t part = 0; part < row_parts; ++part)
      steps[part] -= hn::VecFromMask(IntTag(), is_below(splat(list[i]), load(&sites[part * lanes()])));
  }
  for (std::size_t part = 0; part < row_parts; ++part)
    store(hn::Min(hn::BitCast(WordTag(), steps[part]) * splat(step), splat(size - step)), &below[part * lanes()]);
  for (std::uint32_t width = step; width > row_lanes; width -= width / 2) {
    for (std::size_t lane = 0; lane < row_lanes; ++lane) {
      below[lane] += static_cast<std::uint32_t>(list[below[lane] + width / 2] < sites[lane]) * (width / 2);
    }
  }
  for (std::size_t lane = 0; lane < row_lanes; ++lane) {
    const std::uint32_t start = std::min<std::uint32_t>(below[lane], size - row_lanes);
    below[lane] = start;
    for (std::size_t i = 0; i < row_lanes; i += lanes()) {
      below[lane] +=
          static_cast<std::uint32_t>(hn::CountTrue(IntTag(), is_below(load(&list[start + i]), splat(sites[lane]))));
    }
  }
}

HWY_INLINE void search_list(std::span<const Node> list, std::size_t self, const Row<Node>& sites,
                            Clearance& clearance) {
  alignas(64) Row<std::uint32_t> below;
  count_below(list, sites, below);
  const Ints own_index = splat(static_cast<std::int32_t>(self));
  const Ints last = splat(static_cast<std::int32_t>(list.size() - 1));
  const auto member_at = [&](Ints index) HWY_ATTR {
    return hn::GatherIndex(WordTag(), list.data(), hn::Clamp(index, splat(0), last));
  };
  for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
    Ints after = hn::BitCast(IntTag(), load(&below[lane]));
    Ints before = after - splat(1);
    before += hn::VecFromMask(IntTag(), before == own_index);
    after -= hn::VecFromMask(IntTag(), after == own_index);
    const Words site = load(&sites[lane]);
    store(hn::IfThenElse(hn::RebindMask(WordTag(), before < splat(0)), splat(absent),
                         site - splat(1U) - member_at(before)),
          &clearance.left[lane]);
    store(hn::IfThenElse(hn::RebindMask(WordTag(), after > last), splat(absent), member_at(after) - site),
          &clearance.right[lane]);
  }
}

/// The node is list[self].
HWY_INLINE Clearance find_clearance(std::span<const Node> list, std::size_t self, const Row<Node>& sites) {
  constexpr std::size_t longest_scanned_list = 64;
  Clearance clearance;
  if (list.size() <= longest_scanned_list) {
    scan_list(list, self, sites, clearance);
  } else {
    search_list(list, self, sites, clearance);
  }
  return clearance;
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
