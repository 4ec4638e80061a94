// Changing a graph together with all that goes with its rows and its nodes.
#pragma once

#include "io/rows/table.hpp"

namespace mloga::io {

/// Those of a complex matrix, whose entries weigh their magnitudes.
inline std::vector<std::string> complex_headings() { return {"", "", "real", "imaginary"}; }

/// Builds the graph and its table afresh, with rename(ends) for the ends of each row, and without volumes. An
/// undirected row that becomes directed is given in both directions. Throws a Fault if a weight is no number.
void rearrange(NamedGraph& graph, std::size_t nodes, Direction direction, FunctionRef<Edge(Edge)> rename);

/// Node u becomes position[u]. The names stay as they are.
NamedGraph renumbered(NamedGraph graph, std::span<const Node> position);

/// A graph that has a table, with each row taken as an edge or as arcs.
NamedGraph with_direction(NamedGraph graph, Direction direction);

/// The same rows, weighed by this column. Throws a Fault if a cell of it is no number.
NamedGraph weighed_by(NamedGraph graph, std::size_t column);

/// A weighted graph that has no table gets one of its weights, so that files need know only one way to hold them.
NamedGraph with_table(NamedGraph graph);

/// Whether the graph is undirected, and each of its rows can stand for both arcs of an edge.
bool has_undirected_rows(const NamedGraph& graph);

}  // namespace mloga::io
