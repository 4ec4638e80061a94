// Summing a row whose entries arrive loose and repeated.
#pragma once

#include <bit>

#include "graph/digraph.hpp"

namespace mloga {

/// Sums integer weights by node in a hash table sized to the row, so that a thread's memory does not grow with the
/// graph and a short row stays in the first-level cache.
class RowAccumulator {
 public:
  /// Starts a row of at most `distinct` nodes.
  void start(std::size_t distinct) {
    const std::size_t size = std::bit_ceil(std::max<std::size_t>(2 * distinct, 1024));
    if (size > slots_.size()) {
      slots_.assign(size, Slot{});
      used_.resize(size);
    }
    mask_ = size - 1;
    shift_ = std::countl_zero(mask_);
  }

  void add(Node node, std::int64_t weight) {
    std::size_t i = (node * 0x9e3779b97f4a7c15ULL) >> shift_;
    // One test for "this node's slot, or a free one": which of the two it is cannot be predicted.
    while (std::min(slots_[i].node ^ node, ~slots_[i].node) != 0) i = (i + 1) & mask_;
    used_[count_] = static_cast<std::uint32_t>(i);
    count_ += slots_[i].node >> 31;
    slots_[i].node = node;
    slots_[i].weight += weight;
  }

  std::size_t size() const { return count_; }

  /// Calls take(node, weight) in order of first appearance, and empties the row.
  template <class Take>
  void drain(const Take& take) {
    for (std::size_t i = 0; i < count_; ++i) {
      const Slot slot = std::exchange(slots_[used_[i]], Slot{});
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
  std::size_t mask_ = 0;
  int shift_ = 0;
};

}  // namespace mloga
