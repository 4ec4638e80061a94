#include "solver/bit_stages.hpp"

#include <cmath>

#include "bv/tuning.hpp"
#include "graph/permutation.hpp"
#include "metrics/measures.hpp"
#include "refinement/bits/bit_moves.hpp"
#include "solver/settings.hpp"

namespace mloga {

Array<Node> minimise_bits(const Adjacency& graph, Array<Node> position, const Options& options, int sweeps,
                          Context& context) {
  constexpr double first_temperature = 0.7;  // in bits; it falls to 0
  if (sweeps == 0 || !options.compression || context.should_stop()) return position;
  const auto timer = context.time("bit moves");
  const BvOptions bv = bv::tuned(renumbered_pattern(graph, position), *options.compression);
  // The log gap may rise, but not past those that order() promises to match.
  const double highest_gap =
      std::min(log_gap(graph), options.initial.empty() ? HUGE_VAL : log_gap(graph, options.initial));
  const Random random = Random(options.seed).fork(2);
  const double start = context.share_of_time_used();
  Array<Node> best;
  std::uint64_t fewest = 0;
  for (int done = 0;; ++done) {
    const CodedLists coded(graph, position, bv);
    if (done == 0 || (coded.bits() < fewest && log_gap(coded.lists()) <= highest_gap)) {
      best = copy_of(position);
      fewest = coded.bits();
    }
    if (context.should_stop() || (done == sweeps && !context.has_time_limit())) return best;
    context.report({.stage = "bit sweep", .step = done + 1, .nodes = graph.nodes(), .arcs = graph.arcs()},
                   StepCost::bit_sweep);
    const double progress =
        context.has_time_limit() ? (context.share_of_time_used() - start) / (1 - start) : (done + 1.0) / sweeps;
    const auto temperature = static_cast<float>(first_temperature * std::max(0.0, 1 - progress));
    const BitSweep sweep = sweep_bit_moves(coded, temperature, random.fork(static_cast<std::uint64_t>(done)));
    position = compose(inverse(sweep.order), position);
  }
}

}  // namespace mloga
