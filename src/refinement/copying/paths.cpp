// In each round, every path offers the best pair at either of its ends, and a pair that both its paths offer is taken.
// That gives what taking the pairs one by one would.
#include "refinement/copying/paths.hpp"

#include <atomic>
#include <bit>

#include "graph/permutation.hpp"

namespace mloga {
namespace {

/// Orders pairs by falling savings, to three digits, and equal ones at random so that a long path grows everywhere at
/// once. The index makes each key unique.
std::uint64_t key_of(const SimilarPair& pair, std::size_t index) {
  return (~std::bit_cast<std::uint32_t>(pair.saving) >> 12 << 12 | mix(index) >> 52) << 32 | index;
}

template <class Test>
Array<SimilarPair> pairs_that(std::span<const SimilarPair> pairs, const Test& test) {
  return joined(map_chunks(Chunks(pairs.size()), [&](Range range) {
    std::vector<SimilarPair> kept;
    for (std::size_t i = range.begin; i < range.end; ++i) {
      if (test(i)) kept.push_back(pairs[i]);
    }
    return kept;
  }));
}

}  // namespace

Array<Ties> join_into_paths(std::size_t lists, Array<SimilarPair> pairs) {
  constexpr int most_rounds = 32;
  Array<Ties> ties = filled(lists, Ties());
  Array<Node> other_end = identity(lists);
  Array<std::uint64_t> offered = filled<std::uint64_t>(lists, UINT64_MAX);  // by the lower end of each path
  const auto offer_of = [&](Node end) -> std::uint64_t& { return offered[std::min(end, other_end[end])]; };
  for (int round = 0; round < most_rounds && !pairs.empty(); ++round) {
    const auto key = [&](std::size_t i) { return key_of(pairs[i], i); };
    const Chunks chunks(pairs.size());
    for_each_item(chunks, [&](std::size_t i) {
      for (const Node end : {pairs[i].a, pairs[i].b}) lower_to(offer_of(end), key(i));
    });
    const Array<SimilarPair> taken = pairs_that(
        pairs, [&](std::size_t i) { return offer_of(pairs[i].a) == key(i) && offer_of(pairs[i].b) == key(i); });
    for_each_item(Chunks(taken.size()), [&](std::size_t i) {
      const auto [a, b, saving] = taken[i];
      ties[a][ties[a][0].partner == no_node ? 0 : 1] = {b, saving};
      ties[b][ties[b][0].partner == no_node ? 0 : 1] = {a, saving};
      const Node first = other_end[a];
      const Node last = other_end[b];
      other_end[first] = last;
      other_end[last] = first;
    });
    pairs = pairs_that(pairs, [&](std::size_t i) {
      const auto [a, b, saving] = pairs[i];
      if (ties[a][1].partner != no_node || ties[b][1].partner != no_node || other_end[a] == b) return false;
      for (const Node end : {a, b}) std::atomic_ref(offer_of(end)).store(UINT64_MAX, std::memory_order_relaxed);
      return true;
    });
  }
  return ties;
}

Adjacency uncopied_entries(const Adjacency& lists, std::span<const Ties> ties, Random random) {
  constexpr float fresh_share = 0.125F;
  const auto for_each_entry = [&](std::size_t list, const auto& take) {
    Tie best;
    for (const Tie& tie : ties[list]) best = tie.partner < list && tie.saving > best.saving ? tie : best;
    const bool copies = best.partner != no_node && random.unit(list) >= fresh_share;
    const std::span<const Node> model = copies ? lists.row(best.partner) : std::span<const Node>();
    auto next = model.begin();
    for (const Node entry : lists.row(list)) {
      while (next != model.end() && *next < entry) ++next;
      if (entry != list && (next == model.end() || *next != entry)) take(entry);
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
