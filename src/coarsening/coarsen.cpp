#include "coarsening/coarsen.hpp"

namespace mloga {
namespace {

/// Lowers the thresholds for as long as they would stall the coarsening, which keeps the hierarchy's size linear.
Array<std::uint8_t> few_enough_seeds(const Level& level, const TestVectors& vectors,
                                     std::span<const float> future_volume, SeedOptions options, Random random) {
  constexpr double most_seeds = 0.85;
  constexpr float least = SeedOptions::least_threshold;
  const Array<float> coupling = options.coupling_threshold > least ? couplings(level, vectors) : Array<float>();
  for (std::uint64_t attempt = 0;; ++attempt) {
    Array<std::uint8_t> is_seed = select_seeds(level, coupling, future_volume, options, random.fork(attempt));
    const std::size_t seeds = count_items(Chunks(level.nodes()), [&](std::size_t node) { return is_seed[node] != 0; });
    // Late attempts fail only through neighbours that share a round, so any gain at all will do.
    if (static_cast<double>(seeds) <= (attempt < 4 ? most_seeds * level.nodes() : level.nodes() - 1.0)) return is_seed;
    options.coupling_threshold = std::max(options.coupling_threshold / 2, least);
    options.weight_threshold = std::max(options.weight_threshold / 2, least);
  }
}

}  // namespace

Coarsening coarsen(const Level& fine, const CoarseningOptions& options, Random random, Context& context) {
  Coarsening result;
  Interpolation interpolation;
  {
    const auto distance_timer = context.time("algebraic distance");
    const TestVectors vectors = test_vectors(fine, options.jor, random.fork(0));
    const auto seed_timer = context.time("seeds and interpolation");
    const Array<float> future_volume = future_volumes(fine);
    result.is_seed = few_enough_seeds(fine, vectors, future_volume, options.seeds, random.fork(1));
    // P's entries are numbered in 32 bits.
    const std::size_t order = std::min<std::size_t>(options.interpolation_order, no_node / fine.nodes());
    interpolation = interpolate(fine, result.is_seed, vectors, future_volume, order);
  }
  const auto timer = context.time("triple product");
  result.coarse =
      triple_product(fine, interpolation, options.budget.thinning(fine, interpolation.aggregates, random.fork(2)));
  result.aggregate = tabulate<Node>(
      fine.nodes(), [&](std::size_t node) { return interpolation.aggregate[node * interpolation.order]; });
  return result;
}

}  // namespace mloga
