// What a link adds to the stretch table at each of its ends. Looking that up is quicker than dividing.
#pragma once

#include "refinement/line/stretch.hpp"

namespace mloga {

/// Lengths are known by their leading five bits, so those over 31 are rounded down, alike at both ends of a link.
class LinkTable {
 public:
  static constexpr Node classes_per_octave = 16;

  LinkTable() {
    for (Node size = 1; size < terms_.size(); ++size) {
      const auto length = static_cast<Ticks>(std::bit_cast<float>((size + below_one) << unknown_bits));
      terms_[size][0].add(length, 1, 1);
      terms_[size][1].add(-length, 1, 1);
    }
  }

  /// 1 for a length of 1, and from there it grows as the logarithm does. A length of 0 is no link, and adds nothing.
  static Node size_class(Ticks length) {
    return std::max(std::bit_cast<Node>(static_cast<float>(length)) >> unknown_bits, below_one) - below_one;
  }
  const EdgesAtRank& term(Node size, bool leads_left) const { return terms_[size][leads_left ? 1 : 0]; }

 private:
  static constexpr int unknown_bits = 19;  ///< of a float's 23
  static constexpr Node below_one = (std::bit_cast<Node>(1.0F) >> unknown_bits) - 1;

  std::array<std::array<EdgesAtRank, 2>, 30 * classes_per_octave + 1> terms_{};
};

}  // namespace mloga
