// Choosing the codes that suit a graph.
#pragma once

#include "graph/renumbered.hpp"
#include "graph/sampling.hpp"
#include "mloga/compress.hpp"

namespace mloga::bv {

/// The settings, with those that are not set at the values that make a sample of the lists smallest.
BvOptions tuned(const Renumbered& lists, const CompressOptions& given);

/// The length in bits of the stream under those settings, from a sample.
Estimate estimated_bits(const Renumbered& lists, const CompressOptions& given);

/// The length of the stream that write_compressed() writes.
std::uint64_t tuned_bits(const Renumbered& lists, const CompressOptions& given);

}  // namespace mloga::bv
