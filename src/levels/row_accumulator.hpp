// Summing a row whose entries arrive loose and repeated.
#pragma once

#include <bit>

#include "graph/digraph.hpp"

namespace mloga {

/// Sums integer weights by node in a hash table sized to the row, so that a thread's memory does not grow with the
/// graph and a short row stays in the first-level cache.
class RowAccumulator {
 public:
  /// Sums the row that list(add) gives by calling add(node, weight), of at most `distinct` nodes. The last row must
  /// have been drained.
  template <class List>
  [[gnu::always_inline]] void sum(std::size_t distinct, const List& list) {
    const std::size_t size = std::bit_ceil(std::max<std::size_t>(2 * distinct, 1024));
    if (size > slots_.size()) {
      slots_.assign(size, Slot{});
      used_.resize(size);
    }
    // Locals, since a store to a slot might change any member.
    const int shift = std::countl_zero(size - 1);
    Slot* const slots = slots_.data();
    std::uint32_t* used = used_.data();
    list([&](Node node, std::int64_t weight) {
      std::size_t i = (node * 0x9e3779b97f4a7c15ULL) >> shift;
      // One test for "this node's slot, or a free one": which of the two it is cannot be predicted.
      while (std::min(slots[i].node ^ node, ~slots[i].node) != 0) i = (i + 1) & (size - 1);
      const Node was_free = std::exchange(slots[i].node, node) >> 31;
      slots[i].weight += weight;
      *used = static_cast<std::uint32_t>(i);
      used += was_free;
    });
    count_ = static_cast<std::size_t>(used - used_.data());
  }

  std::size_t size() const { return count_; }

  /// Calls take(node, weight) in order of first appearance, and empties the row.
  template <class Take>
  void drain(const Take& take) {
    Slot* const slots = slots_.data();
    for (const std::uint32_t i : std::span(used_).first(count_)) {
      const Slot slot = std::exchange(slots[i], Slot{});
      take(slot.node, slot.weight);
    }
    count_ = 0;
  }

 private:
  struct Slot {
    Node node = no_node;
    std::int64_t weight = 0;
  };

  Array<Slot> slots_;
  Array<std::uint32_t> used_;
  std::size_t count_ = 0;
};

}  // namespace mloga
