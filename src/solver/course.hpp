// One preset's course on a graph without isolated nodes: steps 2 to 5 of docs/method.md.
#pragma once

#include "solver/settings.hpp"

namespace mloga {

/// The settings of a course, in the memory that is spare now.
Settings course_settings(const Graph& graph, const Options& options, const Context& context);

/// Both return positions. `own` is the graph's lists if they may be taken on loan, or else null. With `until_stopped`,
/// the last step goes on for as long as the time limit lets it.
Array<Node> run_course(const Graph& graph, Adjacency* own, std::span<const Node> initial, const Options& options,
                       Start start, bool until_stopped, Context& context);

/// Mends the order of an earlier version of the graph, without a V-cycle.
Array<Node> run_update(const Graph& graph, Adjacency* own, std::span<const Node> earlier, const Options& options,
                       Context& context);

}  // namespace mloga
