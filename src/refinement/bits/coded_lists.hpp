// An order's lists as the BV writer would code them.
#pragma once

#include "bv/record_coder.hpp"

namespace mloga {

class CodedLists {
 public:
  /// The lists of `graph` with node u at position[u], which is its number from here on.
  CodedLists(const Adjacency& graph, std::span<const Node> position, const BvOptions& options);
  CodedLists(const CodedLists&) = delete;
  CodedLists& operator=(const CodedLists&) = delete;

  const BvOptions& options() const { return options_; }
  /// The length of the stream.
  std::uint64_t bits() const { return bits_; }
  const Adjacency& lists() const { return lists_; }
  /// The nodes whose lists hold this one.
  std::span<const Node> holders(std::size_t node) const { return holders_.row(node); }

  const bv::Record& record(std::size_t node) const { return records_[node]; }
  /// How many lists back the model is; 0 for none.
  int reference(std::size_t node) const { return references_[node]; }
  /// The list that the node's record copies from, if any.
  std::span<const Node> model(std::size_t node) const { return bv::model_of(lists_, node, references_[node]); }
  /// Whether the limit on chains would let `node`, with all that copy from it, copy from `model`.
  bool may_copy(std::size_t node, std::size_t model) const {
    return options_.max_references < 0 || depth_[model] + height_[node] < static_cast<Node>(options_.max_references);
  }

 private:
  void measure_chains();
  void split_lists();

  BvOptions options_;
  Adjacency lists_;
  Adjacency holders_;
  Array<std::uint16_t> references_;
  std::uint64_t bits_;
  Array<Node> depth_;   ///< of the chain of copies that ends at each node
  Array<Node> height_;  ///< of the longest that starts there
  Array<Node> parts_;
  Array<bv::Record> records_;
};

}  // namespace mloga
