// The nodes of one block that take part in a sweep of gap moves, and their places in the lists.
#pragma once

#include "refinement/gap/gap_lists.hpp"

namespace mloga {

/// A thread keeps one from block to block, for its storage.
class Movers {
 public:
  struct Membership {
    const Node* members;
    Node size;
    Node self;  ///< the mover's index among the members
    Node list_number;
    Node mover;  ///< an index of ranks()

    std::span<const Node> list() const { return {members, size}; }
  };

  /// Finds those of `block` that pass takes_part(rank). That cannot be predicted, so nothing here branches on it.
  template <class Test>
  void gather(const ListBlocks& blocks, Range block, const Test& takes_part) {
    const std::span<Node> ranks = at_least(ranks_, block.size());
    const std::span<Node> mover_at = at_least(mover_at_, block.size());
    count_ = membership_count_ = 0;
    for (std::size_t rank = block.begin; rank < block.end; ++rank) {
      const auto moves = static_cast<Node>(takes_part(rank));
      ranks[count_] = static_cast<Node>(rank);
      mover_at[rank - block.begin] = static_cast<Node>(count_) | (moves - 1);
      count_ += moves;
      membership_count_ += std::size_t{moves} * blocks.lists().memberships(rank);
    }
    Membership* next = at_least(memberships_, membership_count_ + 1).data();
    blocks.for_each_membership(block, [&](Node number, std::span<const Node> list, std::size_t k) {
      const Node mover = mover_at[list[k] - block.begin];
      *next = {list.data(), static_cast<Node>(list.size()), static_cast<Node>(k), number, mover};
      next += static_cast<std::ptrdiff_t>(mover != no_node);
    });
  }

  std::span<const Node> ranks() const { return {ranks_.data(), count_}; }
  /// List by list.
  std::span<const Membership> memberships() const { return {memberships_.data(), membership_count_}; }

 private:
  Array<Node> ranks_;
  Array<Node> mover_at_;  ///< by rank within the block; no_node for those that stay
  Array<Membership> memberships_;
  std::size_t count_ = 0;
  std::size_t membership_count_ = 0;
};

}  // namespace mloga
