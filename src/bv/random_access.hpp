// Decoding single lists of a BV stream.
#pragma once

#include "bv/decoder.hpp"
#include "runtime/base/elias_fano.hpp"
#include "runtime/base/function_ref.hpp"

namespace mloga::bv {

/// Everything throws Corrupt, and may be called from any number of threads.
class RandomAccess {
 public:
  /// `stream` must outlive this. If the .offsets stream is empty or wrong, the offsets are found by a scan.
  RandomAccess(std::string_view stream, const Header& header, std::string_view offsets);

  std::size_t degree(Node node) const;
  void decode(Node node, std::vector<Node>& list) const;
  /// Calls visit(node, list, the bit after its record) for each of these nodes in turn.
  void scan(Range nodes, FunctionRef<void(Node, std::span<const Node>, std::uint64_t)> visit) const;

 private:
  void read_offsets(std::string_view offsets);

  std::string_view stream_;
  Header header_;
  EliasFano starts_;
};

}  // namespace mloga::bv
