// Merging a list with each of its models would take seven passes. Instead each entry learns which of the lists nearby
// hold it too. Then one pass over a list sizes references 0 to 7 side by side, in vector lanes: its own intervals and
// residuals under each model, and the blocks of each list that might copy from it.
#include "bv/choices.hpp"

#include "bv/record_coder.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bv/choices.cpp"
#include <hwy/foreach_target.h>

#include "runtime/base/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {
namespace {

constexpr std::size_t near = 8;
using ByReference = std::array<std::int32_t, near>;
using Tag = hn::CappedTag<std::int32_t, near>;
using Lanes = hn::Vec<Tag>;

struct Entry {
  Node target;
  Node row;
  std::uint32_t link;
  /// Bit r is set if the list r places before, or after, the entry's own holds the target too.
  std::uint8_t before;
  std::uint8_t after;
};

/// The entries of `rows`, between two that belong to no list. They are chained by hash, the latest first.
Array<Entry> find_shared(const Adjacency& lists, Range rows) {
  const ArcIndex start = lists.offsets[rows.begin] - 1;
  Array<Entry> entries(lists.offsets[rows.end] - start + 1);
  entries.front() = entries.back() = {0, static_cast<Node>(rows.begin - near), 0, 0, 0};
  const int shift = std::countl_zero(entries.size());
  std::vector<std::uint32_t> latest(std::size_t{1} << (64 - shift), 0);
  const auto moved = [](std::uint8_t lists_beyond, Node distance) {
    return static_cast<std::uint8_t>((lists_beyond | 1U) << std::min<Node>(distance, near));
  };
  const auto find = [&](Node target, Node row, std::uint32_t link) -> Entry& {
    while (std::min(entries[link].target ^ target, static_cast<Node>(row - entries[link].row < near)) != 0) {
      link = entries[link].link;
    }
    return entries[link];
  };
  for_each_arc(lists, rows, [&](Node row, ArcIndex arc) {
    const Node target = lists.targets[arc];
    const auto index = static_cast<std::uint32_t>(arc - start);
    const std::uint32_t link = std::exchange(latest[target * 0x9e3779b97f4a7c15ULL >> shift], index);
    const Entry& twin = find(target, row, link);
    entries[index] = {target, row, link, moved(twin.before, row - twin.row), 0};
  });
  for (std::size_t i = entries.size() - 2; i > 0; --i) {
    const Entry entry = entries[i];
    Entry& twin = find(entry.target, entry.row, entry.before != 0 ? entry.link : 0);
    twin.after |= moved(entry.after, entry.row - twin.row);
  }
  return entries;
}

HWY_INLINE Lanes all(std::uint64_t value) { return hn::Set(Tag(), static_cast<std::int32_t>(value)); }

/// The bit after the leading one is cleared, so that the float cannot round up.
HWY_INLINE Lanes floor_log2(Lanes x) {
  const auto rounded = hn::ConvertTo(hn::Rebind<float, Tag>(), hn::AndNot(hn::ShiftRight<1>(x), x));
  return hn::ShiftRight<23>(hn::BitCast(Tag(), rounded)) - all(127);
}

/// Of the code for x - 1, given the log2 of x.
HWY_INLINE Lanes gamma_length(Lanes log) { return log + log + all(1); }

/// For each reference, the bits of one list's intervals and residuals. They are added up where a run of entries ends.
class ExtraBits {
 public:
  explicit ExtraBits(const BvOptions& options)
      : min_interval_(static_cast<Node>(options.min_interval)),
        longest_residual_run_(min_interval_ > 0 ? static_cast<Node>(bv::shortest_interval(options)) - 1 : max_nodes),
        k_(static_cast<Node>(options.zeta)),
        per_k_(0xffff / k_ + 1) {}

  HWY_INLINE void add(const Entry& entry, const Entry& next, Lanes lane_bit) {
    const bool adjoins = (next.target == entry.target + 1) & (next.row == entry.row);
    const unsigned goes_on = ~static_cast<unsigned>(entry.before | next.before) * static_cast<unsigned>(adjoins);
    const auto ends = hn::TestBit(all(~(entry.before | goes_on)), lane_bit);
    const auto is_interval = run_ > all(longest_residual_run_ - 1);
    const Lanes start = all(entry.target) - run_;
    const Lanes last = hn::IfThenElse(is_interval, interval_end_, last_residual_);
    const Lanes from_node = hn::Abs(start - all(entry.row));
    const Lanes log = floor_log2(hn::IfThenElse(last < all(0), from_node + from_node + all(1), start - last));

    const Lanes as_interval = gamma_length(log) + gamma_length(floor_log2(run_ + all(2 - min_interval_)));
    const Lanes h = hn::ShiftRight<16>(log * all(per_k_));
    const Lanes hk = h * all(k_);
    const Lanes as_residuals = hk + h + all(k_ + 1) + hn::VecFromMask(Tag(), hk == log) + run_ * all(k_);
    bits_ += hn::IfThenElseZero(ends, hn::IfThenElse(is_interval, as_interval, as_residuals));
    intervals_ -= hn::VecFromMask(Tag(), hn::And(is_interval, ends));
    interval_end_ = hn::IfThenElse(hn::And(is_interval, ends), all(entry.target + 1), interval_end_);
    last_residual_ = hn::IfThenElse(hn::AndNot(is_interval, ends), all(entry.target), last_residual_);
    run_ = hn::IfThenElseZero(hn::TestBit(all(goes_on), lane_bit), run_ + all(1));
  }

