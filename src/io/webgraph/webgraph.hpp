// WebGraph's three files. The bit streams themselves are the business of src/bv.
#pragma once

#include "bv/encoder.hpp"
#include "io/formats/formats.hpp"
#include "io/webgraph/bv_properties.hpp"

namespace mloga::io {

/// The path without .graph, .offsets, .properties or .bv.
std::string bv_base(const std::string& path);

/// For a fault in the stream of BASE.graph.
Error corrupt_stream(const std::string& base, const bv::Corrupt& fault);

/// Throws bv::Corrupt if the properties have a checksum, and these bytes another.
void verify_stream(const std::string& base, Source& stream, const BvProperties& properties);

/// `stream` is the content of BASE.graph. `offsets`, that of BASE.offsets, may be empty or wrong, which only costs
/// time.
NamedGraph read_bv(const std::string& base, std::string_view stream, std::string_view offsets,
                   const BvProperties& properties);

/// Of `properties`, takes the settings and the order.
void write_bv(Outputs& outputs, const std::string& base, const Renumbered& lists, BvProperties properties,
              bv::References references);

}  // namespace mloga::io
