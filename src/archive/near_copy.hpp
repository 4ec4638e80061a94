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

/// Walks along a model. An encoder has the list in `rest`, and is left with the members that are not copied.
class Stretches {
 public:
  Stretches(std::span<const Node> model, std::vector<Node>& rest) : model_(model), rest_(rest) {}

  /// What is left of it.
  std::span<const Node> model() const { return model_; }

  /// How many of its next members the list holds, or lacks. Only an encoder may ask, once for each stretch.
  std::size_t measure(bool keeps) {
    std::size_t length = 0;
    while (length < model_.size()) {
      while (next_ < rest_.size() && rest_[next_] < model_[length]) rest_[others_++] = rest_[next_++];
      if ((next_ < rest_.size() && rest_[next_] == model_[length]) != keeps) break;
      const std::size_t same = keeps ? common_start(std::span(rest_).subspan(next_), model_.subspan(length)) : 0;
      next_ += same;
      length += std::max<std::size_t>(same, 1);
    }
    return length;
  }

  std::span<const Node> take(std::size_t length) { return std::exchange(model_, model_.subspan(length)).first(length); }

  void finish() {
    rest_.erase(rest_.begin() + static_cast<std::ptrdiff_t>(others_),
                rest_.begin() + static_cast<std::ptrdiff_t>(next_));
  }

 private:
  std::span<const Node> model_;
  std::vector<Node>& rest_;
  std::size_t next_ = 0;
  std::size_t others_ = 0;
};

class StretchModel {
 public:
  /// Appends to `copied` the members that a list of `size` takes from `model`.
  template <class Coder>
  void code(Coder& coder, std::span<const Node> model, std::vector<Node>& rest, std::size_t size, Array<Node>& copied) {
    Stretches stretches(model, rest);
    for (std::size_t turn = 0; !model.empty() && size > 0; ++turn, model = stretches.model()) {
      const bool keeps = turn % 2 == 0;
      const std::size_t length = Coder::decodes ? 0 : stretches.measure(keeps);
      // 0 stands for all that can be.
      const std::size_t most = keeps ? std::min(size, model.size()) : model.size();
      const std::size_t coded = lengths_.code(
          coder, Tuple(turn % 2).with_scale(most, 15).with_capped(turn / 2, 3),
          Tuple(turn % 2).with_capped(model.size() - std::min(model.size(), size), 3).with_scale(last_[turn % 2], 15),
          length >= most ? 0 : length + 1);
      require(coded <= most, "a stretch is longer than its list");
      last_[turn % 2] = coded;
      const std::span<const Node> stretch = stretches.take(coded == 0 ? most : coded - 1);
      if (keeps) std::ranges::copy(stretch, std::back_inserter(copied));
      size -= keeps ? stretch.size() : 0;
    }
    stretches.finish();
  }

 private:
  NumberModel<> lengths_{2 * 16 * 4, 2 * 4 * 16};
  std::array<std::size_t, 2> last_{};
};

}  // namespace mloga::archive
