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

/// The cost of some links is the log of over / under. So they can share one division and one logarithm.
struct LinkCost {
  Floats over;
  Floats under;
  Floats pull;

  LinkCost with(const LinkCost& other) const { return {over * other.over, under * other.under, pull + other.pull}; }

  void add_to(GapCandidates& node, std::size_t lane, float weight = 1) const {
    store(hn::MulAdd(splat(weight), fast_log2(over / under), load(&node.cost[lane])), &node.cost[lane]);
    store(hn::MulAdd(splat(weight), pull, load(&node.pull[lane])), &node.pull[lane]);
  }
};

/// Of the gaps beside the node in one list, less what the stretch table has already charged at each site for this list.
HWY_INLINE LinkCost cost_of_gaps(Words left, Words right, Node rank, Words site) {
  const auto as_float = [](Words values) HWY_ATTR { return to_float(hn::BitCast(IntTag(), values)); };
  const auto one_if = [](auto mask)
                          HWY_ATTR { return hn::IfThenElseZero(hn::RebindMask(FloatTag(), mask), splat(1.0F)); };
  // If the node itself is the nearest member now, the gap that it leaves closes up by one.
  const Words left_now = hn::Min(left, site - splat(rank + 1));
  const Words right_now = hn::Min(right, splat(rank) - site);
  const Floats a = as_float(left) + one_if(left_now == left);
  const Floats b = as_float(right) + one_if(right_now == right);
  const Floats spanning = as_float(left_now) + as_float(right_now) + splat(1.0F);
  const Floats stretched = spanning + splat(1.0F) - one_if(site == splat(rank));
  return {a * b * spanning, (a + b - splat(1.0F)) * stretched, (a - b) / (a * b)};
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

/// Of the link from a list's owner. It ends at the mover in the sites before `rival`, the first of the other members.
HWY_INLINE LinkCost cost_of_first_link(const AfterMove& after, Node owner, Node rival, bool is_first) {
  const auto comes_first = after.is_before(rival);
  const Floats from_rival = to_float(after.other(owner) - after.other(rival));
  const Floats offset = hn::IfThenElse(comes_first, to_float(after.other(owner) - after.mover()), from_rival);
  return {hn::Abs(offset), is_first ? after.charged(owner) : hn::Abs(from_rival),
          hn::IfThenElseZero(comes_first, splat(1.0F)) / offset};
}

/// Adds what one list costs at each site. The node is list[self], and `owner` is no_node if it has no link.
HWY_INLINE void add_list_cost(std::span<const Node> list, std::size_t self, Node owner, GapCandidates& node) {
  const Clearance clearance = find_clearance(list, self, node.site);
  const Node rank = list[self];
  const Node rival = self > 0 ? list[0] : (list.size() > 1 ? list[1] : absent - 1);
  Words leftmost = load(node.site.data());
  for (std::size_t lane = lanes(); lane < row_lanes; lane += lanes())
    leftmost = hn::Min(leftmost, load(&node.site[lane]));
  const bool may_come_first = owner != no_node && !hn::AllFalse(IntTag(), is_below(leftmost, splat(rival + 1)));
  for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
    LinkCost cost =
        cost_of_gaps(load(&clearance.left[lane]), load(&clearance.right[lane]), rank, load(&node.site[lane]));
    if (may_come_first) cost = cost.with(cost_of_first_link({rank, &node.site[lane]}, owner, rival, self == 0));
    cost.add_to(node, lane);
  }
}

/// A link from the node to the first member of its own list, or to a partner.
HWY_INLINE void add_owner_cost(Node rank, Node other, float weight, GapCandidates& node) {
  for (std::size_t lane = 0; lane < row_lanes; lane += lanes()) {
    const AfterMove after(rank, &node.site[lane]);
    const Floats offset = to_float(after.other(other) - after.mover());
    LinkCost{hn::Abs(offset), after.charged(other), splat(1.0F) / offset}.add_to(node, lane, weight);
  }
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
