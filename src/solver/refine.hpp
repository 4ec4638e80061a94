// The schedule of refinements on one level.
#pragma once

#include <optional>

#include "solver/settings.hpp"

namespace mloga {

/// Refines layouts of one level, and keeps its colouring from one call to the next.
class Refiner {
 public:
  Refiner(const Level& level, Context& context) : level_(level), context_(context) {}

  /// Compatible relaxation needs `is_seed`.
  void refine(Layout& layout, const RefinementSettings& settings, Random random,
              std::span<const std::uint8_t> is_seed = {});

 private:
  const Colouring& colouring();
  void relax_while_better(Layout& layout, int sweeps, std::span<const std::uint8_t> is_seed, Metric metric);
  void minimise_strictly(Layout& layout, const RefinementSettings& settings, Random random);
  void move_far_and_near(Layout& layout, const RefinementSettings& settings, Random random);

  const Level& level_;
  Context& context_;
  std::optional<Colouring> colouring_;
};

}  // namespace mloga
