#include "mloga/generate.hpp"

#include <bit>
#include <cmath>
#include <stdexcept>

#include "graph/builder.hpp"
#include "graph/permutation.hpp"

namespace mloga {
namespace {

constexpr Edge no_edge{0, 0};

/// Edge 2i goes right from node i, and edge 2i + 1 down.
Edge grid_edge(std::uint64_t index, std::uint64_t nodes, std::uint64_t width) {
  const std::uint64_t node = index / 2;
  const std::uint64_t next = node + (index % 2 == 0 ? 1 : width);
  if (next >= nodes || (index % 2 == 0 && next % width == 0)) return no_edge;
  return {static_cast<Node>(node), static_cast<Node>(next)};
}

/// Descends into one quarter of the matrix at a time, with chances of 57, 19, 19 and 5 percent.
Edge rmat_edge(Random random, std::uint64_t nodes) {
  for (std::uint64_t draw = 0;;) {
    Edge edge{0, 0};
    std::uint64_t bits = 0;
    for (int depth = 0; depth < static_cast<int>(std::bit_width(nodes - 1)); ++depth, bits >>= 16) {
      if (depth % 4 == 0) bits = random.bits(draw++);
      const std::uint64_t percent = ((bits & 0xffff) * 100) >> 16;
      const auto quarter =
          static_cast<Node>(percent >= 57) + static_cast<Node>(percent >= 76) + static_cast<Node>(percent >= 95);
      edge = {2 * edge.source + quarter / 2, 2 * edge.target + quarter % 2};
    }
    if (edge.source < nodes && edge.target < nodes) return edge;
  }
}

/// Groups of 64 nodes lie in groups eight times as large, and so on. An edge leaves each size of group one time in
/// three.
Edge community_edge(Random random, Node source, std::uint64_t nodes) {
  std::uint64_t size = 64;
  for (std::uint64_t draw = 1; size < nodes && random.below(draw, 3) == 0; ++draw) size *= 8;
  const std::uint64_t first = source / size * size;
  return {source, static_cast<Node>(first + random.below(0, static_cast<Node>(std::min(size, nodes - first))))};
}

template <class Draw>
Digraph from_draws(const GenerateOptions& options, std::uint64_t edges, const Draw& draw) {
  constexpr std::uint64_t bytes_per_edge = 40;
  if (edges > memory_ceiling() / bytes_per_edge) throw std::bad_alloc();
  const Array<Node> name =
      options.shuffle ? random_permutation(options.nodes, Random(options.seed).fork(1)) : Array<Node>();
  std::vector<EdgeBlock> blocks = map_chunks(Chunks(edges), [&](Range range) {
    EdgeBlock block;
    block.edges.reserve(range.size());
    for (std::uint64_t i = range.begin; i < range.end; ++i) {
      if (const Edge edge = draw(i); edge.source != edge.target) block.edges.push_back(edge);
    }
    if (options.shuffle) {
      for (Edge& edge : block.edges) edge = {name[edge.source], name[edge.target]};
    }
    return block;
  });
  Digraph graph = build_digraph(options.nodes, std::move(blocks), Direction::undirected);
  graph.weights = Array<double>();
  return graph;
}

Digraph draw_graph(const GenerateOptions& options) {
  const std::uint64_t nodes = options.nodes;
  const Random random = Random(options.seed).fork(0);
  const auto edges = static_cast<std::uint64_t>(options.degree * static_cast<double>(nodes) / 2);
  if (options.kind == GraphKind::grid) {
    const auto width = static_cast<std::uint64_t>(std::ceil(std::sqrt(static_cast<double>(nodes))));
    return from_draws(options, 2 * nodes, [&](std::uint64_t i) { return grid_edge(i, nodes, width); });
  }
  if (options.kind == GraphKind::rmat) {
    return from_draws(options, edges, [&](std::uint64_t i) { return rmat_edge(random.fork(i), nodes); });
  }
  return from_draws(options, edges, [&](std::uint64_t i) {
    return community_edge(random.fork(i), static_cast<Node>(i % nodes), nodes);
  });
}

}  // namespace

Graph generate(const GenerateOptions& options) {
  if (options.nodes < 2 || options.nodes > max_nodes) {
    throw std::invalid_argument("the number of nodes must be from 2 to " + std::to_string(max_nodes));
  }
  if (!(options.degree > 0 && options.degree * static_cast<double>(options.nodes) <= static_cast<double>(max_arcs))) {
    throw std::invalid_argument("the degree must be positive, and give at most 2^40 arcs");
  }
  Digraph graph;
  execute(options.execution, [&] { graph = draw_graph(options); });
  return Graph(std::move(graph));
}

}  // namespace mloga
