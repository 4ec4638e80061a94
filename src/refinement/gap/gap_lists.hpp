// What the gap steps are about: the gaps between consecutive members of each out-list. A file also pays for the link
// from the list's owner to its first member. Where lists copy, they hold only what is not copied, and a tie between two
// owners is one more link, with a weight.
#pragma once

#include <span>

#include "graph/ranked_lists.hpp"
#include "refinement/copying/paths.hpp"

namespace mloga {

class GapLists {
 public:
  /// `lists` must outlive this, and change only through it. Ties are by row.
  GapLists(RankedLists& lists, bool links_owners, Array<Ties> ties = {});

  /// The ranks in each list, ascending. Lists keep their numbers as the order changes.
  const Adjacency& members() const { return *members_; }
  Node nodes() const { return members_->nodes(); }
  bool links_owners() const { return links_owners_; }
  /// How many lists hold the node at this rank.
  Node memberships(std::size_t rank) const { return memberships_[rank]; }

  /// The rank of the node that each list belongs to.
  const Node& owner(std::size_t list) const { return owner_[list]; }
  /// The ranks in the list of the node at this rank.
  std::span<const Node> own_list(std::size_t rank) const { return members_->row(list_of_[rank]); }
  /// Whether the node at this rank has a link to the first of those.
  bool has_first_link(std::size_t rank) const { return links_owners_ && !own_list(rank).empty(); }
  Node list_of(std::size_t rank) const { return list_of_[rank]; }

  /// Calls visit(partner's rank, weight) for the ties of the node at this rank.
  template <class Visit>
  [[gnu::always_inline]] void for_each_tie(std::size_t rank, const Visit& visit) const {
    if (ties_.empty()) return;
    for (const Tie& tie : ties_[list_of_[rank]]) {
      if (tie.partner != no_node) visit(owner_[tie.partner], tie_weight * tie.saving);
    }
  }

  /// Moves the node at rank new_order[i] to rank i.
  void reorder(std::span<const Node> new_order);

 private:
  /// Bits of cost for each bit that a tie saves, and each doubling of its length.
  static constexpr float tie_weight = 0.05F;

  RankedLists& lists_;
  const Adjacency* members_;
  bool links_owners_;
  Array<Node> memberships_;
  Array<Node> list_of_;
  Array<Node> owner_;
  Array<Ties> ties_;  ///< by list
};

/// The lists cut into pieces by blocks of consecutive ranks. A task that owns a block visits its nodes' memberships
/// list by list, so a long list is fetched from memory once for the block and not once for each node.
class ListBlocks {
 public:
  explicit ListBlocks(const GapLists& lists);
  ListBlocks(const ListBlocks&) = delete;
  ListBlocks& operator=(const ListBlocks&) = delete;

  const GapLists& lists() const { return lists_; }
  const Chunks& blocks() const { return blocks_; }
  std::span<const ArcIndex> memberships_before() const { return memberships_before_; }

  /// Calls visit(list number, its ranks, index of the member) for each membership of the nodes in `ranks`, which must
  /// be one of blocks().
  template <class Visit>
  [[gnu::always_inline]] void for_each_membership(Range ranks, const Visit& visit) const {
    if (ranks.size() == 0) return;
    const Adjacency& members = lists_.members();
    const std::size_t block = block_of_[ranks.begin];
    for (std::size_t i = starts_[block], end = starts_[block + 1]; i < end; ++i) {
      if (i + 16 < end) {
        prefetch(&members.offsets[pieces_[i + 16].list]);
        prefetch(&lists_.owner(pieces_[i + 16].list));
        prefetch(&members.row(pieces_[i + 8].list)[pieces_[i + 8].first]);
      }
      const std::span<const Node> list = members.row(pieces_[i].list);
      for (std::size_t k = pieces_[i].first; k < list.size() && list[k] < ranks.end; ++k) {
        visit(pieces_[i].list, list, k);
      }
    }
  }

 private:
  struct Piece {
    Node list;
    Node first;
  };

  /// Calls take(block, piece) for the pieces of some lists.
  template <class Take>
  void for_each_piece(Range lists, const Take& take) const;

  const GapLists& lists_;
  Array<ArcIndex> memberships_before_;
  Chunks blocks_;
  Array<std::uint16_t> block_of_;
  Array<ArcIndex> starts_;
  Array<Piece> pieces_;
};

}  // namespace mloga
