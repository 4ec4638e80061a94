// The section of an archive that says which node each stored number stands for.
#pragma once

#include "archive/section.hpp"
#include "mloga/graph.hpp"

namespace mloga::archive {

Section encode_order(std::span<const Node> order, Layout layout);
Array<Node> decode_order(const Section& section, Node nodes, Layout layout);

}  // namespace mloga::archive
