// Pairs are admitted in waves, the largest savings first. In each round, every path offers the best admitted pair at
// either of its ends, and a pair that both its paths offer is taken. That gives what taking the pairs one by one would.
#include "refinement/copying/paths.hpp"

#include <atomic>
#include <bit>

#include "graph/permutation.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// By falling savings, to about three digits. Equal ones are shuffled, so that a long path grows everywhere at once.
Array<Node> by_falling_saving(std::span<const SimilarPair> pairs) {
  constexpr std::uint32_t magnitudes = 32 << 8;  // 256 to an octave
  constexpr std::uint32_t draws = 32;
  const auto group = tabulate<Node>(pairs.size(), [&](std::size_t i) {
    const std::uint32_t magnitude = (std::bit_cast<std::uint32_t>(pairs[i].saving + 2) >> 15) % magnitudes;
    return (magnitudes - 1 - magnitude) * draws + mix(i) % draws;
  });
  return sort_items(group, std::size_t{magnitudes} * draws);
}

/// pair(i) for those i below `count` that pass the test.
template <class Pair, class Test>
Array<SimilarPair> pairs_that(std::size_t count, const Pair& pair, const Test& test) {
  return joined(map_chunks(Chunks(count, 2048), [&](Range range) {
    std::vector<SimilarPair> kept;
    for (std::size_t i = range.begin; i < range.end; ++i) {
      if (test(i)) kept.push_back(pair(i));
    }
    return kept;
  }));
}

}  // namespace

Array<Ties> join_into_paths(std::size_t lists, std::span<const SimilarPair> pairs) {
  constexpr std::size_t waves = 16;
  constexpr std::size_t most_rounds = 3 * waves;
  const Array<Node> sorted = by_falling_saving(pairs);
  Array<Ties> ties = filled(lists, Ties());
  Array<Node> other_end = identity(lists);
  Array<Node> offered = filled(lists, no_node);  // an index of `open`, by the lower end of each path
  const auto offer_of = [&](Node end) -> Node& { return offered[std::min(end, other_end[end])]; };
  Array<SimilarPair> open;
  for (std::size_t round = 0; round < most_rounds; ++round) {
    const Range wave{pairs.size() * std::min(round, waves) / waves, pairs.size() * std::min(round + 1, waves) / waves};
    const auto admitted = [&](std::size_t i) {
      return i < open.size() ? open[i] : pairs[sorted[wave.begin + i - open.size()]];
    };
    open = pairs_that(open.size() + wave.size(), admitted, [&](std::size_t i) {
      const auto [a, b, saving] = admitted(i);
      if (ties[a][1].partner != no_node || ties[b][1].partner != no_node || other_end[a] == b) return false;
      for (const Node end : {a, b}) std::atomic_ref(offer_of(end)).store(no_node, std::memory_order_relaxed);
      return true;
    });
    for_each_item(Chunks(open.size(), 2048), [&](std::size_t i) {
      for (const Node end : {open[i].a, open[i].b}) lower_to(offer_of(end), static_cast<Node>(i));
    });
    const Array<SimilarPair> taken = pairs_that(
        open.size(), admitted, [&](std::size_t i) { return offer_of(open[i].a) == i && offer_of(open[i].b) == i; });
    for_each_item(Chunks(taken.size(), 2048), [&](std::size_t i) {
      const auto [a, b, saving] = taken[i];
      ties[a][ties[a][0].partner == no_node ? 0 : 1] = {b, saving};
      ties[b][ties[b][0].partner == no_node ? 0 : 1] = {a, saving};
      const Node first = other_end[a];
      const Node last = other_end[b];
      other_end[first] = last;
      other_end[last] = first;
    });
  }
  return ties;
}

Adjacency uncopied_entries(const Adjacency& lists, std::span<const Ties> ties, Random random) {
  constexpr float fresh_share = 1.0F / 12;
  const auto for_each_entry = [&](std::size_t list, const auto& take) {
    Tie best;
    for (const Tie& tie : ties[list]) best = tie.partner < list && tie.saving > best.saving ? tie : best;
    const bool copies = best.partner != no_node && random.unit(list) >= fresh_share;
    std::span<const Node> model = copies ? lists.row(best.partner) : std::span<const Node>();
    for (std::span<const Node> rest = lists.row(list); !rest.empty();) {
      while (!model.empty() && model[0] < rest[0]) model = model.subspan(1);
      const std::size_t same = common_start(rest, model);
      if (same == 0 && rest[0] != list) take(rest[0]);
      rest = rest.subspan(std::max<std::size_t>(same, 1));
      model = model.subspan(same);
    }
  };
  Adjacency left;
  left.offsets = offsets_from_sizes(lists.nodes(), [&](std::size_t list) {
    std::size_t count = 0;
    for_each_entry(list, [&](Node) { ++count; });
    return count;
  });
  left.targets.resize(left.arcs());
  for_each_item(lists.chunks(), [&](std::size_t list) {
    Node* next = left.row(list).data();
    for_each_entry(list, [&](Node entry) { *next++ = entry; });
  });
  return left;
}

}  // namespace mloga
