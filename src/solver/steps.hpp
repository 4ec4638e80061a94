// The steps that improve an order, each with what it promises and what it takes. docs/method.md has them as a table.
#pragma once

#include <functional>

#include "solver/workpiece.hpp"

namespace mloga {

/// An amount that is linear in the size of a graph.
struct Rate {
  double per_node = 0;
  double per_arc = 0;

  double of(Node nodes, ArcIndex arcs) const { return per_node * nodes + per_arc * static_cast<double>(arcs); }
};

/// The work of a V-cycle. That of every step is on this scale.
inline constexpr Rate v_cycle_work{.per_node = 15, .per_arc = 1.3};

struct Step {
  std::string_view name;
  double promise;  ///< the share of the cost that its next run is expected to gain
  double fade;     ///< the next promise, as a share of the last gain
  Rate work;
  Rate bytes;
  std::function<void(Random)> run;
};

/// Steps that lower one cost, in the order of a round.
struct Steps {
  std::vector<Step> round;
  std::function<double()> cost;
};

/// Far sweeps and repeat cycles, which shorten edges. `worth` is the share of their gain that the objective keeps.
Steps edge_steps(Workpiece& piece, const Settings& settings, double worth, bool is_rough, Context& context);

/// The steps that shorten gaps. The one that starts afresh is left out unless the order `is_rough`. `common` is the
/// share of the entries that sorted lists have in common with their neighbours.
Steps gap_steps(Workpiece& piece, const Settings& settings, const Options& options, bool is_rough, double common,
                Context& context);

/// Whether the objective is the size of a file in which a list can copy from another.
bool format_copies(const Options& options);

}  // namespace mloga
