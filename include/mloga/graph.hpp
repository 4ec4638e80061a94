// The graph that every other call takes.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "mloga/execution.hpp"

namespace mloga {

using Node = std::uint32_t;
using ArcIndex = std::uint64_t;

inline constexpr std::uint64_t max_nodes = 1'000'000'000;
inline constexpr std::uint64_t max_arcs = std::uint64_t{1} << 40;
/// In place of a position, for a node that an earlier order lacks.
inline constexpr Node new_node = ~Node{0};

struct Edge {
  Node source;
  Node target;

  bool operator==(const Edge&) const = default;
};

enum class Direction { directed, undirected };

struct Digraph;
class StoredGraph;

/// An immutable directed graph on nodes 0 to nodes() - 1. Each list of targets is sorted and has no repeats; loops
/// are kept. An undirected edge is an arc in each direction. Copies share their storage.
///
/// Repeated arcs add their weights, and a missing weight is 1. Weights must be finite and not negative, and volumes
/// finite and positive: anything else, or a node out of range, throws std::invalid_argument.
class Graph {
 public:
  Graph();
  static Graph from_edges(std::size_t nodes, std::span<const Edge> edges, Direction direction = Direction::directed,
                          std::span<const double> weights = {}, const Execution& execution = {});
  /// The same for values of either sign, which repeated arcs add as signed numbers.
  static Graph from_signed_edges(std::size_t nodes, std::span<const Edge> edges, Direction direction,
                                 std::span<const double> values, const Execution& execution = {});
  /// Rows may be unsorted. The arrays are copied.
  static Graph from_csr(std::span<const ArcIndex> offsets, std::span<const Node> targets,
                        std::span<const double> weights = {}, const Execution& execution = {});

  /// The same arcs, where node u takes up volumes[u] of the line instead of 1.
  Graph with_volumes(std::vector<double> volumes) const;
  /// The same graph, with node u renamed to position[u].
  Graph renumbered(std::span<const Node> position, const Execution& execution = {}) const;

  std::size_t nodes() const { return offsets().size() - 1; }
  /// Distinct arcs, loops included.
  std::uint64_t arcs() const { return offsets().back(); }
  std::span<const ArcIndex> offsets() const;
  std::span<const Node> targets() const;
  std::span<const Node> targets(Node source) const;
  /// One for each arc, or empty if all are 1.
  std::span<const double> weights() const;
  /// The weights with the signs that the input gave them. Files keep these, and the solver uses weights().
  std::span<const double> values() const;
  /// One for each node, or empty if all are 1.
  std::span<const double> volumes() const;

  /// For the library's own use: these types are not part of the API.
  explicit Graph(Digraph storage, std::vector<double> volumes = {});
  explicit Graph(std::shared_ptr<StoredGraph> stored, std::vector<double> volumes = {});
  const Digraph& storage() const;
  const StoredGraph& stored() const { return *stored_; }
  /// Null if a copy shares it.
  StoredGraph* unshared() { return stored_.use_count() == 1 ? stored_.get() : nullptr; }

 private:
  std::shared_ptr<StoredGraph> stored_;
  std::shared_ptr<const std::vector<double>> magnitudes_;  ///< null unless a value is negative
  std::shared_ptr<const std::vector<double>> volumes_;
};

}  // namespace mloga
