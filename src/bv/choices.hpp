// The size of each list's record under every reference.
#pragma once

#include "graph/renumbered.hpp"
#include "mloga/score.hpp"

namespace mloga::bv {

using Bits = std::uint64_t;

/// The size under a reference to before the first list.
inline constexpr Bits ruled_out = Bits{1} << 60;

/// The nodes, and those before them whose lists size_choices() reads.
Range with_models(Range nodes, const BvOptions& options);

/// For each node in `range`, the sizes of its record with references 0 to window.
void size_choices(const RowBatch& lists, const BvOptions& options, Range range, Bits* sizes);

}  // namespace mloga::bv
