// Most of what a sweep gains comes from a few nodes, and a cheap guess tells which those may be.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "graph/digraph.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

/// Who takes part in a sweep. By default, everyone.
struct ShortlistOptions {
  /// Nodes of this priority are shortlisted,
  float priority = 0;
  /// and so are those of the highest, up to this share of a whole sweep's work.
  float share = 0;
  /// Each of them takes part with this chance. The leaves of a hub all see the same cheap site, and overfill it if they
  /// all move at once.
  float chance = 1;
};

/// priority(node) guesses a node's gain for its work. Each guess is blurred, so that sweeps differ in whom they leave
/// out.
template <class Priority>
class Shortlist {
 public:
  /// A node's work grows with its row in `offsets`.
  Shortlist(std::span<const ArcIndex> offsets, ShortlistOptions options, Random random, Priority priority)
      : bar_(options.priority), chance_(options.chance), random_(random), priority_(std::move(priority)) {
    const Chunks equal_work(offsets, 1, 256);
    const auto place = static_cast<std::size_t>(options.share * static_cast<float>(equal_work.count()));
    if (place == 0) return;
    std::vector<float> sample(equal_work.count());
    for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = blurred(equal_work[i].end - 1, random.unit(~i));
    std::nth_element(sample.data(), &sample[place - 1], sample.data() + sample.size(), std::greater());
    bar_ = std::min(bar_, sample[place - 1]);
  }

  bool takes_part(std::size_t node) const {
    const float draw = random_.unit(node) / chance_;
    return (draw < 1) & (blurred(node, draw) >= bar_);
  }

 private:
  /// The prefix sums behind a priority can round it to below 0.
  float blurred(std::size_t node, float draw) const { return std::max(priority_(node), 0.0F) / (0.5F + draw); }

  float bar_;
  float chance_;
  Random random_;
  Priority priority_;
};

}  // namespace mloga
