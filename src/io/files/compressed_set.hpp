// A BV graph and the files beside it: BASE.order with its ids, and BASE.rows with all else that BV has no place for.
#pragma once

#include "io/archive/container.hpp"
#include "io/bytes/mapped_file.hpp"
#include "io/webgraph/webgraph.hpp"

namespace mloga::io {

OrderChecksums order_checksums(const NodeNames& names, std::span<const Node> position);

/// Writes BASE.rows, if the graph has anything for it, and notes that in the properties.
void write_side_file(Outputs& outputs, const std::string& base, const NamedGraph& graph, bool needs_ids,
                     BvProperties& properties);

/// Those files, checked against the properties.
struct SideFiles {
  /// The properties name the order's format, unless that is given. Throws an Error if a file that they name is missing.
  SideFiles(const std::string& base, const BvProperties& properties, std::optional<OrderFormat> format,
            const Notify& notify);

  /// It has no positions if the stream is in the order of the ids.
  NamedOrder order;
  std::shared_ptr<const MappedFile> rows_file;  ///< null if there is none
  archive::Contents contents;
};

/// The graph that the set was written from. `stream` is its lists by position.
NamedGraph with_side_files(const std::string& base, const BvProperties& properties, const SideFiles& sides,
                           NamedGraph stream);

/// BASE.order; or if that is absent, a compressed copy of it.
std::string order_file_of(const std::string& base);

/// Whether the BV graph at `base`, if there is one, would lose its ids without this order file.
bool needs_order(const std::string& base, const std::string& order_file);

/// Where an order that a graph needs is kept when it is replaced: BASE.order.kept, .kept2 and so on.
std::string kept_name(const std::string& order_file, int number);

}  // namespace mloga::io
