// The lists of one page. A list is a near copy of an earlier one, in stretches; or its length, and then a flag for each
// member of the list before. What is left comes as gaps, outwards from the node. The archive's model has more sources
// and mixes two contexts, which is too slow for a look-up that decodes half a page.
#pragma once

#include "archive/near_copy.hpp"
#include "archive/static_coder.hpp"

namespace mloga::archive {

inline constexpr Node page_nodes = 64;

template <class Coder>
class PageModel {
  // Where each kind of context starts.
  static constexpr std::size_t is_copy_at = 0;
  static constexpr std::size_t member_at = is_copy_at + 2 * 4;
  static constexpr std::size_t back_at = member_at + 3 * 8 * 8;
  static constexpr std::size_t stretch_at = back_at + 2;
  static constexpr std::size_t extra_at = stretch_at + 2 * 3 * 6;
  static constexpr std::size_t size_at = extra_at + 2 * 6;
  static constexpr std::size_t below_at = size_at + 10 * 5;
  static constexpr std::size_t first_gap_at = below_at + 12 * 3;
  static constexpr std::size_t gap_at = first_gap_at + 2 * 4 * 2 * 6;

 public:
  static constexpr Contexts contexts{back_at, gap_at + 5 * 7 * 8};
  /// A shorter list is never copied in stretches.
  static constexpr std::size_t least_model = 8;

  /// In a symmetric graph, a list leaves out the page's earlier nodes, whose own lists have named it.
  void start(Node first, Node nodes, bool is_symmetric) {
    first_ = node_ = first;
    nodes_ = nodes;
    is_symmetric_ = is_symmetric;
    namers_.fill(0);
    has_model_ = false;
    last_back_ = last_extra_ = 0;
    last_share_ = 1;
    first_gaps_ = {};
  }

  /// The next node's list, ascending. A decoder is given none.
  [[gnu::always_inline]] void code(Coder& coder, std::span<const Node> given) {
    if constexpr (!Coder::decodes) without(given, known_from(), node_, rest_);
    const std::size_t start = ends_[index()];
    const std::size_t before = list_before(1).size();
    const std::size_t back = Coder::decodes || !has_model_ ? 0 : nearest_model();
    copied_ = 0;
    std::size_t left = 0;
    if (has_model_ && coder.flag(is_copy_at + Tuple(last_back_ > 0 ? 1 : 0).with_scale(before / 4, 3), back > 0)) {
      left = code_near_copy(coder, back);
    } else {
      last_back_ = 0;
      const Tuple context = Tuple(index() == 0 ? 9 : scale(before, 8)).with_scale(namer_count(), 4);
      left = coder.number(size_at + context, static_cast<Node>(rest_.size()));
      require(left <= nodes_, "a list is longer than there are nodes");
      if (left > 0) left = code_members(coder, left);
    }
    const std::size_t size = copied_ + left;
    Node* const list = room(members_, start + size) + start;
    if (left > 0) code_gaps(coder, left);
    merge(copies_.data(), copied_, gaps_.data(), left, list);
    note_namings({list, size});
    has_model_ = has_model_ || size >= least_model;
    ends_[index() + 1] = start + size;
    ++node_;
  }

  /// The whole list that was coded last.
  void last_list(std::vector<Node>& list) const {
    const std::span<const Node> coded = list_before(1);
    const auto later = is_symmetric_ ? std::ranges::lower_bound(coded, first_) : coded.end();
    list.assign(coded.begin(), later);
    for (std::uint64_t bits = is_symmetric_ ? namers_before(index() - 1) : 0; bits != 0; bits &= bits - 1) {
      list.push_back(first_ + static_cast<Node>(std::countr_zero(bits)));
    }
    list.insert(list.end(), later, coded.end());
  }

  /// The members of the lists so far.
  std::size_t members() const { return ends_[index()]; }

 private:
  Node index() const { return node_ - first_; }
  std::uint64_t namers_before(Node index) const { return namers_[index] & ((std::uint64_t{1} << index) - 1); }
  std::size_t namer_count() const { return static_cast<std::size_t>(std::popcount(namers_[index()])); }
  /// The nodes from this one up to the list's own are never coded.
  Node known_from() const { return is_symmetric_ ? first_ : node_; }

  std::span<const Node> list_before(std::size_t back) const {
    if (back > index()) return {};
    return {members_.data() + ends_[index() - back], members_.data() + ends_[index() - back + 1]};
  }

  /// Room for that many, and one more.
  static Node* room(std::vector<Node>& nodes, std::size_t count) {
    if (nodes.size() <= count) nodes.resize(2 * count + 64);
    return nodes.data();
  }

