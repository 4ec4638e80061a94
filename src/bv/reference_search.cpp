#include "bv/reference_search.hpp"

#include <algorithm>

namespace mloga::bv {
namespace {

constexpr std::size_t beam_width = 8;

Node depth_back(std::uint64_t depths, std::size_t reference) {
  return static_cast<Node>(depths >> 4 * (reference - 1) & 15);
}

/// Whether no chain of `a` is deeper than that of `b`. Depths are below 8, so each has a spare bit to borrow from.
bool is_as_shallow(std::uint64_t a, std::uint64_t b) {
  constexpr std::uint64_t spare = 0x8888'8888'8888'8888;
  return (((b | spare) - a) & spare) == spare;
}

}  // namespace

Bits ReferenceSearch::improve(std::span<const Bits> sizes, const Node* depth, std::size_t first,
                              std::span<std::uint16_t> references) {
  Depths start = 0;
  for (std::size_t back = std::min(window_, first); back > 0; --back) start = start << 4 | *(depth - back);
  beam_ = {{0, 0, start, 0, 0}};
  steps_.clear();
  const std::vector<Outlook> outlooks = look_ahead(sizes, references.size());
  Bits greedy_bits = 0;
  for (std::size_t i = 0; i < references.size(); ++i) {
    const Bits* size = &sizes[i * (window_ + 1)];
    greedy_bits += size[references[i]];
    extend(size, outlooks[i], i + window_ >= references.size() ? depth[i] : deepest_);
    keep_the_best();
  }
  if (beam_[0].bits >= greedy_bits) return 0;
  std::uint32_t step = beam_[0].step;
  for (std::size_t i = references.size(); i-- > 0; step = steps_[step].before) references[i] = steps_[step].reference;
  return greedy_bits - beam_[0].bits;
}

std::vector<ReferenceSearch::Outlook> ReferenceSearch::look_ahead(std::span<const Bits> sizes,
                                                                  std::size_t lists) const {
  std::vector<Outlook> outlooks(lists);
  for (std::size_t i = lists; i-- > 0;) {
    const Bits* size = &sizes[i * (window_ + 1)];
    Outlook& own = outlooks[i];
    Bits second_best = size[0];
    Depths useful = 0;
    for (std::size_t r = 1; r <= window_; ++r) {
      useful |= Depths{size[r] < size[0] ? 15U : 0U} << 4 * (r - 1);
      if (r > i) continue;
      second_best = std::min(second_best, std::max(size[r], size[own.model]));
      if (size[r] < size[own.model]) own.model = r;
    }
    if (i > 0) outlooks[i - 1].wanted = own.wanted >> 4 | useful;
    if (own.model == 0) continue;
    const Bits without = std::min(size[0], second_best + own.of_own[deepest_]);
    const auto cost_at = [&](Node depth) {
      return depth < deepest_ ? std::min(without, size[own.model] + own.of_own[depth + 1]) : without;
    };
    for (Node depth = 1; depth <= deepest_; ++depth) {
      own.of_model[depth] = cost_at(depth) - cost_at(0);
      outlooks[i - own.model].of_own[depth] += own.of_model[depth];
    }
  }
  return outlooks;
}

void ReferenceSearch::extend(const Bits* size, const Outlook& outlook, Node deepest) {
  std::array<std::uint16_t, widest_window + 1> useful{};
  std::size_t count = 1;
  for (std::size_t r = 1; r <= window_; ++r) {
    if (size[r] < size[0]) useful[count++] = static_cast<std::uint16_t>(r);
  }
  std::sort(useful.begin(), useful.begin() + static_cast<std::ptrdiff_t>(count),
            [&](auto a, auto b) { return std::pair(size[a], a) < std::pair(size[b], b); });
  next_.clear();
  for (const State& state : beam_) {
    // This list's true cost takes the place of the guess at it.
    const Bits guessed = outlook.model == 0 ? 0 : outlook.of_model[depth_back(state.depths, outlook.model)];
    // A dearer reference is worth trying only if its chain is shorter.
    Node shortest = deepest + 1;
    for (const std::uint16_t r : std::span(useful).first(count)) {
      const Node depth = r == 0 ? 0 : depth_back(state.depths, r) + 1;
      if (depth >= shortest) continue;
      shortest = depth;
      next_.push_back({state.bits + size[r], state.with_outlook - guessed + size[r] + outlook.of_own[depth],
                       (state.depths << 4 | depth) & outlook.wanted, state.step, r});
    }
  }
}

void ReferenceSearch::keep_the_best() {
  std::sort(next_.begin(), next_.end(), [](const State& a, const State& b) {
    return std::tie(a.with_outlook, a.depths, a.step) < std::tie(b.with_outlook, b.depths, b.step);
  });
  beam_.clear();
  for (State state : next_) {
    const auto is_better = [&](const State& kept) {
      return kept.bits <= state.bits && is_as_shallow(kept.depths, state.depths);
    };
    if (std::any_of(beam_.begin(), beam_.end(), is_better)) continue;
    steps_.push_back({state.step, state.reference});
    state.step = static_cast<std::uint32_t>(steps_.size() - 1);
    beam_.push_back(state);
    if (beam_.size() == beam_width) break;
  }
}

}  // namespace mloga::bv
