// A BV record as it depends on the order within a frame of 64 consecutive nodes. Its entries there are bits of a word,
// and of the rest it keeps only the first, and the nearest on either side. So its size after a move takes a few steps
// to find, however long its list is.
#pragma once

#include <array>
#include <limits>
#include <optional>

#include "bv/record_coder.hpp"

namespace mloga {

/// A position, counted from the start of the frame. It may lie outside.
using Spot = std::int32_t;
using Spots = std::uint64_t;
inline constexpr Spot frame_size = 64;

/// Two nodes of a frame change places.
struct Swap {
  Spot a;
  Spot b;

  Spot of(Spot spot) const { return spot == a ? b : (spot == b ? a : spot); }
  Spots of(Spots spots) const {
    const Spots differ = (spots >> a ^ spots >> b) & 1;
    return spots ^ differ << a ^ differ << b;
  }
};

/// The lengths of the codes, under given settings.
class CodeLengths {
 public:
  explicit CodeLengths(const BvOptions& options);

  static int gamma(std::uint64_t x) { return static_cast<int>(bv::gamma_bits(x)); }
  int zeta(std::uint64_t x) const { return zeta_[bv::floor_log2(x + 1)]; }
  int min_interval() const { return min_interval_; }
  /// Those of `entries` that are part of an interval.
  Spots in_intervals(Spots entries) const;

 private:
  std::array<std::uint8_t, 64> zeta_{};
  int min_interval_;
  int shortest_interval_;
};

class FramedRecord {
 public:
  /// `record` is the split of `list` against `model`. The frame starts at node `first`, which may be negative.
  FramedRecord(const bv::Record& record, std::span<const Node> list, std::span<const Node> model, std::int64_t first);

  /// The nodes of the frame whose places matter.
  Spots spots() const { return extra_ | copied_ | dropped_; }
  void apply(Swap swap) {
    extra_ = swap.of(extra_);
    copied_ = swap.of(copied_);
    dropped_ = swap.of(dropped_);
  }

  /// The size after `swap` if the list's own node is then at `owner`, less a constant. It is exact unless an interval
  /// crosses the edge of the frame.
  int bits(const CodeLengths& lengths, Swap swap, Spot owner) const;

 private:
  static constexpr Spot none = std::numeric_limits<Spot>::min();

  /// Of the values that one part of the record has outside the frame.
  struct Outside {
    Spot lowest = none;  ///< if any is before the frame
    Spot before = none;  ///< the nearest on that side
    Spot after = none;
    Node count = 0;
  };

  int switch_bits(Spots copied, Spots dropped) const;
  int interval_bits(const CodeLengths& lengths, Spots entries, Spot owner) const;
  int residual_bits(const CodeLengths& lengths, Spots entries, Spot owner) const;

  Spots extra_;
  Spots copied_;  ///< like `dropped_`, of the model's entries; both are empty unless their order matters
  Spots dropped_;
  Outside switches_;  ///< counted from the model's first entry in the frame
  Outside intervals_;
  Outside residuals_;
  bool copies_before_ = true;
  std::optional<bool> copies_after_;  ///< the model's next entry, if it has one
};

}  // namespace mloga
