#include "refinement/copying/paths.hpp"

#include <bit>

#include "graph/permutation.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// Savings count to about three digits.
Array<Node> by_falling_saving(std::span<const SimilarPair> pairs) {
  constexpr std::uint32_t magnitudes = 32 << 8;  // 256 to an octave
  const auto group = tabulate<Node>(pairs.size(), [&](std::size_t i) {
    return magnitudes - 1 - (std::bit_cast<std::uint32_t>(pairs[i].saving + 2) >> 15) % magnitudes;
  });
  return sort_items(group, magnitudes);
}

}  // namespace

// As in the Filter-Kruskal algorithm, pairs come in waves, and all threads sift out those that earlier waves have
// barred. One thread takes what is left, which is a few pairs a list.
Array<Ties> join_into_paths(std::size_t lists, std::span<const SimilarPair> pairs) {
  constexpr std::size_t waves = 16;
  const Array<Node> sorted = by_falling_saving(pairs);
  Array<Ties> ties = filled(lists, Ties());
  Array<Node> other_end = identity(lists);  // of its path, or no_node for a list that ends none
  const auto is_open = [&](const SimilarPair& pair) {
    return other_end[pair.a] != no_node && other_end[pair.b] != no_node && other_end[pair.a] != pair.b;
  };
  for (std::size_t wave = 0; wave < waves; ++wave) {
    const std::size_t first = pairs.size() * wave / waves;
    const auto open = joined(map_chunks(Chunks(pairs.size() * (wave + 1) / waves - first, 2048), [&](Range range) {
      std::vector<SimilarPair> kept;
      for (std::size_t i = first + range.begin; i < first + range.end; ++i) {
        if (is_open(pairs[sorted[i]])) kept.push_back(pairs[sorted[i]]);
      }
      return kept;
    }));
    for (const SimilarPair& pair : open) {
      if (!is_open(pair)) continue;
      const Node a_end = std::exchange(other_end[pair.a], no_node);
      const Node b_end = std::exchange(other_end[pair.b], no_node);
      other_end[a_end] = b_end;
      other_end[b_end] = a_end;
      ties[pair.a][a_end == pair.a ? 0 : 1] = {pair.b, pair.saving};
      ties[pair.b][b_end == pair.b ? 0 : 1] = {pair.a, pair.saving};
    }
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
