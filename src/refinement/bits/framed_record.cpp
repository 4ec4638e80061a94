#include "refinement/bits/framed_record.hpp"

namespace mloga {
namespace {

std::size_t count_below(std::span<const Node> values, std::int64_t bound) {
  return static_cast<std::size_t>(std::lower_bound(values.begin(), values.end(), bound) - values.begin());
}

Spots spots_of(std::span<const Node> rest, std::int64_t first) {
  Spots spots = 0;
  for (std::size_t i = 0; i < rest.size() && rest[i] < first + frame_size; ++i) spots |= Spots{1} << (rest[i] - first);
  return spots;
}

}  // namespace

CodeLengths::CodeLengths(const BvOptions& options)
    : min_interval_(options.min_interval), shortest_interval_(bv::shortest_interval(options)) {
  for (unsigned log = 0; log < zeta_.size(); ++log) {
    zeta_[log] = static_cast<std::uint8_t>(bv::zeta_bits(log, static_cast<unsigned>(options.zeta)));
  }
}

Spots CodeLengths::in_intervals(Spots entries) const {
  if (shortest_interval_ == 0) return 0;
  for (int i = 1; i < shortest_interval_ && entries != 0; ++i) entries &= entries >> 1;
  for (int i = 1; i < shortest_interval_ && entries != 0; ++i) entries |= entries << 1;
  return entries;
}

FramedRecord::FramedRecord(const bv::Record& record, std::span<const Node> list, std::span<const Node> model,
                           std::int64_t first) {
  // What `values` has below the index `inside` and from the index `beyond` on.
  const auto outside = [](std::span<const Node> values, std::size_t inside, std::size_t beyond, std::int64_t origin) {
    const auto at = [&](bool exists, std::size_t i) { return exists ? static_cast<Spot>(values[i] - origin) : none; };
    return Outside{at(inside > 0, 0), at(inside > 0, inside - 1), at(beyond < values.size(), beyond),
                   static_cast<Node>(inside + values.size() - beyond)};
  };
  const auto& [switches, intervals, residuals] = record;
  const std::int64_t end = first + frame_size;
  residuals_ = outside(residuals, count_below(residuals, first), count_below(residuals, end), first);
  intervals_ =
      outside(intervals, count_below(intervals, first + 1) / 2 * 2, (count_below(intervals, end) + 1) / 2 * 2, first);

  const std::size_t index = count_below(model, first);
  const Spots own = spots_of(list.subspan(count_below(list, first)), first);
  const Spots offered = spots_of(model.subspan(index), first);
  const bool is_mixed = (offered & own) != 0 && (offered & ~own) != 0;
  extra_ = own & ~offered;
  copied_ = is_mixed ? offered & own : 0;
  dropped_ = is_mixed ? offered & ~own : 0;
  if (!is_mixed) return;

  const auto origin = static_cast<std::int64_t>(index);
  const std::int64_t next = origin + std::popcount(offered);
  const std::size_t inside = count_below(switches, origin);
  const std::size_t beyond = count_below(switches, next + 1);
  switches_ = outside(switches, inside, beyond, origin);
  if (inside == 0) switches_.before = static_cast<Spot>(-1 - origin);
  copies_before_ = inside % 2 == 0;
  if (next < std::ssize(model)) copies_after_ = beyond % 2 == 0;
}

int FramedRecord::switch_bits(Spots copied, Spots dropped) const {
  int bits = 0;
  Node count = switches_.count;
  Spot last = switches_.before;
  Spot index = 0;
  bool copying = copies_before_;
  const auto take = [&](bool copies) {
    const bool switches = copies != std::exchange(copying, copies);
    bits += switches ? CodeLengths::gamma(static_cast<Node>(index - last - 1)) : 0;
    count += switches ? 1 : 0;
    last = switches ? index : last;
    ++index;
  };
  for (Spots left = copied | dropped; left != 0; left &= left - 1) take((copied & left & -left) != 0);
  if (copies_after_) take(*copies_after_);
  if (switches_.after != none) bits += CodeLengths::gamma(static_cast<Node>(switches_.after - last - 1));
  return bits + CodeLengths::gamma(count);
}

int FramedRecord::interval_bits(const CodeLengths& lengths, Spots entries, Spot owner) const {
  int bits = intervals_.lowest != none ? CodeLengths::gamma(bv::fold(intervals_.lowest - owner)) : 0;
  Node count = intervals_.count / 2;
  Spot last = intervals_.before;
  const auto start_bits = [&](Spot start) {
    return CodeLengths::gamma(last == none ? bv::fold(start - owner)
                                           : static_cast<Node>(std::max(start - last - 1, 0)));
  };
  for (; entries != 0; entries &= entries + (entries & -entries), ++count) {
    const Spot start = std::countr_zero(entries);
    const Spot length = std::countr_one(entries >> start);
    bits += start_bits(start) + CodeLengths::gamma(static_cast<Node>(length - lengths.min_interval()));
    last = start + length;
  }
  if (intervals_.after != none) bits += start_bits(intervals_.after);
  return bits + CodeLengths::gamma(count);
}

int FramedRecord::residual_bits(const CodeLengths& lengths, Spots entries, Spot owner) const {
  int bits = residuals_.lowest != none ? lengths.zeta(bv::fold(residuals_.lowest - owner)) : 0;
  Spot last = residuals_.before;
  const auto take = [&](Spot spot) {
    bits += lengths.zeta(last == none ? bv::fold(spot - owner) : static_cast<Node>(spot - last - 1));
    last = spot;
  };
  for (; entries != 0; entries &= entries - 1) take(std::countr_zero(entries));
  if (residuals_.after != none) take(residuals_.after);
  return bits;
}

int FramedRecord::bits(const CodeLengths& lengths, Swap swap, Spot owner) const {
  const Spots extra = swap.of(extra_);
  const Spots in_intervals = lengths.in_intervals(extra);
  return (copied_ != 0 ? switch_bits(swap.of(copied_), swap.of(dropped_)) : 0) +
         interval_bits(lengths, in_intervals, owner) + residual_bits(lengths, extra & ~in_intervals, owner);
}

}  // namespace mloga