  /// The list less its members from `begin` to before `end`.
  static void without(std::span<const Node> list, Node begin, Node end, std::vector<Node>& rest) {
    auto cut = std::ranges::lower_bound(list, begin);
    rest.assign(list.begin(), cut);
    while (cut != list.end() && *cut < end) ++cut;
    rest.insert(rest.end(), cut, list.end());
  }

  /// Both parts ascend, and each has room for one more.
  static void merge(Node* a, std::size_t a_size, Node* b, std::size_t b_size, Node* to) {
    if (a_size == 0 || b_size == 0) return void(std::copy_n(a_size == 0 ? b : a, a_size + b_size, to));
    a[a_size] = b[b_size] = no_node;
    bool repeats = false;
    for (Node* const end = to + a_size + b_size; to != end; ++to) {
      const bool takes_a = *a < *b;
      repeats |= *a == *b;
      *to = std::min(*a, *b);
      a += takes_a ? 1 : 0;
      b += takes_a ? 0 : 1;
    }
    require(!repeats, "a list repeats a node");
  }

  void note_namings(std::span<const Node> list) {
    if (list.size() > 2 * page_nodes) {
      const auto begin = std::ranges::lower_bound(list, node_);
      list = {begin, std::lower_bound(begin, list.end(), first_ + page_nodes)};
    }
    for (const Node member : list) namers_[std::min(member - first_, page_nodes)] |= std::uint64_t{1} << index();
  }

  /// How far back the list lies that differs least from this one; 0 if none is near enough.
  std::size_t nearest_model() {
    std::size_t nearest = 0;
    std::size_t fewest = rest_.size() >= least_model ? rest_.size() * 2 / 5 : 0;
    for (std::size_t back = 1; back <= index() && fewest > 0; ++back) {
      const std::span<const Node> model = list_before(back);
      if (model.size() < least_model || model.size() + fewest < rest_.size()) continue;
      without(model, known_from(), node_ + 1, model_);
      const std::size_t count = differences(rest_, model_, fewest);
      if (count < fewest) nearest = back;
      fewest = count;
    }
    return nearest;
  }

  /// Returns the number of members that are not copied.
  [[gnu::always_inline]] std::size_t code_near_copy(Coder& coder, std::size_t back) {
    last_back_ = 1 + coder.number(back_at + (last_back_ > 1 ? 1 : 0), static_cast<Node>(back - 1));
    require(last_back_ <= index(), "a list copies from outside its page");
    without(list_before(last_back_), known_from(), node_ + 1, model_);
    Node* const copies = room(copies_, model_.size());
    Stretches stretches(model_, rest_);
    std::size_t turn = 0;
    for (; !stretches.model().empty(); ++turn) {
      const std::size_t most = stretches.model().size();
      const std::size_t given = Coder::decodes ? 0 : stretches.measure(turn % 2 == 0);
      const std::size_t coded =
          coder.number(stretch_at + Tuple(turn % 2).with_capped(turn / 2, 2).with_scale(most / 4, 5),
                       static_cast<Node>(given == most ? 0 : given + 1));
      require(coded <= most && (coded != 1 || turn == 0), "a stretch does not fit its list");
      const std::span<const Node> stretch = stretches.take(coded == 0 ? most : coded - 1);
      if (turn % 2 == 0) copied_ = static_cast<std::size_t>(std::ranges::copy(stretch, copies + copied_).out - copies);
    }
    stretches.finish();
    const Tuple context = Tuple(turn > 1 ? 1 : 0).with_scale(turn > 1 ? model_.size() - copied_ : last_extra_, 5);
    last_extra_ = coder.number(extra_at + context, static_cast<Node>(rest_.size()));
    require(last_extra_ <= nodes_, "a list is longer than there are nodes");
    return last_extra_;
  }

  /// The members of the list before, and in a directed graph the nodes that have named this one, each shifted up by two
  /// bits that say which it is. Returns how many.
  [[gnu::always_inline]] std::size_t list_candidates(std::span<const Node> before) {
    Node* const candidates = room(candidates_, before.size() + page_nodes);
    std::uint64_t namers = is_symmetric_ ? 0 : namers_[index()];
    const auto first_namer = [&] {
      return namers == 0 ? no_node : first_ + static_cast<Node>(std::countr_zero(namers));
    };
    const Node known = known_from();
    std::size_t count = 0;
    Node namer = first_namer();
    for (const Node member : before) {
      Node sources = 0;
      for (; namer <= member; namers &= namers - 1, namer = first_namer()) {
        if (namer == member) sources = 2;
        if (namer < member) candidates[count++] = 4 * namer + 1;
      }
      candidates[count] = 4 * member + sources;
      count += member - known > node_ - known ? 1 : 0;
    }
    for (; namers != 0; namers &= namers - 1) candidates[count++] = 4 * first_namer() + 1;
    return count;
  }

