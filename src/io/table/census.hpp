// A little about each column of a whole file, from which to tell whether the right two were taken for the ends.
#pragma once

#include "io/table/headings.hpp"
#include "io/table/profile.hpp"

namespace mloga::io {

/// A one-permutation MinHash sketch of each of the first columns. It does not depend on the order of the rows.
class Census {
 public:
  static constexpr std::size_t most_columns = 10;

  void add(std::span<const std::string_view> cells, Ends ends);
  void operator+=(const Census& other);

  /// Two columns that may be the ends instead of these. `top` gives the columns' kinds.
  std::optional<Ends> rival_of(Ends ends, const Profile& top) const;

 private:
  /// The least hash that fell here, and the range of the hashes of the targets in its rows.
  struct Slot {
    std::uint64_t hash = UINT64_MAX;
    std::uint64_t least_target = UINT64_MAX;
    std::uint64_t most_target = 0;

    void operator+=(const Slot& other);
  };
  static constexpr std::size_t slots = 1024;

  double distinct(std::size_t column) const;
  /// The values that two columns share, over those that either has.
  double likeness(std::size_t a, std::size_t b) const;
  /// Whether nearly each value always comes with the same target.
  bool tells_target(std::size_t column) const;

  std::uint64_t rows_ = 0;
  std::vector<std::array<Slot, slots>> columns_;
};

}  // namespace mloga::io
