// One block's lists of neighbours. A list is its length; then the members that it shares with three earlier lists; then
// runs of nodes that no list has named yet, as a crawl or a hub's leaves make them; then the rest, as gaps. A long list
// that is a near copy of an earlier one gives its shared members as stretches, and not one by one.
#pragma once

#include <span>

#include "archive/adaptive.hpp"
#include "archive/near_copy.hpp"
#include "graph/digraph.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga::archive {

/// What a block has seen of a node. A slot holds the last node that fell in it.
struct Mentions {
  Node node = no_node;
  Node last_by = 0;
  std::uint16_t count = 0;
  std::uint16_t last_direction = 0;
};

class MentionTable {
 public:
  Mentions operator[](Node node) const {
    const Mentions& slot = slots_[node % size];
    return slot.node == node ? slot : Mentions{};
  }

  void add(Node node, Node by) {
    Mentions& slot = slots_[node % size];
    if (slot.node != node) slot = {node};
    slot.last_by = by;
    slot.count = static_cast<std::uint16_t>(std::min(slot.count + 1, 255));
  }

  void set_direction(Node node, unsigned direction) {
    if (Mentions& slot = slots_[node % size]; slot.node == node) {
      slot.last_direction = static_cast<std::uint16_t>(direction);
    }
  }

 private:
  static constexpr Node size = 1 << 17;

  Array<Mentions> slots_ = Array<Mentions>(size);
};

template <class Coder>
class ListModel {
 public:
  /// With `later_only`, a list holds only nodes after its own. With `near_copies`, lists may be coded as such.
  ListModel(Coder& coder, Node nodes, bool later_only, bool near_copies)
      : coder_(coder), nodes_(nodes), later_only_(later_only), near_copies_(near_copies) {}

  /// The next list is this node's. What has been learnt is kept.
  void start_at(Node first) {
    if (first == node_) return;
    first_ = node_ = first;
    unnamed_ = beyond_ = 0;
    members_.clear();
    ends_.assign(1, 0);
  }

  MentionTable& mentions() { return mentions_; }

  /// The next node's list, ascending and without the node itself.
  std::span<const Node> code(std::span<const Node> given) {
    own_ = mentions_[node_];
    rest_.assign(given.begin(), given.end());
    const std::size_t start = members_.size();
    const std::size_t last_size = list_before(1).size();
    size_ = left_ = sizes_.code(
        coder_, Tuple(scale(last_size, 11)).with_scale(own_.count, 8),
        Tuple(scale(list_before(2).size(), 7)).with_capped(last_size, 7).with_capped(own_.count, 7), given.size());
    require(left_ < nodes_, "a list is longer than there are nodes");
    if (left_ > 0 && !code_near_copy()) code_copies();
    const std::size_t copied = size_ - left_;
    unnamed_ = std::max(unnamed_, node_ + 1);
    code_run(0, unnamed_);
    if (beyond_ > unnamed_) code_run(1, beyond_);
    if (left_ > 0) code_gaps();

    const std::span<Node> list = std::span(members_).subspan(start);
    if constexpr (Coder::decodes) {
      sort_ids(list.subspan(copied));
      merge_parts(list, copied);
      require(std::adjacent_find(list.begin(), list.end()) == list.end(), "a list repeats a node");
    } else {
      std::copy(given.begin(), given.end(), list.begin());
    }
    if (!list.empty()) beyond_ = std::max(beyond_, list.back() + 1);
    ends_.push_back(members_.size());
    ++node_;
    return list;
  }

 private:
  /// A node, and a bit for each list that suggests it.
  struct Candidate {
    Node node;
    unsigned sources;
  };

  std::span<const Node> list_before(std::size_t back) const {
    if (back > node_ - first_) return {};
    const std::size_t list = node_ - first_ - back;
    return {members_.data() + ends_[list], members_.data() + ends_[list + 1]};
  }

  Node distance_to(Node node) const { return node > node_ ? node - node_ : node_ - node; }

  /// The members still to come for each candidate, in half bits, from 0 to 9.
  std::size_t density(std::size_t candidates) const {
    const std::size_t wanted = scale(left_ * left_, 64) + 6;
    return std::min<std::size_t>(wanted - std::min(scale(candidates * candidates, 64), wanted), 9);
  }

