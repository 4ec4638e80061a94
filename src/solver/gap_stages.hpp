// Minimising the gaps within lists, or the size of a file, from an order that is already good for distance.
#pragma once

#include "solver/settings.hpp"

namespace mloga {

/// Both take and return positions. With `until_stopped`, stages fill the time limit. `own` is the graph if it may be
/// taken on loan, or else null.
Array<Node> minimise_gaps(const Adjacency& graph, Adjacency* own, Array<Node> position, const Settings& settings,
                          Steps stages, bool until_stopped, Random random, Context& context);

/// The same for a format in which a list can copy from another. With `seeks_afar`, the first stage tries more hashes,
/// and solves its chain graph afresh.
Array<Node> minimise_size(const Adjacency& graph, Array<Node> position, const Settings& settings, Steps stages,
                          bool seeks_afar, bool until_stopped, Random random, Context& context);

/// More stages, for an order that has been through them before.
Array<Node> resume_stages(const Adjacency& graph, std::span<const Node> position, bool with_copies,
                          const Settings& settings, int stages, Random random, Context& context);

/// Less than a stage: a quick cycle, between two sweeps of the worst placed nodes.
Array<Node> mend_gaps(const Adjacency& graph, std::span<const Node> position, const Settings& settings, Random random,
                      Context& context);

}  // namespace mloga
