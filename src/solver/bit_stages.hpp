// The last part of a solve for `compress`: sweeps of bit moves, each checked against the size of the stream.
#pragma once

#include "graph/digraph.hpp"
#include "runtime/base/random.hpp"
#include "runtime/tasks/context.hpp"

namespace mloga {

/// Improves `position` for a BV stream, in `sweeps` sweeps or, unless that is 0, until a time limit.
Array<Node> minimise_bits(const Adjacency& graph, Array<Node> position, const CompressOptions& options, int sweeps,
                          bool until_stopped, Random random, Context& context);

}  // namespace mloga
