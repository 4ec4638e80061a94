// A graph stored in a good order together with its ids. Errors are as in io.hpp.
#pragma once

#include "mloga/io.hpp"

namespace mloga {

struct CompressOptions {
  OrderFormat order_format = OrderFormat::pairs;
  /// As in BvOptions. These two govern the time of an access.
  int window = 7;
  int max_references = 3;
  /// These two are chosen for the graph unless they are set.
  std::optional<int> min_interval = {};
  std::optional<int> zeta = {};
  Execution execution = {};
  Notify notify = {};

  /// These settings, with WebGraph's defaults for those that are not set.
  BvOptions bv() const {
    return {window, max_references, min_interval.value_or(BvOptions().min_interval), zeta.value_or(BvOptions().zeta)};
  }
};

/// BASE.graph, BASE.offsets, BASE.properties and BASE.order.
std::vector<std::string> compressed_files(const std::string& base);

/// Writes those: the graph in WebGraph's BV format with node u as position[u], and the order, which holds the ids.
/// Repeats, further columns and all else that these have no place for go into one more file, BASE.rows.
void write_compressed(Outputs& outputs, const std::string& base, const NamedGraph& graph,
                      std::span<const Node> position, const CompressOptions& options = {});

/// The size of the BASE.graph that this would write.
double compressed_bits_per_link(const Graph& graph, std::span<const Node> position,
                                const CompressOptions& options = {});

/// Gives back the graph under its own ids, and refuses an order that is not this graph's. The order's format
/// is needed only where BASE.properties does not name it, and it is not `pairs`.
NamedGraph read_compressed(const std::string& base, std::optional<OrderFormat> order_format = {},
                           const Execution& execution = {}, const Notify& notify = {});

struct PackOptions {
  /// Without ids, the graph is stored in the given order, and its nodes come back numbered so, from 0.
  bool keep_ids = true;
  Execution execution = {};
  Notify notify = {};
  /// The lists are held in pages, which CompressedGraph reads in place. The file is larger.
  bool random_access = false;
  /// With that, the file also has the arcs that lead to each node. A symmetric graph needs nothing more.
  bool in_lists = false;
};

struct Packed {
  std::uint64_t bytes = 0;
  /// The given order is used. With ids it is only if it makes the smaller file.
  bool reordered = false;
};

/// Writes one .mlg file, which read_graph() gives back as this graph, and checks that it does. No positions means the
/// input order.
Packed write_archive(Outputs& outputs, const std::string& path, const NamedGraph& graph, std::span<const Node> position,
                     const PackOptions& options = {});

}  // namespace mloga
