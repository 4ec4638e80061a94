// A whole graph as an .mlg archive, which docs/archive.md specifies.
#pragma once

#include "io/archive/container.hpp"
#include "io/bytes/fault.hpp"
#include "mloga/compress.hpp"

namespace mloga::archive {

/// All that an archive holds beside the lists and their order. The graph's weights must be in its table.
Contents described(const NamedGraph& graph, Layout layout);

/// Adds the lists: as they are numbered, or with node u at position[u] if that makes the smaller file.
void add_lists(Contents& contents, const StoredGraph& graph, std::span<const Node> position,
               const PackOptions& options);

/// Whether all that is there decodes to this graph's own.
bool holds(const Contents& contents, const NamedGraph& graph);

NodeNames names_of(const Contents& contents);
/// The node at each position, or none.
Array<Node> order_of(const Contents& contents);
/// Under the nodes' own numbers. They have weights only up to version 2.
Digraph lists_of(const Contents& contents);
/// The graph that has those lists.
NamedGraph graph_of(const Contents& contents, Digraph lists);

/// Returns read(), and turns Corrupt into an io::Fault.
template <class Read>
auto unless_damaged(const Read& read) {
  try {
    return read();
  } catch (const Corrupt& fault) {
    throw io::Fault("this archive is damaged or cut short: {}", fault.what());
  }
}

/// The same, and turns an io::Fault into an Error that names the file.
template <class Read>
auto reading(const std::string& file, const Read& read) {
  try {
    return unless_damaged(read);
  } catch (const io::Fault& fault) {
    throw Error(io::located(file, 0, fault.what()));
  }
}

/// Throws io::Fault.
NamedGraph unpack(std::string_view bytes);

}  // namespace mloga::archive