  void accept(Node member) {
    members_.push_back(member);
    mentions_.add(member, node_);
    --left_;
  }

  /// A list that is far longer than this one would cost more flags than it saves.
  void suggest(std::span<const Node> list, Node shift, unsigned source) {
    if (later_only_) list = {std::upper_bound(list.begin(), list.end(), node_ - shift), list.end()};
    if (list.empty() || list.size() > 4 * size_ + 4) return;
    merged_.resize(candidates_.size() + list.size());
    std::size_t count = 0;
    std::size_t old = 0;
    for (const Node member : list) {
      const Node node = member + shift;
      if (node == node_ || node == nodes_) continue;
      while (old < candidates_.size() && candidates_[old].node < node) merged_[count++] = candidates_[old++];
      const bool is_known = old < candidates_.size() && candidates_[old].node == node;
      merged_[count++] = {node, source | (is_known ? candidates_[old++].sources : 0)};
    }
    while (old < candidates_.size()) merged_[count++] = candidates_[old++];
    merged_.resize(count);
    candidates_.swap(merged_);
  }

  /// Both parts ascend.
  void merge_parts(std::span<Node> list, std::size_t middle) {
    second_part_.assign(list.begin() + static_cast<std::ptrdiff_t>(middle), list.end());
    for (std::size_t left = second_part_.size(); left > 0;) {
      const std::size_t last = middle + left - 1;
      list[last] = middle > 0 && list[middle - 1] > second_part_[left - 1] ? list[--middle] : second_part_[--left];
    }
  }

  bool code_near_copy() {
    if (!near_copies_ || size_ < least_near_copy) return false;
    const auto model = [&](std::size_t back) { return list_before(back); };
    last_back_ = backs_.code(coder_, last_back_, scale(size_, 15), Coder::decodes ? 0 : nearest_copy(rest_, model));
    if (last_back_ == 0) return false;
    members_.reserve(std::bit_ceil(members_.size() + size_));  // so that the model does not move
    const std::size_t start = members_.size();
    stretches_.code(coder_, list_before(last_back_), rest_, size_, members_);
    left_ -= members_.size() - start;
    const std::span<const Node> copied = std::span(members_).subspan(start);
    require(copied.empty() || !(later_only_ ? copied[0] <= node_ : std::ranges::binary_search(copied, node_)),
            "a list copies a node that it cannot hold");
    return true;
  }