  HWY_INLINE Lanes total() const {
    if (min_interval_ == 0) return bits_;
    return bits_ + hn::IfThenElseZero(bits_ > all(0), gamma_length(floor_log2(intervals_ + all(1))));
  }

 private:
  Node min_interval_;
  Node longest_residual_run_;
  Node k_;
  Node per_k_;  ///< in 16-bit fixed point
  Lanes bits_ = all(0);
  Lanes intervals_ = all(0);
  Lanes run_ = all(0);  ///< the entries so far that run up to the next
  Lanes interval_end_ = all(no_node);
  Lanes last_residual_ = all(no_node);
};

/// For each list that follows a model, the bits of its blocks.
class BlockBits {
 public:
  BlockBits() : bits_(all(0)), blocks_(all(0)), since_switch_(all(1)) {}

  HWY_INLINE void add(const Entry& entry, Lanes lane_bit) {
    const auto switches = hn::TestBit(all(std::exchange(copying_, entry.after) ^ entry.after), lane_bit);
    bits_ += hn::IfThenElseZero(switches, gamma_length(floor_log2(since_switch_)));
    blocks_ -= hn::VecFromMask(Tag(), switches);
    since_switch_ = hn::IfThenZeroElse(switches, since_switch_) + all(1);
  }

  HWY_INLINE Lanes total() const { return bits_ + gamma_length(floor_log2(blocks_ + all(1))); }

 private:
  std::uint8_t copying_ = 0xff;
  Lanes bits_;
  Lanes blocks_;
  Lanes since_switch_;
};

}  // namespace

/// Fills in the references below `near`, and returns that number.
std::size_t size_near_choices(const Adjacency& lists, const BvOptions& options, Range range, bv::Bits* sizes) {
  constexpr std::size_t most_entries = 1 << 20;  // bounds the scratch space, and the sums in the lanes
  static constexpr ByReference lane_bits{1, 2, 4, 8, 16, 32, 64, 128};
  const Range rows{range.begin - std::min(range.begin, near - 1), range.end};
  if (lists.offsets[rows.end] - lists.offsets[rows.begin] > most_entries) return 0;
  const Array<Entry> shared = find_shared(lists, rows);
  const Entry* entries = &shared[1];
  const std::size_t choices = static_cast<std::size_t>(options.window) + 1;
  const ExtraBits no_extras(options);
  std::array<ByReference, near> block_bits{};  // of the latest rows
  for (std::size_t row = rows.begin; row < rows.end; ++row) {
    const std::size_t degree = lists.degree(row);
    ByReference extra_bits;
    for (std::size_t lane = 0; lane < near; lane += hn::Lanes(Tag())) {
      const Lanes lane_bit = hn::LoadU(Tag(), &lane_bits[lane]);
      ExtraBits extras = no_extras;
      BlockBits blocks;
      for (std::size_t i = 0; i < degree; ++i) {
        extras.add(entries[i], entries[i + 1], lane_bit);
        blocks.add(entries[i], lane_bit);
      }
      hn::StoreU(extras.total(), Tag(), &extra_bits[lane]);
      hn::StoreU(blocks.total(), Tag(), &block_bits[row % near][lane]);
    }
    entries += degree;
    if (row < range.begin) continue;
    block_bits[row % near][0] = options.window > 0 ? 0 : -1;  // no blocks, and without a window no reference either
    for (std::size_t r = 0; r < std::min(choices, near); ++r) {
      const bv::Bits rest = r + static_cast<bv::Bits>(1 + extra_bits[r] + block_bits[(row - r) % near][r]);
      sizes[r] = r > row ? bv::ruled_out : bv::gamma_bits(degree) + (degree > 0 ? rest : 0);
    }
    sizes += choices;
  }
  return near;
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mloga {

HWY_EXPORT(size_near_choices);

void bv::size_choices(const Adjacency& lists, const BvOptions& options, Range range, Bits* sizes) {
  const std::size_t choices = static_cast<std::size_t>(options.window) + 1;
  const std::size_t done = HWY_DYNAMIC_DISPATCH(size_near_choices)(lists, options, range, sizes);
  RecordCoder coder(options);
  for (std::size_t node = range.begin; node < range.end; ++node, sizes += choices) {
    for (std::size_t r = done; r < choices; ++r) sizes[r] = r > node ? ruled_out : coder.size(lists, node, r);
  }
}

}  // namespace mloga
#endif
