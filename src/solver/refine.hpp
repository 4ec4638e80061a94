// The schedule of refinements on one level.
#pragma once

#include <optional>

#include "refinement/distance/far_moves.hpp"
#include "refinement/distance/node_by_node.hpp"
#include "runtime/tasks/context.hpp"

namespace mloga {

/// The steps of refining one level, in the order that they run.
struct RefinementSettings {
  /// The paper's relaxations. A sweep that raises the cost is undone and ends them.
  int compatible_sweeps = 0;
  int gauss_seidel_sweeps = 0;
  int far_sweeps = 0;
  FarOptions far_moves;
  NodeByNodeOptions node_by_node;
  /// Rounds of strict minimisation: each is checked against the true cost, and undone if it raised it.
  int strict_rounds = 0;
  int window_size = 0;
};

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
