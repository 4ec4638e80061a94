// Orders that sort the rows of the adjacency matrix.
#pragma once

#include "graph/digraph.hpp"

namespace mloga {

/// The nodes in order, where the rows are read as binary numbers with column 0 first, and the largest come first.
Array<Node> lexicographic_order(const Adjacency& graph);
/// Gray code order (Boldi, Santini and Vigna, "Permuting web graphs").
Array<Node> gray_order(const Adjacency& graph);

/// Takes and returns positions. Nodes with empty lists go last, in the order in which the other lists first name them,
/// as a crawl would number them. An archive codes the next such node in a bit or two.
Array<Node> sinks_by_first_mention(const Adjacency& graph, std::span<const Node> position);

}  // namespace mloga
