// A graph's lists of predecessors.
#pragma once

#include <optional>

#include "graph/digraph.hpp"
#include "runtime/base/function_ref.hpp"

namespace mloga {

/// Rows are sorted.
struct Transpose : Adjacency {
  Array<float> weights;  ///< empty unless asked for
};

/// Every arc reversed, with the weight that `weight_of` gives it.
Transpose transposed(const Adjacency& graph, std::optional<FunctionRef<float(ArcIndex)>> weight_of = std::nullopt);

}  // namespace mloga
