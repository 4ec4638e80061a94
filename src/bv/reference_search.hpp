// The cheapest reference of one list may use up the limit on chains of copies, and bar the lists after it. So the
// references of a block of lists are chosen together, by a beam search whose state is the depths of the last lists.
#pragma once

#include <array>
#include <vector>

#include "bv/choices.hpp"

namespace mloga::bv {

class ReferenceSearch {
 public:
  static constexpr std::size_t block = 2048;
  static bool can_take(std::size_t window, Node deepest) {
    return window > 0 && window <= widest_window && deepest <= deepest_chain;
  }

  ReferenceSearch(std::size_t window, Node deepest) : window_(window), deepest_(deepest) {}

  /// Improves the greedy `references` of the lists from `first` on, and returns the bits saved. `depth` holds the
  /// greedy depths, from that list; those before it stay as they are or fall. The last lists may not end deeper than
  /// they are, since the next block counts on them.
  Bits improve(std::span<const Bits> sizes, const Node* depth, std::size_t first, std::span<std::uint16_t> references);

 private:
  static constexpr std::size_t widest_window = 15;
  static constexpr Node deepest_chain = 7;

  /// Of the chains that end at the last lists, four bits each, the latest lowest.
  using Depths = std::uint64_t;
  using ByDepth = std::array<Bits, deepest_chain + 1>;

  /// A guess at what depths will cost, as if a list could only copy its best model or else end a chain.
  struct Outlook {
    std::size_t model = 0;  ///< its cheapest reference
    Depths wanted = 0;      ///< a mask: once it has chosen, only these depths matter to later lists
    ByDepth of_own{};       ///< the bits that later lists lose by each depth of this list
    ByDepth of_model{};     ///< the bits that this list, with those, loses by each depth of its model
  };
  struct State {
    Bits bits;
    Bits with_outlook;
    Depths depths;
    std::uint32_t step;
    std::uint16_t reference;
  };
  struct Step {
    std::uint32_t before;
    std::uint16_t reference;
  };

  std::vector<Outlook> look_ahead(std::span<const Bits> sizes, std::size_t lists) const;
  void extend(const Bits* size, const Outlook& outlook, Node deepest);
  void keep_the_best();

  std::size_t window_;
  Node deepest_;
  std::vector<State> beam_;
  std::vector<State> next_;
  std::vector<Step> steps_;
};

}  // namespace mloga::bv
