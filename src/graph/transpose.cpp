// Arcs are dealt into bands of consecutive targets, and each band is then sorted into rows where it lies. Both steps
// are stable, so the sources ascend within a row.
#include "graph/transpose.hpp"

#include "graph/builder.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// Moves each of the band's values to the next free place of its row.
template <class T>
void sort_into_rows(Array<T>& values, Range band, const Array<Node>& row_of, Node first_row,
                    std::span<const ArcIndex> row_starts) {
  std::vector<ArcIndex> next(row_starts.begin(), row_starts.end());
  const Array<T> dealt(values.data() + band.begin, values.data() + band.end);
  deal(
      band, next.data(), [&](std::size_t arc) { return row_of[arc] - first_row; },
      [&](std::size_t arc, ArcIndex place) { values[place] = dealt[arc - band.begin]; });
}

}  // namespace

Transpose transposed(const Adjacency& graph, std::optional<FunctionRef<float(ArcIndex)>> weight_of) {
  const std::size_t nodes = graph.nodes();
  const int shift = band_shift(nodes, graph.arcs());
  const std::size_t bands = (nodes >> shift) + 1;
  const Chunks parts = graph.chunks(std::max(Chunks::default_grain, 128 * bands));
  BucketCursors cursors(parts.count(), bands, [&](std::size_t part, ArcIndex* sizes) {
    const Range sources = parts[part];
    for (ArcIndex arc = graph.offsets[sources.begin], end = graph.offsets[sources.end]; arc < end; ++arc) {
      ++sizes[graph.targets[arc] >> shift];
    }
  });

  Transpose result{{Array<ArcIndex>(nodes + 1), Array<Node>(graph.arcs())}, Array<float>(weight_of ? graph.arcs() : 0)};
  Array<Node> row_of(graph.arcs());
  run_tasks(parts.count(), [&](std::size_t part) {
    for_each_batch(graph, parts[part], [&](std::span<const Node> sources, ArcIndex first) {
      const Node* targets = &graph.targets[first];
      const auto put = [&](std::size_t i, ArcIndex place) {
        row_of[place] = targets[i];
        result.targets[place] = sources[i];
        if (weight_of) result.weights[place] = (*weight_of)(first + i);
      };
      deal(
          {0, sources.size()}, cursors.of_part(part), [&](std::size_t i) { return targets[i] >> shift; }, put);
    });
  });

  result.offsets[nodes] = graph.arcs();
  run_tasks(bands, [&](std::size_t band) {
    const auto first = static_cast<Node>(band << shift);
    const Range arcs{cursors.starts()[band], cursors.starts()[band + 1]};
    const std::span<ArcIndex> starts(&result.offsets[first], std::min(nodes - first, std::size_t{1} << shift));
    std::fill(starts.begin(), starts.end(), 0);
    for (ArcIndex arc = arcs.begin; arc < arcs.end; ++arc) ++starts[row_of[arc] - first];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), ArcIndex{arcs.begin});
    sort_into_rows(result.targets, arcs, row_of, first, starts);
    if (weight_of) sort_into_rows(result.weights, arcs, row_of, first, starts);
  });
  return result;
}

}  // namespace mloga
