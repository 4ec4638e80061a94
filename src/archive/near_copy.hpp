// A list as a near copy of an earlier one, its model: stretches of the model that are kept and dropped in turn.
#pragma once

#include "archive/adaptive.hpp"
#include "graph/digraph.hpp"

namespace mloga::archive {

/// Shorter lists are never coded so.
inline constexpr std::size_t least_near_copy = 32;
/// How many lists back the one that is copied may lie.
inline constexpr unsigned farthest_copy = 7;

/// The members that only one of two lists has, counted up to `most`.
inline std::size_t differences(std::span<const Node> a, std::span<const Node> b, std::size_t most) {
  std::size_t count = 0;
  for (; count < most; ++count) {
    const std::size_t same = common_start(a, b);
    a = a.subspan(same);
    b = b.subspan(same);
    if (a.empty() || b.empty()) return std::min(count + a.size() + b.size(), most);
    std::span<const Node>& lower = a[0] < b[0] ? a : b;
    lower = lower.subspan(1);
  }
  return count;
}

/// Which of list_before(1) to list_before(7) differs least from `list`; 0 if none is a near copy.
template <class ListBefore>
unsigned nearest_copy(std::span<const Node> list, const ListBefore& list_before) {
  unsigned nearest = 0;
  std::size_t fewest = list.size() / 8;
  for (unsigned back = 1; back <= farthest_copy && fewest > 0; ++back) {
    const std::size_t count = differences(list, list_before(back), fewest);
    if (count < fewest) nearest = back;
    fewest = count;
  }
  return nearest;
}

class StretchModel {
 public:
  /// Appends to `copied` the members that a list of `size` takes from `model`. An encoder has the list in `rest`, and
  /// is left with its other members.
  template <class Coder>
  void code(Coder& coder, std::span<const Node> model, std::vector<Node>& rest, std::size_t size, Array<Node>& copied) {
    std::size_t next = 0;
    std::size_t others = 0;
    for (std::size_t turn = 0; !model.empty() && size > 0; ++turn) {
      const bool keeps = turn % 2 == 0;
      std::size_t length = 0;
      while (!Coder::decodes && length < model.size()) {
        while (next < rest.size() && rest[next] < model[length]) rest[others++] = rest[next++];
        if ((next < rest.size() && rest[next] == model[length]) != keeps) break;
        const std::size_t same = keeps ? common_start(std::span(rest).subspan(next), model.subspan(length)) : 0;
        next += same;
        length += std::max<std::size_t>(same, 1);
      }
      // 0 stands for all that can be.
      const std::size_t most = keeps ? std::min(size, model.size()) : model.size();
      const std::size_t coded = lengths_.code(
          coder, Tuple(turn % 2).with_scale(most, 15).with_capped(turn / 2, 3),
          Tuple(turn % 2).with_capped(model.size() - std::min(model.size(), size), 3).with_scale(last_[turn % 2], 15),
          length >= most ? 0 : length + 1);
      require(coded <= most, "a stretch is longer than its list");
      last_[turn % 2] = coded;
      length = coded == 0 ? most : coded - 1;
      if (keeps) std::copy_n(model.begin(), length, std::back_inserter(copied));
      size -= keeps ? length : 0;
      model = model.subspan(length);
    }
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(others), rest.begin() + static_cast<std::ptrdiff_t>(next));
  }

 private:
  NumberModel<> lengths_{2 * 16 * 4, 2 * 4 * 16};
  std::array<std::size_t, 2> last_{};
};

}  // namespace mloga::archive
