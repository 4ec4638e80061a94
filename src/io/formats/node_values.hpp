// Text files that give one value for each node: orders and volumes.
#pragma once

#include "io/text/text_reader.hpp"
#include "mloga/io.hpp"

namespace mloga::io {

/// Opens an order that has two sides.
inline constexpr std::string_view side_heading = "# side\tnode";

/// The nodes that an order in the pairs or the inverse format lists.
NodeNames read_text_names(TextReader& text, OrderFormat format);
std::vector<Node> read_npy_order(const std::string& file, Source& source, const NodeNames& names);
/// Positions by node, from one of the three text formats of an order.
std::vector<Node> read_text_order(TextReader& text, const NodeNames& names, OrderFormat format);

/// Positions by node, from big-endian integers of `width` bytes.
std::vector<Node> read_binary_order(const std::string& file, std::string_view bytes, const NodeNames& names,
                                    std::size_t width);

std::vector<double> read_volumes(TextReader& text, const NodeNames& names, const Notify& notify);

}  // namespace mloga::io
