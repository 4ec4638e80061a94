// What a node's lists cost at each of 16 sites. Included once for each instruction set, so the guard toggles.
#if defined(MLOGA_REFINEMENT_GAP_COSTS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef MLOGA_REFINEMENT_GAP_COSTS_INL_HPP
#undef MLOGA_REFINEMENT_GAP_COSTS_INL_HPP
#else
#define MLOGA_REFINEMENT_GAP_COSTS_INL_HPP
#endif

#include "refinement/gap/gap_moves.hpp"
#include "refinement/gap/list_search-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {

static_assert(GapCandidates::count == row_lanes);

/// Adds one list's cost at each site, less what the stretch table has already charged there for this list.
HWY_INLINE void add_list_cost(const Clearance& clearance, Node rank, GapCandidates& node) {
  const auto as_float = [](Words values) HWY_ATTR { return to_float(hn::BitCast(IntTag(), values)); };
  const Floats one = splat(1.0F);
  for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
    const Words site = load(&node.site[lane]);
    const Words left = load(&clearance.left[lane]);
    const Words right = load(&clearance.right[lane]);
    // If the node itself is the nearest member now, the gap that it leaves closes up by one.
    const Words left_now = hn::Min(left, site - splat(rank + 1));
    const Words right_now = hn::Min(right, splat(rank) - site);
    const Floats a = as_float(left) + hn::IfThenElseZero(hn::RebindMask(FloatTag(), left_now == left), one);
    const Floats b = as_float(right) + hn::IfThenElseZero(hn::RebindMask(FloatTag(), right_now == right), one);
    const Floats spanning = as_float(left_now) + as_float(right_now) + one;
    const auto staying = hn::RebindMask(FloatTag(), site == splat(rank));
    const Floats charged = hn::IfThenElse(staying, one, one + one / spanning);
    store(load(&node.cost[lane]) + fast_log2(a * b / ((a + b - one) * charged)), &node.cost[lane]);
    store(load(&node.pull[lane]) + (a - b) / (a * b), &node.pull[lane]);
  }
}

/// Where things are once the node at `rank` has gone to each of some sites.
class AfterMove {
 public:
  AfterMove(Node rank, const Node* sites)
      : rank_(static_cast<std::int32_t>(rank)), gap_(hn::BitCast(IntTag(), load(sites))) {}

  Ints mover() const { return gap_ + hn::VecFromMask(IntTag(), gap_ > splat(rank_)); }
  Ints other(Node rank) const {
    const auto before = static_cast<std::int32_t>(rank);
    return splat(before + static_cast<int>(before < rank_)) + hn::VecFromMask(IntTag(), gap_ > splat(before));
  }
  auto is_before(Node rank) const { return for_floats(gap_ < splat(static_cast<std::int32_t>(rank + 1))); }

  /// The factor by which the stretch table takes the mover's present link to `rank` to grow.
  Floats charged(Node rank) const {
    const auto [low, high] = std::minmax({rank_, static_cast<std::int32_t>(rank)});
    const auto spanned = hn::AndNot(gap_ == splat(rank_), hn::And(gap_ > splat(low), gap_ < splat(high + 1)));
    return splat(1.0F) + hn::IfThenElseZero(for_floats(spanned), splat(1 / static_cast<float>(high - low)));
  }

 private:
  std::int32_t rank_;
  Ints gap_;
};

/// `pulls` is the weight where the link ends at the mover, and 0 elsewhere.
HWY_INLINE void add_link_cost(Floats offset, Floats charged, float weight, Floats pulls, GapCandidates& node,
                              std::size_t lane) {
  store(hn::MulAdd(splat(weight), fast_log2(hn::Abs(offset) / charged), load(&node.cost[lane])), &node.cost[lane]);
  store(load(&node.pull[lane]) + pulls / offset, &node.pull[lane]);
}

/// The link from the owner ends at this member in the sites where it would come first.
HWY_INLINE void add_first_member_cost(std::span<const Node> list, std::size_t self, Node owner, GapCandidates& node) {
  const Node rival = self > 0 ? list[0] : (list.size() > 1 ? list[1] : absent - 1);
  for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
    const AfterMove after(list[self], &node.site[lane]);
    const auto comes_first = after.is_before(rival);
    if (self > 0 && hn::AllFalse(FloatTag(), comes_first)) continue;
    const Floats from_rival = to_float(after.other(owner) - after.other(rival));
    const Floats offset = hn::IfThenElse(comes_first, to_float(after.other(owner) - after.mover()), from_rival);
    add_link_cost(offset, self > 0 ? hn::Abs(from_rival) : after.charged(owner), 1,
                  hn::IfThenElseZero(comes_first, splat(1.0F)), node, lane);
  }
}

/// A link from the node to the first member of its own list, or to a partner.
HWY_INLINE void add_owner_cost(Node rank, Node other, float weight, GapCandidates& node) {
  for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
    const AfterMove after(rank, &node.site[lane]);
    add_link_cost(to_float(after.other(other) - after.mover()), after.charged(other), weight, splat(weight), node,
                  lane);
  }
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
