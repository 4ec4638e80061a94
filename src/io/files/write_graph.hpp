// What the writers of graphs, compressed sets and archives share.
#pragma once

#include "io/formats/formats.hpp"

namespace mloga::io {

/// Throws std::invalid_argument, naming `ours`, if the extension promises a well-known binary format, or is among
/// `more`.
void refuse_foreign_name(const std::string& path, std::string_view ours, std::string_view more = {});

/// The graph with its weights in a table. Throws std::invalid_argument if its parts do not fit together.
NamedGraph writable(const NamedGraph& graph);

}  // namespace mloga::io
