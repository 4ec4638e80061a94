// Edges are dealt into bands of sources, and each band is sorted into rows. An undirected edge goes through this once,
// from its lower end, and is mirrored at the end. Each step frees its input as it goes.
#include "graph/builder.hpp"

#include "graph/bands.hpp"

namespace mloga {
namespace {

struct PlainArc {
  Node node;
  Node target;
};

struct WeightedArc {
  Node node;
  Node target;
  double weight;
};

/// The distinct arcs of a band, in row order.
struct SortedBand {
  Array<Node> targets;
  Array<double> weights;  ///< if the edges came with them
  Array<Repeat> repeats;  ///< if not
};

struct SortedBands {
  Bands bands;
  std::vector<SortedBand> sorted;
  Array<Node> degrees;

  /// Calls visit(source, index in the band).
  template <class Visit>
  void for_each_arc(std::size_t band, const Visit& visit) const {
    const Range rows = bands[band];
    for (std::size_t row = rows.begin, i = 0; row < rows.end; ++row) {
      for (const std::size_t end = i + degrees[row]; i < end; ++i) visit(static_cast<Node>(row), i);
    }
  }
};

bool has_weights(std::span<const EdgeBlock> blocks) {
  return std::any_of(blocks.begin(), blocks.end(), [](const EdgeBlock& block) { return !block.weights.empty(); });
}

/// Sorts the arcs of some rows, which come in several pieces, and sets the rows' degrees.
template <class Arc>
SortedBand sort_band(std::vector<Array<Arc>> pieces, Range rows, Array<Node>& degrees) {
  constexpr bool weighted = std::is_same_v<Arc, WeightedArc>;
  std::vector<ArcIndex> next(rows.size() + 1);
  for (const Array<Arc>& piece : pieces) {
    for (const Arc& arc : piece) ++next[arc.node - rows.begin];
  }
  std::exclusive_scan(next.begin(), next.end(), next.begin(), ArcIndex{0});
  Array<Node> targets(next.back());
  Array<Arc> with_weights(weighted ? next.back() : 0);
  for (const Array<Arc>& piece : std::exchange(pieces, {})) {
    for (const Arc& arc : piece) {
      const ArcIndex place = next[arc.node - rows.begin]++;
      targets[place] = arc.target;
      if (weighted) with_weights[place] = arc;
    }
  }

  SortedBand band;
  band.weights.reserve(with_weights.size());
  std::size_t kept = 0;
  for (std::size_t row = 0, begin = 0; row < rows.size(); begin = next[row++]) {
    const auto source = static_cast<Node>(rows.begin + row);
    const std::span<Node> list(targets.data() + begin, targets.data() + next[row]);
    if (!std::is_sorted(list.begin(), list.end())) {
      sort_ids(list);
      if (weighted) std::ranges::stable_sort(std::span(with_weights).subspan(begin, list.size()), {}, &Arc::target);
    }
    const std::size_t row_start = kept;
    for (std::size_t i = 0, run = 0; i < list.size(); i += run) {
      for (run = 1; i + run < list.size() && list[i + run] == list[i];) ++run;
      if constexpr (weighted) {
        band.weights.push_back(0);
        for (const Arc& arc : std::span(with_weights).subspan(begin + i, run)) band.weights.back() += arc.weight;
      } else if (run > 1) {
        band.repeats.push_back({source, list[i], run - 1});
      }
      targets[kept++] = list[i];
    }
    degrees[source] = static_cast<Node>(kept - row_start);
  }
  band.targets.assign(targets.data(), targets.data() + kept);
  return band;
}

template <class Arc>
SortedBands sort_into_rows(std::size_t nodes, std::vector<EdgeBlock> blocks, Direction direction) {
  const auto before = offsets_from_sizes(blocks.size(), [&](std::size_t b) { return blocks[b].edges.size(); });
  const Bands bands(nodes, before.back());
  const Chunks parts(before, bands.grain());
  const auto list = [&](std::size_t part, const auto& emit) {
    for (const EdgeBlock& block : std::span(blocks).subspan(parts[part].begin, parts[part].size())) {
      for (std::size_t i = 0; i < block.edges.size(); ++i) {
        const Edge edge = in_standard_form(block.edges[i], direction);
        if constexpr (std::is_same_v<Arc, WeightedArc>) {
          emit(Arc{edge.source, edge.target, block.weights[i]});
        } else {
          emit(Arc{edge.source, edge.target});
        }
      }
    }
  };
  std::vector<std::vector<Array<Arc>>> pieces(bands.count());
  const Chunks waves = bands.waves(parts.count());
  for (std::size_t i = 0, freed = 0; i < waves.count(); ++i) {
    std::vector<Array<Arc>> dealt = bands.deal<Arc>(waves[i], list);
    for (std::size_t band = 0; band < bands.count(); ++band) pieces[band].push_back(std::move(dealt[band]));
    while (freed < parts[waves[i].end - 1].end) blocks[freed++] = EdgeBlock();
  }
  SortedBands result{bands, std::vector<SortedBand>(bands.count()), Array<Node>(nodes)};
  run_tasks(bands.count(), [&](std::size_t band) {
    result.sorted[band] = sort_band(std::move(pieces[band]), bands[band], result.degrees);
  });
  return result;
}

/// Room for each row's own arcs, and for the mirror images of those that lead to it.
Array<ArcIndex> row_offsets(const SortedBands& rows, Direction direction) {
  const std::size_t nodes = rows.degrees.size();
  if (direction == Direction::directed)
    return offsets_from_sizes(nodes, [&](std::size_t u) { return rows.degrees[u]; });
  const Array<Node> images = rows.bands.tally(rows.bands.count(), [&](std::size_t band, const auto& emit) {
    rows.for_each_arc(band, [&, targets = rows.sorted[band].targets.data()](Node source, std::size_t i) {
      if (targets[i] != source) emit(targets[i]);
    });
  });
  return offsets_from_sizes(nodes, [&](std::size_t u) { return ArcIndex{images[u]} + rows.degrees[u]; });
}

/// Puts a band's arcs at the ends of their rows.
void place_band(const SortedBands& rows, std::size_t number, const SortedBand& band, Digraph& graph) {
  const Repeat* repeat = band.repeats.data();
  const Range sources = rows.bands[number];
  for (std::size_t row = sources.begin, i = 0; row < sources.end; i += rows.degrees[row++]) {
    const ArcIndex first = graph.offsets[row + 1] - rows.degrees[row];
    std::copy_n(band.targets.data() + i, rows.degrees[row], graph.targets.data() + first);
    for (std::size_t k = 0; k < rows.degrees[row] && !graph.weights.empty(); ++k) {
      const bool repeats = repeat != band.repeats.data() + band.repeats.size() && repeat->source == row &&
                           repeat->target == band.targets[i + k];
      graph.weights[first + k] =
          band.weights.empty() ? static_cast<double>(1 + (repeats ? repeat++->extra : 0)) : band.weights[i + k];
    }
  }
}

/// Fills the start of each row with the arcs that lead to it from lower nodes. `degrees` counts those at its end.
void mirror(Digraph& graph, std::span<const Node> degrees) {
  const auto before = offsets_from_sizes(degrees.size(), [&](std::size_t node) { return degrees[node]; });
  const Bands bands(graph.nodes(), before.back());
  const Chunks parts(before, bands.grain());
  const auto fill = [&](auto& values, const auto& value_of) {
    const auto list = [&](std::size_t part, const auto& emit) {
      const Range rows = parts[part];
      for (auto node = static_cast<Node>(rows.begin); node < rows.end; ++node) {
        for (ArcIndex end = graph.offsets[node + 1], arc = end - degrees[node]; arc < end; ++arc) {
          if (graph.targets[arc] != node) emit(graph.targets[arc], value_of(node, arc));
        }
      }
    };
    bands.fill_rows(parts.count(), list, graph.offsets, values);
  };
  fill(graph.targets, [](Node source, ArcIndex) { return source; });
  if (!graph.weights.empty()) fill(graph.weights, [&](Node, ArcIndex arc) { return graph.weights[arc]; });
}

/// The repeats of both directions, if there are some and their weight is negligible.
std::vector<Repeat> few_repeats(const SortedBands& rows, ArcIndex arcs, Direction direction) {
  std::vector<Repeat> repeats;
  std::uint64_t extra = 0;
  for (const SortedBand& band : rows.sorted) {
    for (const Repeat& repeat : band.repeats) {
      const bool has_image = direction == Direction::undirected && repeat.source != repeat.target;
      extra += repeat.extra * (has_image ? 2 : 1);
      if (extra > negligible_weight(arcs)) return {};
      repeats.push_back(repeat);
      if (has_image) repeats.push_back({repeat.target, repeat.source, repeat.extra});
    }
  }
  return repeats;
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
  Digraph graph{{filled(nodes + 1, before.back()), {}}, {}};
  fill_gradually(before, graph.targets, has_weights(blocks) ? &graph.weights : nullptr, [&](std::size_t b) {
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

/// Few repeats go to `aside`, unless that is null.
Digraph build(std::size_t nodes, std::vector<EdgeBlock> blocks, Direction direction, std::vector<Repeat>* aside) {
  std::erase_if(blocks, [](const EdgeBlock& block) { return block.edges.empty(); });
  if (direction == Direction::directed && ascend(blocks)) return from_ascending(nodes, std::move(blocks));
  bool weighted = has_weights(blocks);
  SortedBands rows =
      (weighted ? sort_into_rows<WeightedArc> : sort_into_rows<PlainArc>)(nodes, std::move(blocks), direction);
  Digraph graph{{row_offsets(rows, direction), {}}, {}};
  if (aside != nullptr) *aside = few_repeats(rows, graph.arcs(), direction);
  if (aside == nullptr || aside->empty()) {
    weighted =
        weighted || std::ranges::any_of(rows.sorted, [](const SortedBand& band) { return !band.repeats.empty(); });
  }
  const auto starts = tabulate<ArcIndex>(
      rows.bands.count() + 1, [&](std::size_t band) { return graph.offsets[std::min(rows.bands[band].begin, nodes)]; });
  fill_gradually(starts, graph.targets, weighted ? &graph.weights : nullptr,
                 [&](std::size_t band) { place_band(rows, band, std::exchange(rows.sorted[band], {}), graph); });
  if (direction == Direction::undirected) mirror(graph, rows.degrees);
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

Digraph build_digraph(std::size_t nodes, std::vector<EdgeBlock> blocks, Direction direction) {
  return build(nodes, std::move(blocks), direction, nullptr);
}

Graph build_graph(std::size_t nodes, std::vector<EdgeBlock> blocks, Direction direction) {
  std::vector<Repeat> repeats;
  Digraph graph = build(nodes, std::move(blocks), direction, &repeats);
  return Graph(std::make_shared<StoredGraph>(std::move(graph), std::move(repeats)));
}

}  // namespace mloga
