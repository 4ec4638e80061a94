#include "solver/bit_stages.hpp"

#include <cmath>

#include "bv/tuning.hpp"
#include "graph/permutation.hpp"
#include "refinement/bits/bit_moves.hpp"
#include "solver/memory_plan.hpp"

namespace mloga {

Array<Node> minimise_bits(const Adjacency& graph, Array<Node> position, const CompressOptions& options, int sweeps,
                          bool until_stopped, Random random, Context& context) {
  constexpr double first_temperature = 0.7;  // in bits; it falls to 0
  if (sweeps == 0 || context.should_stop() || !affords_bit_moves(graph, context)) return position;
  const auto timer = context.time("bit moves");
  const BvOptions bv = bv::tuned({graph, position}, options);
  const double start = context.share_of_time_used();
  Array<Node> best;
  std::uint64_t fewest = 0;
  for (int done = 0;; ++done) {
    const CodedLists coded(graph, position, bv);
    if (done == 0 || coded.bits() < fewest) {
      best = copy_of(position);
      fewest = coded.bits();
    }
    if (context.should_stop() || (done == sweeps && !until_stopped)) return best;
    context.report({.stage = "bit sweep", .step = done + 1, .nodes = graph.nodes(), .arcs = graph.arcs()},
                   Schedule::bit_sweep_cost);
    const double progress =
        until_stopped ? (context.share_of_time_used() - start) / (1 - start) : (done + 1.0) / sweeps;
    const auto temperature = static_cast<float>(first_temperature * std::max(0.0, 1 - progress));
    const BitSweep sweep = sweep_bit_moves(coded, temperature, random.fork(static_cast<std::uint64_t>(done)));
    position = compose(inverse(sweep.order), position);
  }
}

}  // namespace mloga
