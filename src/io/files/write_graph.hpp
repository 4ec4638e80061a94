// What the writers of graphs, compressed sets and archives share.
#pragma once

#include "io/formats/formats.hpp"

namespace mloga::io {

/// Throws std::invalid_argument, naming `ours`, if the extension promises a well-known binary format, or is among
/// `more`.
void refuse_foreign_name(const std::string& path, std::string_view ours, std::string_view more = {});

/// Throws std::invalid_argument if the parts of the graph do not fit together.
void check_writable(const NamedGraph& graph);

/// Notifies of whatever the graph has that was not `kept`.
void report_losses(const std::string& path, const NamedGraph& graph, GraphFormat format, const Kept& kept,
                   const Notify& notify);

}  // namespace mloga::io
