// Arcs are first dealt into bands of consecutive sources. A band fits in cache, where one task sorts it into rows.
#include "graph/builder.hpp"

#include <bit>
#include <cmath>

#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

struct Bands {
  std::size_t width;  ///< sources in a band, a power of two
  Array<ArcIndex> starts;
  Array<Edge> arcs;
  Array<double> weights;

  std::size_t count() const { return starts.size() - 1; }
};

bool has_weights(std::span<const EdgeBlock> blocks) {
  return std::any_of(blocks.begin(), blocks.end(), [](const EdgeBlock& block) { return !block.weights.empty(); });
}

/// Short blocks' edges and weights share pages, so freeing only their weights would give no memory back.
std::vector<EdgeBlock> join_short_blocks(std::vector<EdgeBlock> blocks) {
  constexpr std::size_t edges_per_block = std::size_t{1} << 20;
  const auto before = offsets_from_sizes(blocks.size(), [&](std::size_t b) { return blocks[b].edges.size(); });
  return map_chunks(Chunks(before, edges_per_block),
                    [&](Range range) { return joined(std::span(blocks).subspan(range.begin, range.size())); });
}

Bands deal_into_bands(std::size_t nodes, std::vector<EdgeBlock>& blocks, Direction direction) {
  const bool weighted = has_weights(blocks);
  if (weighted) blocks = join_short_blocks(std::move(blocks));
  const int shift = band_shift(nodes, count_edges(blocks));
  const Chunks parts(blocks.size(), 1);
  const auto for_each_arc = [&](const EdgeBlock& block, const auto& visit) {
    for (std::size_t i = 0; i < block.edges.size(); ++i) {
      const Edge edge = block.edges[i];
      visit(edge, i);
      if (direction == Direction::undirected && edge.source != edge.target) visit(Edge{edge.target, edge.source}, i);
    }
  };
  BucketCursors cursors(parts.count(), (nodes >> shift) + 1, [&](std::size_t part, ArcIndex* sizes) {
    for (std::size_t b = parts[part].begin; b < parts[part].end; ++b) {
      for_each_arc(blocks[b], [&](Edge arc, std::size_t) { ++sizes[arc.source >> shift]; });
    }
  });
  // Weights and arcs are dealt one after the other, so that only one of them is ever held twice.
  const auto deal = [&](BucketCursors places, auto& dealt, const auto& value_of, const auto& release) {
    dealt.resize(places.starts().back());
    run_tasks(parts.count(), [&](std::size_t part) {
      ArcIndex* next = places.of_part(part);
      for (EdgeBlock& block : std::span(blocks).subspan(parts[part].begin, parts[part].size())) {
        for_each_arc(block,
                     [&](Edge arc, std::size_t i) { dealt[next[arc.source >> shift]++] = value_of(block, arc, i); });
        release(block);
      }
    });
  };
  Bands bands{std::size_t{1} << shift, cursors.starts(), {}, {}};
  if (weighted) {
    deal(
        cursors, bands.weights, [](const EdgeBlock& block, Edge, std::size_t i) { return block.weights[i]; },
        [](EdgeBlock& block) { block.weights = Array<double>(); });
  }
  deal(
      std::move(cursors), bands.arcs, [](const EdgeBlock&, Edge arc, std::size_t) { return arc; },
      [](EdgeBlock& block) { block = EdgeBlock(); });
  return bands;
}

/// A distinct arc while its band is being merged. It takes the place of the Edge that it came from.
Edge counted(Node target, Node repeats) { return {repeats, target}; }
Node repeats_of(Edge counted_arc) { return counted_arc.source; }

/// Rewrites the band from its start as distinct arcs in row order, and sets the degrees of its sources.
void merge_band(Bands& bands, std::size_t band, std::span<ArcIndex> degrees) {
  const std::span<Edge> arcs(bands.arcs.data() + bands.starts[band], bands.arcs.data() + bands.starts[band + 1]);
  const bool weighted = !bands.weights.empty();
  double* weights = weighted ? bands.weights.data() + bands.starts[band] : nullptr;
  const std::size_t mask = bands.width - 1;

  std::vector<ArcIndex> next(degrees.size());
  for (const Edge arc : arcs) ++next[arc.source & mask];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), ArcIndex{0});
  Array<Node> targets(arcs.size());
  const Array<double> dealt_weights(weights, weights + (weighted ? arcs.size() : 0));
  std::vector<std::pair<Node, ArcIndex>> entries(dealt_weights.size());
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const ArcIndex place = next[arcs[i].source & mask]++;
    targets[place] = arcs[i].target;
    if (weighted) entries[place] = {arcs[i].target, i};
  }

  std::size_t kept = 0;
  for (std::size_t row = 0, begin = 0; row < degrees.size(); begin = next[row++]) {
    const std::span<Node> list(targets.data() + begin, targets.data() + next[row]);
    if (!std::is_sorted(list.begin(), list.end())) {
      sort_ids(list);
      if (weighted) std::sort(entries.data() + begin, entries.data() + next[row]);
    }
    const std::size_t row_start = kept;
    for (std::size_t i = 0; i < list.size(); ++i) {
      const bool repeat = i > 0 && list[i] == list[i - 1];
      kept += repeat ? 0 : 1;
      arcs[kept - 1] = counted(list[i], repeat ? repeats_of(arcs[kept - 1]) + 1 : 1);
      if (weighted) weights[kept - 1] = dealt_weights[entries[begin + i].second] + (repeat ? weights[kept - 1] : 0);
    }
    degrees[row] = kept - row_start;
  }
}

