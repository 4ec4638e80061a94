// The new numbers that an order gives to the ids at the ends of arcs.
#pragma once

#include "io/names/name_table.hpp"

namespace mloga::io {

class Renamer {
 public:
  struct Id {
    std::string_view text;
    std::size_t end;        ///< 0 for a source, 1 for a target
    Node number = no_node;  ///< if look_up() has found it
  };

  /// The order must outlive this.
  explicit Renamer(const NamedOrder& order);

  bool has_sides() const { return !names_.sides().empty(); }
  /// Throws a Fault if the order has no such node.
  Node operator()(const Id& id) const;
  /// Finds many ids at once, far sooner than operator() would find each. Any thread may call it.
  void look_up(std::span<Id> ids);
  /// Of an order that has no ids, the nodes that operator() has not been given.
  std::size_t unmet() const { return static_cast<std::size_t>(std::ranges::count(is_met_, 0)); }

 private:
  Node number_of(Node node) const { return position_[node] - (node < rows_ ? 0 : rows_); }
  void enter(Range nodes);

  const NodeNames& names_;
  Node rows_;
  Array<Node> position_;
  mutable Array<std::uint8_t> is_met_;  ///< by position; empty if the order has ids
  NameTable table_;
  std::vector<Array<Node>> by_token_;  ///< for each side; none if the names are consecutive numbers
};

}  // namespace mloga::io
