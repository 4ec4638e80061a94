// Holds the edges of a file as it is read, in memory that grows with the distinct edges however often they repeat.
#pragma once

#include <vector>

#include "graph/builder.hpp"

namespace mloga {

/// Blocks are kept as they come until a sample shows that many edges repeat. From then on they are merged, a batch at
/// a time. Either way build_digraph() makes the same graph of them, to the last bit of every weight.
class EdgeCollector {
 public:
  /// The ends of an undirected edge may come back swapped.
  explicit EdgeCollector(Direction direction) : direction_(direction) {}

  void add(EdgeBlock block);
  /// Edges added, repeats included.
  std::uint64_t count() const { return count_; }
  std::vector<EdgeBlock> take();

 private:
  /// Merges the waiting blocks, if it has come to that.
  void review();
  void sample(std::span<const EdgeBlock> blocks);
  void merge(EdgeBlock batch);

  Direction direction_;
  std::uint64_t count_ = 0;
  std::uint64_t next_review_ = 0;
  std::vector<EdgeBlock> waiting_;
  std::size_t sampled_blocks_ = 0;
  std::uint64_t sample_rate_ = 512;  ///< the sample holds one distinct edge in this many
  std::vector<std::uint64_t> sample_;
  /// Distinct edges and their total weights, shared out by hash. Empty until merging starts.
  std::vector<EdgeBlock> shards_;
};

}  // namespace mloga