/// Whether the arcs are in row order already and none repeats, as in most files that a program wrote. No block is
/// empty.
bool ascend(std::span<const EdgeBlock> blocks) {
  const auto out_of_order = [](Edge a, Edge b) {
    return (std::uint64_t{a.source} << 32 | a.target) >= (std::uint64_t{b.source} << 32 | b.target);
  };
  const auto breaks_order = [&](std::size_t b) {
    const Array<Edge>& edges = blocks[b].edges;
    return (b > 0 && out_of_order(blocks[b - 1].edges.back(), edges.front())) ||
           std::adjacent_find(edges.begin(), edges.end(), out_of_order) != edges.end();
  };
  return count_items(Chunks(blocks.size(), 1), breaks_order) == 0;
}

Digraph from_ascending(std::size_t nodes, std::vector<EdgeBlock> blocks) {
  const auto before = offsets_from_sizes(blocks.size(), [&](std::size_t b) { return blocks[b].edges.size(); });
  const auto first_new_row =
      tabulate<Node>(blocks.size(), [&](std::size_t b) { return b > 0 ? blocks[b - 1].edges.back().source + 1 : 0; });
  Digraph graph{{filled(nodes + 1, before.back()), Array<Node>(before.back())},
                Array<double>(has_weights(blocks) ? before.back() : 0)};
  run_tasks(blocks.size(), [&](std::size_t b) {
    const EdgeBlock block = std::move(blocks[b]);
    for (std::size_t i = 0; i < block.weights.size(); ++i)
      graph.weights[before[b] + i] = block.weights[i] + 0.0;  // no -0
    Node row = first_new_row[b];
    ArcIndex arc = before[b];
    for (const Edge edge : block.edges) {
      while (row <= edge.source) graph.offsets[row++] = arc;
      graph.targets[arc++] = edge.target;
    }
  });
  return graph;
}

}  // namespace

std::uint64_t count_edges(std::span<const EdgeBlock> blocks) {
  std::uint64_t count = 0;
  for (const EdgeBlock& block : blocks) count += block.edges.size();
  return count;
}

EdgeBlock joined(std::span<EdgeBlock> blocks) {
  const auto before = offsets_from_sizes(blocks.size(), [&](std::size_t b) { return blocks[b].edges.size(); });
  EdgeBlock whole{Array<Edge>(before.back()), Array<double>(has_weights(blocks) ? before.back() : 0)};
  run_tasks(blocks.size(), [&](std::size_t b) {
    const EdgeBlock block = std::move(blocks[b]);
    std::copy(block.edges.begin(), block.edges.end(), whole.edges.data() + before[b]);
    if (!block.weights.empty()) std::copy(block.weights.begin(), block.weights.end(), &whole.weights[before[b]]);
  });
  return whole;
}

int band_shift(std::size_t nodes, std::uint64_t arcs) {
  return static_cast<int>(std::bit_width(nodes / std::clamp<std::size_t>((arcs + nodes) / 16384, 1, 2048)));
}

Digraph build_digraph(std::size_t nodes, std::vector<EdgeBlock> blocks, Direction direction) {
  std::erase_if(blocks, [](const EdgeBlock& block) { return block.edges.empty(); });
  if (direction == Direction::directed && ascend(blocks)) return from_ascending(nodes, std::move(blocks));
  Bands bands = deal_into_bands(nodes, blocks, direction);
  const auto sources = [&](std::size_t band) {
    return Range{band * bands.width, std::min(nodes, (band + 1) * bands.width)};
  };
  Array<ArcIndex> degrees(nodes);
  run_tasks(bands.count(), [&](std::size_t band) {
    merge_band(bands, band, std::span(degrees).subspan(sources(band).begin, sources(band).size()));
  });

  Digraph graph;
  graph.offsets = offsets_from_sizes(nodes, [&](std::size_t node) { return degrees[node]; });
  const auto gather = [&](auto& values, const auto& value_at) {
    values.resize(graph.arcs());
    run_tasks(bands.count(), [&](std::size_t band) {
      ArcIndex from = bands.starts[band];
      for (ArcIndex arc = graph.offsets[sources(band).begin]; arc < graph.offsets[sources(band).end]; ++arc) {
        values[arc] = value_at(from++);
      }
    });
  };
  if (!bands.weights.empty()) {
    gather(graph.weights, [&](ArcIndex i) { return bands.weights[i]; });
    bands.weights = Array<double>();
  } else if (graph.arcs() < bands.arcs.size()) {
    gather(graph.weights, [&](ArcIndex i) { return repeats_of(bands.arcs[i]); });
  }
  gather(graph.targets, [&](ArcIndex i) { return bands.arcs[i].target; });
  return graph;
}

}  // namespace mloga
