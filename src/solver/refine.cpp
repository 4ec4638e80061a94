#include "solver/refine.hpp"

#include <cmath>

#include "refinement/distance/far_moves.hpp"
#include "refinement/distance/relaxation.hpp"
#include "refinement/distance/windows.hpp"

namespace mloga {
namespace {

/// Node-by-node minimisation follows the last far sweep, and every fourth before it.
constexpr int far_sweeps_per_round = 4;

/// Keeps what steps do to a layout only if they lower cost_of(layout).
template <class CostOf>
class Descent {
 public:
  Descent(Layout& layout, CostOf cost_of) : layout_(layout), cost_of_(cost_of), cost_(cost_of(layout)) {}

  /// Returns the fall.
  template <class Step>
  double keep_if_better(const Step& step) {
    Layout trial = copy_of(layout_);
    step(trial);
    const double trial_cost = cost_of_(trial);
    if (trial_cost >= cost_) return 0;
    layout_ = std::move(trial);
    return std::exchange(cost_, trial_cost) - trial_cost;
  }

 private:
  Layout& layout_;
  CostOf cost_of_;
  double cost_;
};

}  // namespace

const Colouring& Refiner::colouring() {
  const auto timer = context_.time("colouring");
  if (!colouring_) colouring_.emplace(level_);
  return *colouring_;
}

void Refiner::relax_while_better(Layout& layout, int sweeps, std::span<const std::uint8_t> is_seed, Metric metric) {
  if (sweeps == 0) return;
  const auto timer = context_.time("relaxation");
  Descent descent(layout, [&](const Layout& trial) { return layout_cost(level_, trial, metric); });
  const auto sweep = [&](Layout& trial) { relax(level_, colouring(), is_seed, metric, trial); };
  for (int i = 0; i < sweeps && !context_.should_stop(); ++i) {
    if (descent.keep_if_better(sweep) == 0) break;
  }
}

void Refiner::move_far_and_near(Layout& layout, const RefinementSettings& settings, Random random) {
  for (int left = settings.far_sweeps; left > 0 && !context_.should_stop(); --left) {
    const Random draws = random.fork(static_cast<std::uint64_t>(left));
    {
      const auto timer = context_.time("far moves");
      sweep_far_moves(level_, colouring(), layout, settings.far_moves, draws.fork(0));
    }
    if (left % far_sweeps_per_round != 1) continue;
    const auto timer = context_.time("node by node");
    node_by_node(level_, layout, settings.node_by_node, draws.fork(1));
  }
}

void Refiner::minimise_strictly(Layout& layout, const RefinementSettings& settings, Random random) {
  const int rounds = std::max(settings.strict_rounds, settings.window_size > 0 ? 1 : 0);
  if (rounds == 0) return;
  const auto timer = context_.time("node by node");
  const Metric metric = settings.node_by_node.metric;
  Descent descent(layout, [&](const Layout& trial) { return layout_cost(level_, trial, metric); });
  double first_fall = 0;
  for (int round = 0; round < rounds && !context_.should_stop(); ++round) {
    const Random draws = random.fork(static_cast<std::uint64_t>(round));
    double fall = descent.keep_if_better(
        [&](Layout& trial) { node_by_node(level_, trial, settings.node_by_node, draws.fork(0)); });
    if (settings.window_size > 0) {
      const auto window_timer = context_.time("windows");
      fall += descent.keep_if_better(
          [&](Layout& trial) { minimise_windows(level_, trial, settings.window_size, draws.fork(1)); });
    }
    if (round == 0) first_fall = fall;
    if (fall <= 0.01 * first_fall) break;
  }
}

void Refiner::refine(Layout& layout, const RefinementSettings& settings, Random random,
                     std::span<const std::uint8_t> is_seed) {
  const Metric metric = settings.node_by_node.metric;
  if (!is_seed.empty()) relax_while_better(layout, settings.compatible_sweeps, is_seed, metric);
  relax_while_better(layout, settings.gauss_seidel_sweeps, {}, metric);
  move_far_and_near(layout, settings, random.fork(0));
  minimise_strictly(layout, settings, random.fork(1));
}

}  // namespace mloga
