// What the solver's steps need of memory, and what it gives up when there is too little. The figures are measured
// peaks.
#pragma once

#include "solver/settings.hpp"

namespace mloga {

/// What the ceiling leaves beside the graph and its nodes' names.
double memory_beside(const Graph& graph, std::uint64_t ceiling);

/// Limits the coarse levels under `level`, the finest one, and says whether it can be renumbered. Throws OutOfMemory
/// if it cannot be solved at all.
Settings within_memory(Settings settings, const Graph& graph, const Level& level, bool is_lent, Context& context);

bool has_room_for_chain_graph(const Adjacency& lists, const Context& context);

/// The optional steps. Each notes its absence in the context.
bool affords_weights(const Level& level, Context& context);
bool affords_gap_moves(const Adjacency& graph, bool is_lent, Context& context);
bool affords_chain_graph(const Adjacency& lists, Context& context);
bool affords_copying(const Adjacency& graph, Context& context);
bool affords_bit_moves(const Adjacency& graph, Context& context);

}  // namespace mloga