  /// Returns the number of members that are no candidates.
  [[gnu::always_inline]] std::size_t code_members(Coder& coder, std::size_t left) {
    // A list that is far longer than this one would cost more flags than it saves.
    const std::span<const Node> before = list_before(1);
    const std::size_t count = list_candidates(before.size() <= 4 * left + 4 ? before : std::span<const Node>());
    const Node* const candidates = candidates_.data();
    Node* const copies = room(copies_, count);
    std::size_t copied = 0;
    std::size_t history = 1;
    std::size_t next = 0;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count && copied < left; ++i) {
      const Node node = candidates[i] / 4;
      while (!Coder::decodes && next < rest_.size() && rest_[next] < node) rest_[kept++] = rest_[next++];
      const std::size_t plenty = scale((left - copied) * (left - copied) | 1, 64) + 4;
      const std::size_t density = plenty - std::min(scale((count - i) * (count - i) | 1, 64), plenty);
      const bool is_member = coder.flag(member_at + Tuple(candidates[i] % 4).with(history, 8).with_capped(density, 7),
                                        !Coder::decodes && next < rest_.size() && rest_[next] == node);
      history = (2 * history + (is_member ? 1 : 0)) % 4 + (history > 1 ? 4 : 0);
      copies[copied] = node;
      copied += is_member ? 1 : 0;
      next += is_member ? 1 : 0;
    }
    if constexpr (!Coder::decodes) {
      rest_.erase(rest_.begin() + static_cast<std::ptrdiff_t>(kept), rest_.begin() + static_cast<std::ptrdiff_t>(next));
    }
    copied_ = copied;
    return left - copied;
  }

  /// First downwards, then upwards.
  [[gnu::always_inline]] void code_gaps(Coder& coder, std::size_t count) {
    const auto given_below = Coder::decodes ? 0 : std::ranges::lower_bound(rest_, node_) - rest_.begin();
    const std::size_t below =
        coder.number(below_at + Tuple(count < 8 ? count - 1 : 3 + scale(count, 8)).with(last_share_, 3),
                     static_cast<Node>(given_below));
    require(below <= count, "more of a list is below its node than it holds");
    last_share_ = (below > 0 ? 1 : 0) + (below == count ? 1 : 0);
    room(gaps_, count);
    code_side<-1>(coder, below - 1, below, std::int64_t{known_from()});
    code_side<1>(coder, below, count - below, std::int64_t{node_} - 1);
  }

  /// Fills `count` places of the list, from this one on, with members that lie ever further beyond `origin`.
  template <int Step>
  [[gnu::always_inline]] void code_side(Coder& coder, std::size_t place, std::size_t count, std::int64_t origin) {
    if (count == 0) return;
    constexpr std::size_t side = Step > 0 ? 1 : 0;
    Node* const members = gaps_.data();
    std::int64_t last = origin;
    std::size_t context =
        first_gap_at + Tuple(side).with_scale(count - 1, 3).with_capped(copied_, 1).with(first_gaps_[side], 6);
    for (std::size_t left = count; left-- > 0; place += static_cast<std::size_t>(Step)) {
      const Node gap = coder.number(context, Coder::decodes ? 0 : static_cast<Node>(Step * (rest_[place] - last) - 1));
      last += Step * (std::int64_t{gap} + 1);
      members[place] = static_cast<Node>(last);
      if (left + 1 == count) first_gaps_[side] = 1 + scale(gap, 16) / 4;
      const auto reach = static_cast<std::uint64_t>(Step * (last - origin));
      context =
          gap_at + Tuple((scale(left - 1, 7) + 1) / 2).with(scale(reach, 20) / 3, 7).with((scale(gap, 14) + 1) / 2, 8);
    }
    require(last >= 0 && last < nodes_, "a node is out of range");
  }

  Node nodes_ = 0;
  bool is_symmetric_ = false;

  // The page so far.
  Node first_ = 0;
  std::vector<Node> members_;
  std::array<std::size_t, page_nodes + 1> ends_{};
  /// A bit for each list that has named the node. The last entry takes all nodes outside the page.
  std::array<std::uint64_t, page_nodes + 1> namers_{};
  bool has_model_ = false;
  std::size_t last_back_ = 0;
  std::size_t last_extra_ = 0;
  std::size_t last_share_ = 0;
  std::array<std::size_t, 2> first_gaps_{};

  // The list under way.
  Node node_ = 0;
  std::vector<Node> rest_;  ///< the members still to be coded; empty in a decoder
  std::vector<Node> model_;
  std::vector<Node> candidates_;
  std::vector<Node> copies_;
  std::size_t copied_ = 0;
  std::vector<Node> gaps_;
};

}  // namespace mloga::archive
