#include "graph/transpose.hpp"

#include "graph/bands.hpp"

namespace mloga {

Transpose transposed(const Adjacency& graph, std::optional<FunctionRef<float(ArcIndex)>> weight_of) {
  Transpose result;
  result.offsets =
      offsets_from_sizes(graph.nodes(), [degrees = in_degrees(graph)](std::size_t v) { return degrees[v]; });
  const Bands bands(graph.nodes(), graph.arcs());
  const Chunks parts = graph.chunks(bands.grain());
  const auto fill = [&](auto& values, const auto& value_of) {
    values.resize(graph.arcs());
    const auto list = [&](std::size_t part, const auto& emit) {
      for_each_arc(graph, parts[part],
                   [&](Node source, ArcIndex arc) { emit(graph.targets[arc], value_of(source, arc)); });
    };
    bands.fill_rows(parts.count(), list, result.offsets, values);
  };
  fill(result.targets, [](Node source, ArcIndex) { return source; });
  if (weight_of) fill(result.weights, [&](Node, ArcIndex arc) { return (*weight_of)(arc); });
  return result;
}

}  // namespace mloga
