// Reading the lists of a compressed graph where they lie. Errors are as in io.hpp.
#pragma once

#include "mloga/columns.hpp"

namespace mloga {

/// The arcs that leave a node, or those that lead to it.
enum class Way { out, in };

/// An archive, or a set that write_compressed() wrote, under its own ids; or any other BV graph, whose ids are its
/// positions. An archive for random access and a BV stream are mapped, and any other archive is decoded. Any number of
/// threads may read, and copies share all.
///
/// Nodes are numbered as names() has them, and one out of range throws std::invalid_argument. A repeated arc counts
/// once, and weights are not used. Lists of Way::in need an archive that has them, or is symmetric, or is decoded.
class CompressedGraph {
 public:
  /// Some lists in CSR form.
  struct Lists {
    std::vector<ArcIndex> offsets;
    std::vector<Node> targets;
  };

  /// A set's checksums are verified now, and an archive's as each block is first read. `by_position` is as in
  /// ReadOptions, and the other arguments are as for read_compressed().
  explicit CompressedGraph(const std::string& path, std::optional<OrderFormat> order_format = {},
                           const Execution& execution = {}, const Notify& notify = {}, bool by_position = false);

  const NodeNames& names() const;
  std::size_t nodes() const { return names().size(); }
  std::uint64_t arcs() const;

  bool has_arc(Node source, Node target) const;
  std::size_t degree(Node node, Way way = Way::out) const;
  /// Of all nodes, in one parallel scan.
  std::vector<Node> degrees(Way way = Way::out, const Execution& execution = {}) const;
  /// Replaces `list` by the node's neighbours, ascending.
  void neighbours(Node node, std::vector<Node>& list, Way way = Way::out) const;
  /// Those of many nodes, in parallel.
  Lists neighbours(std::span<const Node> nodes, const Execution& execution = {}, Way way = Way::out) const;
  /// Calls `visit` for each of their arcs. If there are further columns, it is for each row, with its cells.
  void rows(std::span<const Node> nodes, const RowVisitor& visit, Way way = Way::out,
            const Execution& execution = {}) const;

  /// For each node, the sum of x over its neighbours: A x, or under Way::in the transpose's product. One parallel scan.
  std::vector<double> product(std::span<const double> x, Way way = Way::out, const Execution& execution = {}) const;

  /// The node whose list is stored at this position. Lists are read fastest in that order.
  Node node_at(std::size_t position) const;
  /// Calls visit(node, targets) for every node in that order, on this thread.
  void scan(const std::function<void(Node, std::span<const Node>)>& visit) const;

 private:
  struct State;

  std::shared_ptr<const State> state_;
};

/// Writes the arcs of these nodes as the rows of an edge list, with their further columns and no header.
void write_neighbours(Outputs& outputs, const std::string& path, const CompressedGraph& graph,
                      std::span<const Node> nodes, Way way = Way::out, const Execution& execution = {});

}  // namespace mloga