  void code_copies() {
    candidates_.clear();
    suggest(list_before(1), 0, 1);
    suggest(list_before(2), 0, 2);
    const Node namer = own_.count > 0 ? node_ - own_.last_by : 0;
    if (namer > 2) suggest(list_before(namer), 0, 4);
    if (size_ <= 16 && node_ > first_) suggest(list_before(1), 1, 8);
    std::size_t history = 1;
    std::size_t next = 0;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < candidates_.size() && left_ > 0; ++i) {
      const auto [node, sources] = candidates_[i];
      while (next < rest_.size() && rest_[next] < node) rest_[kept++] = rest_[next++];
      const Tuple by_history = Tuple(sources).with(history, 16).with(density(candidates_.size() - i), 10);
      const Tuple by_node = Tuple(sources)
                                .with_capped(namer, 3)
                                .with_scale(mentions_[node].count, 5)
                                .with_scale(size_ / 2, 3)
                                .with(scale(distance_to(node) / 2, 6) / 2, 4);
      const bool is_member = copies_.code(coder_, by_history, by_node, next < rest_.size() && rest_[next] == node);
      history = 2 * history + (is_member ? 1 : 0);
      if (history >= 16) history = history % 8 + 8;
      if (!is_member) continue;
      accept(node);
      ++next;
    }
    if constexpr (!Coder::decodes) {
      rest_.erase(rest_.begin() + static_cast<std::ptrdiff_t>(kept), rest_.begin() + static_cast<std::ptrdiff_t>(next));
    }
  }

  /// Takes nodes that have not been mentioned, from `node` on, until one is not a member.
  void code_run(std::size_t kind, Node& node) {
    if (left_ == 0) return;
    std::size_t length = 0;
    for (; left_ > 0; ++length) {
      while (node < nodes_ && (mentions_[node].count > 0 || node == node_)) ++node;
      if (node >= nodes_) break;
      const Tuple step = Tuple(kind).with_scale(length, 3);
      const Tuple by_history = step.with_scale(left_, 7).with(last_runs_[kind] % 4, 4);
      const Tuple by_node = step.with_scale(node > node_ ? node - node_ - 1 : 0, 5)
                                .with_scale(own_.count, 2)
                                .with_scale(size_ - left_, 3);
      if (!runs_.code(coder_, by_history, by_node, std::binary_search(rest_.begin(), rest_.end(), node))) break;
      accept(node++);
    }
    last_runs_[kind] = 2 * last_runs_[kind] + (length > 0 ? 1 : 0);
    const std::span<const Node> run = std::span(members_).last(length);
    if (run.empty()) return;
    std::erase_if(rest_, [&](Node member) { return std::binary_search(run.begin(), run.end(), member); });
  }

  /// Outwards from the node: first downwards, then upwards.
  void code_gaps() {
    const auto given_below =
        static_cast<std::size_t>(std::lower_bound(rest_.begin(), rest_.end(), node_) - rest_.begin());
    std::size_t below = 0;
    if (!later_only_) {
      below = belows_.code(coder_, left_ < 12 ? left_ : 8 + scale(left_, 15),
                           Tuple(scale(left_, 7)).with(last_share_, 5), given_below);
      require(below <= left_, "more of a list is below its node than it holds");
      last_share_ = 4 * below / left_;
    }
    std::reverse(rest_.begin(), rest_.begin() + static_cast<std::ptrdiff_t>(given_below));
    const std::size_t above = left_ - below;
    code_side(0, below, std::span(rest_).first(given_below));
    code_side(1, above, std::span(rest_).subspan(given_below));
  }

  void code_side(std::size_t upwards, std::size_t count, std::span<const Node> given) {
    Node last = node_;
    std::size_t last_length = first_length_[upwards];
    for (std::size_t i = 0; i < count; ++i) {
      const Node room = upwards == 0 ? last : nodes_ - 1 - last;
      const Node likely_room = upwards != 0 && beyond_ > last + 1 ? beyond_ - last - 1 : room;
      const Tuple side = Tuple(upwards).with_capped(i, 1);
      const std::size_t reach = i > 0 ? distance_to(last) : own_.count * own_.count * own_.count;
      const Node given_gap = Coder::decodes ? 0 : (upwards == 0 ? last - given[i] : given[i] - last) - 1;
      const std::uint64_t gap =
          gaps_.code(coder_, side.with(last_length, 32).with_scale(count - i - 1, 5),
                     side.with_scale(likely_room / (count - i), 31).with(scale(reach, 21) / 3, 8), given_gap);
      require(gap < room, "a node is out of range");
      last = static_cast<Node>(upwards == 0 ? last - gap - 1 : last + gap + 1);
      accept(last);
      last_length = scale(gap, 31);
      if (i == 0) first_length_[upwards] = last_length;
    }
  }

  Coder& coder_;
  Node nodes_;
  bool later_only_;
  bool near_copies_;

  // The block so far.
  Node first_ = 0;
  Array<Node> members_;
  Array<std::size_t> ends_{0};
  MentionTable mentions_;
  Node unnamed_ = 0;  ///< moves up over the nodes that have been mentioned
  Node beyond_ = 0;   ///< past all of those
  std::array<std::size_t, 2> last_runs_{};
  std::array<std::size_t, 2> first_length_{};
  std::size_t last_share_ = 0;
  unsigned last_back_ = 0;

  // The list under way.
  Node node_ = 0;
  Mentions own_;
  std::size_t size_ = 0;
  std::size_t left_ = 0;
  std::vector<Node> rest_;  ///< the members still to be coded; empty in a decoder
  std::vector<Candidate> candidates_;
  std::vector<Candidate> merged_;
  std::vector<Node> second_part_;

  NumberModel<> sizes_{12 * 9, 8 * 8 * 8};
  SymbolModel<3> backs_{8, 16};
  StretchModel stretches_;
  FlagModel copies_{16 * 16 * 10, 16 * 4 * 6 * 4 * 4};
  FlagModel runs_{8 * 8 * 4, 8 * 6 * 3 * 4};
  NumberModel<> belows_{24, 8 * 5};
  NumberModel<> gaps_{4 * 32 * 6, 4 * 32 * 8};
};

}  // namespace mloga::archive
