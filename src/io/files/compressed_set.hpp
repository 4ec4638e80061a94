// A BV graph and the order beside it, which alone holds its ids.
#pragma once

#include "io/formats/webgraph.hpp"

namespace mloga::io {

OrderChecksums order_checksums(const NodeNames& names, std::span<const Node> position);

/// Whether BASE.order holds the graph's ids, and is not just an order that was found for it. Remarks if that is
/// missing.
bool has_own_order(const std::string& base, const BvProperties& properties, const Notify& notify);

/// BASE.order, checked against the properties. They name its format unless that is given.
NamedOrder read_set_order(const std::string& base, std::optional<OrderFormat> format, const BvProperties& properties,
                          const Notify& notify);

/// Whether the BV graph at `base`, if there is one, would lose its ids without this order file.
bool needs_order(const std::string& base, const std::string& order_file);

/// Where an order that a graph needs is kept when it is replaced: BASE.order.kept, .kept2 and so on.
std::string kept_name(const std::string& order_file, int number);

}  // namespace mloga::io
