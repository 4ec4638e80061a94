// Reading the lists of a BV graph where they lie. Errors are as in io.hpp.
#pragma once

#include "mloga/io.hpp"

namespace mloga {

/// A set that write_compressed() wrote, under its own ids, or any other BV graph, whose ids are its positions. The
/// stream is mapped, and the offsets take a few bits a node. Any number of threads may read, and copies share all.
///
/// Nodes are numbered as names() has them, and one out of range throws std::invalid_argument.
class CompressedGraph {
 public:
  /// Some lists in CSR form.
  struct Lists {
    std::vector<ArcIndex> offsets;
    std::vector<Node> targets;
  };

  /// Verifies the checksums, if the set has them. The other arguments are as for read_compressed().
  explicit CompressedGraph(const std::string& base, std::optional<OrderFormat> order_format = {},
                           const Execution& execution = {}, const Notify& notify = {});

  const NodeNames& names() const;
  std::size_t nodes() const { return names().size(); }
  std::uint64_t arcs() const;

  std::size_t degree(Node node) const;
  /// Replaces `list` by the node's targets, ascending.
  void neighbours(Node node, std::vector<Node>& list) const;
  /// Those of many nodes, in parallel.
  Lists neighbours(std::span<const Node> nodes, const Execution& execution = {}) const;

  /// The node whose list is stored at this position. Lists are read fastest in that order.
  Node node_at(std::size_t position) const;
  /// Calls visit(node, targets) for every node in that order, on this thread.
  void scan(const std::function<void(Node, std::span<const Node>)>& visit) const;

 private:
  struct State;

  std::shared_ptr<const State> state_;
};

/// Writes the arcs that leave these nodes as the rows of an edge list, with no header.
void write_neighbours(Outputs& outputs, const std::string& path, const CompressedGraph& graph,
                      std::span<const Node> nodes);

}  // namespace mloga
