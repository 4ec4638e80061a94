// Merging a list with each of its models would take seven passes. Instead each entry learns which of the lists nearby
// hold it too. Then one pass over a list sizes references 0 to 7 side by side, in vector lanes: its own intervals and
// residuals under each model, and the blocks of each list that might copy from it. Scattered lists need less.
#include "bv/choices.hpp"

#include "bv/record_coder.hpp"
#include "bv/shared_entries.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bv/choices.cpp"
#include <hwy/foreach_target.h>

#include "runtime/base/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {
namespace {

using bv::near;
using ByReference = std::array<std::int32_t, near>;
using Tag = hn::CappedTag<std::int32_t, near>;
using Lanes = hn::Vec<Tag>;

/// One list, in SharedEntries.
struct List {
  std::int32_t node;
  std::size_t size;
  const std::int32_t* targets;
  const std::int32_t* holders;
};

template <class Integer>
HWY_INLINE Lanes all(Integer value) {
  return hn::Set(Tag(), static_cast<std::int32_t>(value));
}

/// Of values that a float cannot round up to a power of two.
HWY_INLINE Lanes small_log2(Lanes x) {
  return hn::ShiftRight<23>(hn::BitCast(Tag(), hn::ConvertTo(hn::Rebind<float, Tag>(), x))) - all(127);
}

HWY_INLINE Lanes floor_log2(Lanes x) { return small_log2(hn::AndNot(hn::ShiftRight<1>(x), x)); }

/// The log2 of one more than the number that is coded for `value`. `last` is negative before the first.
HWY_INLINE Lanes log_of_gap(Lanes value, Lanes last, const List& list) {
  const Lanes from_node = hn::Abs(value - all(list.node));
  return floor_log2(hn::IfNegativeThenElse(last, from_node + from_node + all(1), value - last));
}

/// Of the code for x - 1, given the log2 of x.
HWY_INLINE Lanes gamma_length(Lanes log) { return log + log + all(1); }

/// The BvOptions, as the lanes need them.
struct Codes {
  explicit Codes(const BvOptions& options)
      : min_interval(options.min_interval),
        longest_residual_run(min_interval > 0 ? static_cast<Node>(bv::shortest_interval(options)) - 1 : max_nodes),
        k(options.zeta),
        per_k(0xffff / k + 1) {}

  HWY_INLINE Lanes zeta_length(Lanes log) const {
    const Lanes h = hn::ShiftRight<16>(log * all(per_k));
    const Lanes hk = h * all(k);
    return hk + h + all(k + 1) + hn::VecFromMask(Tag(), hk == log);
  }

  /// The number of intervals goes before them and the residuals, if there are any.
  HWY_INLINE Lanes with_count(Lanes bits, Lanes intervals) const {
    if (min_interval == 0) return bits;
    return bits + hn::IfThenElseZero(bits > all(0), gamma_length(small_log2(intervals + all(1))));
  }

  int min_interval;
  Node longest_residual_run;
  int k;
  int per_k;  ///< in 16-bit fixed point
};

/// For each reference, the bits of a list's residuals, if it is too scattered to have an interval under any.
class ResidualBits {
 public:
  HWY_INLINE ResidualBits() : bits_(all(0)), last_(all(no_node)) {}

  HWY_INLINE void add(const Codes& codes, const List& list, std::size_t i, Lanes lane_bit) {
    const auto is_extra = (all(list.holders[i]) & lane_bit) == all(0);
    bits_ += hn::IfThenElseZero(is_extra, codes.zeta_length(log_of_gap(all(list.targets[i]), last_, list)));
    last_ = hn::IfThenElse(is_extra, all(list.targets[i]), last_);
  }

  HWY_INLINE Lanes total(const Codes& codes) const { return codes.with_count(bits_, all(0)); }

 private:
  Lanes bits_;
  Lanes last_;
};

/// For each reference, the bits of any list's intervals and residuals. They are added up where a run of entries ends.
class ExtraBits {
 public:
  HWY_INLINE ExtraBits()
      : bits_(all(0)), intervals_(all(0)), run_(all(0)), interval_end_(all(no_node)), last_residual_(all(no_node)) {}

