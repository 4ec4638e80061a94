// The one rule for how long the solver goes on. Work is counted and never timed, so that orders are repeatable.
#pragma once

#include <algorithm>
#include <cstdint>

namespace mloga {

/// Of one pass over a graph, in arcs. The constant stands for its coarse levels, which do not shrink with it.
inline double work_of(std::uint64_t nodes, std::uint64_t arcs) { return static_cast<double>(20 * nodes + arcs) + 2e5; }

/// A preset pays for a fixed amount of work, so a smaller graph gets more rounds of improvement in about the same time.
struct Effort {
  static constexpr double v_cycle_rounds = 0.8;  ///< what the first V-cycle takes of it

  double work = 0;
  double least_rounds = 0;

  double rounds(std::uint64_t nodes, std::uint64_t arcs) const {
    const double useful = static_cast<double>(nodes) / 4;  // a handful of nodes is soon in order
    return std::max(least_rounds, std::min(useful, work / work_of(nodes, arcs) - v_cycle_rounds));
  }
};

/// An optional step is taken only if it may gain this share of the cost.
inline double least_share_to_gain(double rounds) { return 0.02 / std::max(rounds, 1.0); }

/// A number of cycles or stages that need not be whole. The fraction is spent on more sweeps in the first, so that time
/// does not jump with the size of the graph.
class Steps {
 public:
  explicit Steps(double count) : count_(count) {}

  int whole() const { return static_cast<int>(count_); }
  bool is_last(int step) const { return step + 1 == whole(); }
  int extra_sweeps(int step) const { return step == 0 ? static_cast<int>((count_ - whole()) * sweeps_per_step) : 0; }

 private:
  static constexpr int sweeps_per_step = 5;  ///< that take as long

  double count_;
};

}  // namespace mloga
