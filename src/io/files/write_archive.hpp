#pragma once

#include "io/archive/archive.hpp"

namespace mloga::io {

/// Decodes the bytes and compares them with the graph before it writes them. Returns their checksum.
std::uint64_t write_checked(OutputFile& file, archive::Contents contents, const NamedGraph& graph);

}  // namespace mloga::io