  HWY_INLINE void add(const Codes& codes, const List& list, std::size_t i, Lanes lane_bit) {
    const std::int32_t target = list.targets[i];
    const bool adjoins = (list.targets[i + 1] == target + 1) & (i + 1 < list.size);
    const std::int32_t goes_on = ~(list.holders[i] | list.holders[i + 1]) * static_cast<std::int32_t>(adjoins);
    const auto ends = (all(list.holders[i] | goes_on) & lane_bit) == all(0);
    const auto is_interval = run_ > all(codes.longest_residual_run - 1);
    const Lanes log = log_of_gap(all(target) - run_, hn::IfThenElse(is_interval, interval_end_, last_residual_), list);

    const Lanes as_interval = gamma_length(log) + gamma_length(small_log2(run_ + all(2 - codes.min_interval)));
    const Lanes as_residuals = codes.zeta_length(log) + run_ * all(codes.k);
    bits_ += hn::IfThenElseZero(ends, hn::IfThenElse(is_interval, as_interval, as_residuals));
    intervals_ -= hn::VecFromMask(Tag(), hn::And(is_interval, ends));
    interval_end_ = hn::IfThenElse(hn::And(is_interval, ends), all(target + 1), interval_end_);
    last_residual_ = hn::IfThenElse(hn::AndNot(is_interval, ends), all(target), last_residual_);
    run_ = hn::IfThenElseZero(hn::TestBit(all(goes_on), lane_bit), run_ + all(1));
  }

  HWY_INLINE Lanes total(const Codes& codes) const { return codes.with_count(bits_, intervals_); }

 private:
  Lanes bits_;
  Lanes intervals_;
  Lanes run_;  ///< the entries so far that run up to the next
  Lanes interval_end_;
  Lanes last_residual_;
};

/// For each list that follows a model, the bits of its blocks.
class BlockBits {
 public:
  HWY_INLINE BlockBits() : copying_(all(-1)), logs_(all(0)), blocks_(all(0)), since_switch_(all(1)) {}

  HWY_INLINE void add(std::int32_t holders, Lanes lane_bit) {
    const auto switches = hn::TestBit(copying_ ^ all(holders), hn::ShiftLeft<near>(lane_bit));
    copying_ = all(holders);
    logs_ += hn::IfThenElseZero(switches, small_log2(since_switch_));
    blocks_ -= hn::VecFromMask(Tag(), switches);
    since_switch_ = hn::IfThenZeroElse(switches, since_switch_) + all(1);
  }

  HWY_INLINE Lanes total() const { return logs_ + logs_ + blocks_ + gamma_length(small_log2(blocks_ + all(1))); }

 private:
  Lanes copying_;
  Lanes logs_;
  Lanes blocks_;
  Lanes since_switch_;
};

template <class Extras>
HWY_INLINE void size_by_reference(const Codes& codes, const List& list, ByReference& extra_bits,
                                  ByReference& block_bits) {
  static constexpr ByReference lane_bits{1, 2, 4, 8, 16, 32, 64, 128};
  for (std::size_t lane = 0; lane < near; lane += hn::Lanes(Tag())) {
    const Lanes lane_bit = hn::LoadU(Tag(), &lane_bits[lane]);
    Extras extras;
    BlockBits blocks;
    for (std::size_t i = 0; i < list.size; ++i) {
      extras.add(codes, list, i, lane_bit);
      blocks.add(list.holders[i], lane_bit);
    }
    hn::StoreU(extras.total(codes), Tag(), &extra_bits[lane]);
    hn::StoreU(blocks.total(), Tag(), &block_bits[lane]);
  }
}

/// A list that shares nothing and has no interval costs the same under every reference, so the lanes take its entries.
HWY_INLINE void size_alone(const Codes& codes, const List& list, ByReference& extra_bits, ByReference& block_bits) {
  Lanes bits = all(0);
  auto is_first = hn::FirstN(Tag(), 1);
  for (std::size_t i = 0; i < list.size; i += hn::Lanes(Tag())) {
    const Lanes last = hn::LoadU(Tag(), list.targets + i - 1) | hn::VecFromMask(Tag(), is_first);
    const Lanes log = log_of_gap(hn::LoadU(Tag(), list.targets + i), last, list);
    bits += hn::IfThenElseZero(hn::FirstN(Tag(), list.size - i), codes.zeta_length(log));
    is_first = hn::FirstN(Tag(), 0);
  }
  extra_bits.fill(hn::GetLane(hn::SumOfLanes(Tag(), bits)) + (codes.min_interval > 0 ? 1 : 0));
  block_bits.fill(static_cast<std::int32_t>(list.size > 0 ? bv::gamma_bits(1) + bv::gamma_bits(0) : bv::gamma_bits(0)));
}

/// Takes the cheapest way that is exact for the list.
HWY_INLINE void size_list(const Codes& codes, const List& list, ByReference& extra_bits, ByReference& block_bits) {
  const std::size_t span = codes.longest_residual_run;
  Lanes holders = all(0);
  auto starts_interval = hn::FirstN(Tag(), 0);
  for (std::size_t i = 0; i < list.size; i += hn::Lanes(Tag())) {
    holders |= hn::IfThenElseZero(hn::FirstN(Tag(), list.size - i), hn::LoadU(Tag(), list.holders + i));
    const std::size_t end = std::min(i + span, list.size);
    const auto is_run = hn::LoadU(Tag(), list.targets + end) - hn::LoadU(Tag(), list.targets + i) == all(span);
    starts_interval = hn::Or(starts_interval, hn::And(is_run, hn::FirstN(Tag(), list.size - end)));
  }
  if (!hn::AllFalse(Tag(), starts_interval)) return size_by_reference<ExtraBits>(codes, list, extra_bits, block_bits);
  if (hn::AllTrue(Tag(), holders == all(0))) return size_alone(codes, list, extra_bits, block_bits);
  size_by_reference<ResidualBits>(codes, list, extra_bits, block_bits);
}

}  // namespace

