// Which earlier list each list copies from. The choices hang together, through the limit on chains of copies.
#pragma once

#include "graph/renumbered.hpp"
#include "mloga/score.hpp"

namespace mloga::bv {

enum class References {
  greedy,    ///< each list takes its best model that is still allowed, as in Java WebGraph on one thread
  searched,  ///< for the smallest sum
};

/// Calls take(lists, nodes, references) batch by batch, and returns the length of the stream. The lists include the
/// models of those nodes.
std::uint64_t choose_references(const Renumbered& lists, const BvOptions& options, References how,
                                FunctionRef<void(const RowBatch&, Range, std::span<const std::uint16_t>)> take);

/// The greedy choices of some lists, as if none came before them. Adds to `lost` what the limit on chains costs them.
std::vector<std::uint16_t> greedy_references(const RowBatch& lists, const BvOptions& options, Range range,
                                             std::uint64_t& lost);

}  // namespace mloga::bv
