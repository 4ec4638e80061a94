// The weights of one file, and what is lost in reading them.
#pragma once

#include <atomic>

#include "io/bytes/fault.hpp"

namespace mloga::io {

/// Any number of threads may parse at once.
class WeightParser {
 public:
  /// As parse_real().
  double parse(std::string_view text, bool comma_is_decimal = false);

  /// Remarks on weights that were rounded, and on those that were added up because the file's `listed` edges made
  /// fewer arcs. Returns whether any was rounded.
  bool remark(const std::string& file, const Graph& graph, std::uint64_t listed, Direction direction,
              const Notify& notify) const;

 private:
  std::atomic<std::uint64_t> rounded_ = 0;
};

}  // namespace mloga::io
