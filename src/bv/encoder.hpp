// The BV list coder. With greedy references it writes the same bits as Java WebGraph on one thread.
#pragma once

#include <string_view>

#include "bv/references.hpp"

namespace mloga::bv {

inline constexpr int max_window = 4096;

/// Throws std::invalid_argument for settings that WebGraph could not read back.
void validate(const BvOptions& options);

/// The length in bits of the .graph stream. Lists must be sorted and without repeats.
std::uint64_t encoded_bits(const Renumbered& lists, const BvOptions& options,
                           References references = References::greedy);

using ByteSink = FunctionRef<void(std::string_view)>;

/// Writes the .graph and .offsets streams, and returns the length in bits of the first. The two sinks may run at once.
/// A searched stream is not Java's byte for byte anyway, so it is padded to whole words, as webgraph-rs needs.
std::uint64_t encode(const Renumbered& lists, const BvOptions& options, References how, ByteSink graph,
                     ByteSink offsets);

}  // namespace mloga::bv
