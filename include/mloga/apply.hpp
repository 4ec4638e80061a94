// Applying an order to the data that go with a graph. Errors are as in io.hpp.
#pragma once

#include "mloga/io.hpp"

namespace mloga {

/// Copies an edge list or a .npy array of edges, with each end renamed to its position, and all else as it was. With
/// two sides, a position counts within its side. It streams.
void rename_edge_rows(Outputs& outputs, const std::string& output, const std::string& input, const NamedOrder& order,
                      const ReadOptions& options = {});

enum class NodeRows {
  with_ids,
  with_unlinked,  ///< ids that the order lacks are nodes without edges, and go last
  without_ids,    ///< row i is node i
  id_list,        ///< any ids in any order, such as a training split: they are renamed, and stay where they are
};

/// Puts a table that has a row for each node in the new order, and renames the ids in its first column, or in the one
/// that ReadOptions::columns names. Or permutes the first axis of a .npy array, whose row i is node i.
void reorder_node_data(Outputs& outputs, const std::string& output, const std::string& input, const NamedOrder& order,
                       const ReadOptions& options = {}, NodeRows rows = NodeRows::with_ids);

/// The order of side 0 or 1 by itself. Throws std::invalid_argument unless there are two sides.
NamedOrder order_of_side(const NamedOrder& order, std::size_t side);

}  // namespace mloga
