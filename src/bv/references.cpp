// The sizes of all choices are found in parallel. The greedy pass over them is serial and quick. The search works on
// fixed blocks of lists, in parallel, and starts and ends each as the greedy pass does, so it is never worse.
#include "bv/references.hpp"

#include <array>

#include "bv/choices.hpp"

namespace mloga::bv {
namespace {

/// The depths of the chains that end at the last lists, four bits each, the latest lowest.
using Depths = std::uint64_t;

/// A beam search for the cheapest references of a block of lists.
class Search {
 public:
  static constexpr std::size_t block = 2048;
  static constexpr std::size_t widest_window = 15;
  static constexpr Node deepest_chain = 7;

  Search(std::size_t window, Node deepest) : window_(window), deepest_(deepest) {}

  /// `depth` holds the greedy depths, from the block's first list; those before it stay as they are or fall. The last
  /// lists may not end deeper than they are, since the next block counts on them.
  std::uint64_t improve(std::span<const Bits> sizes, const Node* depth, std::size_t first,
                        std::span<std::uint16_t> references) {
    Depths start = 0;
    for (std::size_t back = std::min(window_, first); back > 0; --back) start = start << 4 | *(depth - back);
    beam_ = {{0, start, 0, 0}};
    steps_.clear();
    Bits greedy_bits = 0;
    for (std::size_t i = 0; i < references.size(); ++i) {
      const Bits* size = &sizes[i * (window_ + 1)];
      greedy_bits += size[references[i]];
      extend(size, i + window_ >= references.size() ? depth[i] : deepest_);
    }
    if (beam_[0].bits >= greedy_bits) return 0;
    std::uint32_t step = beam_[0].step;
    for (std::size_t i = references.size(); i-- > 0; step = steps_[step].before) references[i] = steps_[step].reference;
    return greedy_bits - beam_[0].bits;
  }

 private:
  static constexpr std::size_t width = 12;

  struct State {
    Bits bits;
    Depths depths;
    std::uint32_t step;
    std::uint16_t reference;
  };
  struct Step {
    std::uint32_t before;
    std::uint16_t reference;
  };

  Depths after(Depths depths, Node depth) const { return (depths << 4 | depth) & ((Depths{1} << 4 * window_) - 1); }

  /// Whether no chain of `a` is deeper than that of `b`. Depths are below 8, so each has a spare bit to borrow from.
  static bool is_as_shallow(Depths a, Depths b) {
    constexpr Depths spare = 0x8888'8888'8888'8888;
    return (((b | spare) - a) & spare) == spare;
  }

  void extend(const Bits* size, Node deepest) {
    std::array<std::uint16_t, widest_window + 1> useful{};
    std::size_t count = 1;
    for (std::size_t r = 1; r <= window_; ++r) {
      if (size[r] < size[0]) useful[count++] = static_cast<std::uint16_t>(r);
    }
    std::sort(useful.begin(), useful.begin() + static_cast<std::ptrdiff_t>(count),
              [&](auto a, auto b) { return std::pair(size[a], a) < std::pair(size[b], b); });
    next_.clear();
    for (const State& state : beam_) {
      // A dearer reference is worth trying only if its chain is shorter.
      Node shortest = deepest + 1;
      for (const std::uint16_t r : std::span(useful).first(count)) {
        const Node depth = r == 0 ? 0 : static_cast<Node>(state.depths >> 4 * (r - 1) & 15) + 1;
        if (depth >= shortest) continue;
        shortest = depth;
        next_.push_back({state.bits + size[r], after(state.depths, depth), state.step, r});
      }
    }
    std::sort(next_.begin(), next_.end(), [](const State& a, const State& b) {
      return std::tie(a.bits, a.depths, a.step) < std::tie(b.bits, b.depths, b.step);
    });
    beam_.clear();
    for (State state : next_) {
      const auto is_better = [&](const State& kept) { return is_as_shallow(kept.depths, state.depths); };
      if (std::any_of(beam_.begin(), beam_.end(), is_better)) continue;
      steps_.push_back({state.step, state.reference});
      state.step = static_cast<std::uint32_t>(steps_.size() - 1);
      beam_.push_back(state);
      if (beam_.size() == width) break;
    }
  }

  std::size_t window_;
  Node deepest_;
  std::vector<State> beam_;
  std::vector<State> next_;
  std::vector<Step> steps_;
};

}  // namespace

std::uint64_t choose_references(const Adjacency& lists, const BvOptions& options, References how,
                                FunctionRef<void(Range, std::span<const std::uint16_t>)> take) {
  const auto window = static_cast<std::size_t>(options.window);
  const std::size_t choices = window + 1;
  const std::size_t batch = std::min<std::size_t>(lists.nodes(), (std::size_t{1} << 21) / choices);
  const Node deepest = options.max_references < 0 ? no_node : static_cast<Node>(options.max_references);
  // With a long limit, or none, the greedy choice is the best or nearly so.
  const bool searches =
      how == References::searched && window > 0 && window <= Search::widest_window && deepest <= Search::deepest_chain;
  Array<Bits> sizes(batch * choices);
  Array<std::uint16_t> references(batch);
  Array<Node> depth(lists.nodes());
  std::uint64_t bits = 0;
  for (std::size_t first = 0; first < lists.nodes(); first += batch) {
    const std::size_t count = std::min(batch, lists.nodes() - first);
    for_each_chunk(Chunks(std::span(lists.offsets).subspan(first, count + 1)), [&](Range part) {
      size_choices(lists, options, {first + part.begin, first + part.end}, sizes.data() + part.begin * choices);
    });
    for (std::size_t i = 0; i < count; ++i) {
      const Bits* size = &sizes[i * choices];
      std::size_t best = 0;
      for (std::size_t reference = 1; reference < choices; ++reference) {
        if (size[reference] < size[best] && depth[first + i - reference] < deepest) best = reference;
      }
      references[i] = static_cast<std::uint16_t>(best);
      depth[first + i] = best == 0 ? 0 : depth[first + i - best] + 1;
      bits += size[best];
    }
    const auto search = [&](Range part) {
      return Search(window, deepest)
          .improve(std::span(sizes).subspan(part.begin * choices), &depth[first + part.begin], first + part.begin,
                   std::span(references).subspan(part.begin, part.size()));
    };
    for (const Bits saved : map_chunks(Chunks(searches ? count : 0, Search::block), search)) bits -= saved;
    take({first, first + count}, references);
  }
  return bits;
}

}  // namespace mloga::bv
