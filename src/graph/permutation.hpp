// Permutations. An `order` lists nodes by position, and `position` is its inverse.
#pragma once

#include <span>

#include "graph/digraph.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

Array<Node> identity(std::size_t count);
Array<Node> inverse(std::span<const Node> permutation);
/// The array of outer[inner[i]].
Array<Node> compose(std::span<const Node> outer, std::span<const Node> inner);
Array<Node> random_permutation(std::size_t count, Random random);

/// The positions with the first `rows` nodes moved before all others, each side keeping its order.
Array<Node> sides_apart(std::span<const Node> position, std::size_t rows);

bool is_permutation(std::span<const Node> values);
/// Throws std::invalid_argument unless `position` holds each of 0 to nodes - 1 once.
void require_permutation(std::span<const Node> position, std::size_t nodes);

}  // namespace mloga