/// Fills in the references below `near`, and returns that number. Those to before the first list get any value.
std::size_t size_near_choices(const RowBatch& lists, const BvOptions& options, Range range, bv::Bits* sizes) {
  constexpr std::size_t most_entries = 1 << 20;  // bounds the scratch space, and the sums in the lanes
  const Range rows{range.begin - std::min(range.begin, near - 1), range.end};
  if (lists.arcs_of(rows) > most_entries) return 0;
  const bv::SharedEntries shared = options.window > 0 ? bv::find_shared(lists, rows) : bv::list_entries(lists, rows);
  const Codes codes(options);
  const std::size_t choices = static_cast<std::size_t>(options.window) + 1;
  const std::int32_t no_reference = options.window > 0 ? 1 : 0;
  // Of the latest rows, twice over, so that looking back needs no remainder.
  std::array<ByReference, 2 * near> block_bits{};
  std::size_t first = 1;
  for (std::size_t row = rows.begin; row < rows.end; ++row) {
    const std::size_t degree = lists.degree(row);
    ByReference bits;
    ByReference* blocks = &block_bits[near + row % near];
    size_list(codes, {static_cast<std::int32_t>(row), degree, &shared.targets[first], &shared.holders[first]}, bits,
              *blocks);
    *(blocks - near) = *blocks;
    first += degree;
    if (row < range.begin) continue;
    const bv::Bits head = bv::gamma_bits(degree);
    const std::uint32_t has_body = degree > 0 ? ~0U : 0;
    const auto size_under = [&](std::size_t r) {
      const std::int32_t copying = r == 0 ? no_reference : static_cast<std::int32_t>(r + 1) + (*(blocks - r))[r];
      return head + (static_cast<std::uint32_t>(bits[r] + copying) & has_body);
    };
    for (std::size_t r = 0; r < near && r < choices; ++r) sizes[r] = size_under(r);
    sizes += choices;
  }
  return near;
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mloga {

HWY_EXPORT(size_near_choices);

Range bv::with_models(Range nodes, const BvOptions& options) {
  return {nodes.begin - std::min(nodes.begin, std::max(near - 1, static_cast<std::size_t>(options.window))), nodes.end};
}

void bv::size_choices(const RowBatch& lists, const BvOptions& options, Range range, Bits* sizes) {
  const std::size_t choices = static_cast<std::size_t>(options.window) + 1;
  const std::size_t done = HWY_DYNAMIC_DISPATCH(size_near_choices)(lists, options, range, sizes);
  RecordCoder coder(options);
  for (std::size_t node = range.begin; node < range.end; ++node, sizes += choices) {
    for (std::size_t r = std::min(done, node + 1); r < choices; ++r)
      sizes[r] = r > node ? ruled_out : coder.size(lists, node, r);
  }
}

}  // namespace mloga
#endif
