// What a solve carries from phase to phase besides its data: timers, progress, its memory and the reasons to stop.
#pragma once

#include <cmath>
#include <string_view>
#include <vector>

#include "mloga/error.hpp"
#include "mloga/order.hpp"
#include "runtime/base/stopwatch.hpp"

namespace mloga {

/// Used from the thread that called the solver, never from inside a parallel loop.
class Context {
 public:
  /// Charges the time of its scope to a phase, less the time of any timer inside it.
  class Timer {
   public:
    Timer(Context& context, std::string_view phase) : context_(context), outer_(context.switch_to(phase)) {}
    Timer(const Timer&) = delete;
    Timer& operator=(const Timer&) = delete;
    ~Timer() { context_.switch_to(outer_); }

   private:
    Context& context_;
    std::string_view outer_;
  };

  /// For a solve within a step. It is not reported, and since there is an order already, a cancellation only hurries
  /// it.
  class Aside {
   public:
    explicit Aside(Context& context, bool is_aside = true) : context_(context) { context.is_aside_ = is_aside; }
    Aside(const Aside&) = delete;
    Aside& operator=(const Aside&) = delete;
    ~Aside() { context_.is_aside_ = false; }

   private:
    Context& context_;
  };

  Context() = default;
  explicit Context(const Options& options)
      : progress_(options.progress), cancel_(options.cancel), time_limit_(options.time_limit) {}

  /// `phase` must outlive the context, as a literal does.
  [[nodiscard]] Timer time(std::string_view phase) { return {*this, phase}; }
  double seconds() const { return watch_.seconds(); }
  std::vector<PhaseTime> phases();

  /// For the Monitor: the solve is expected to cost this much, in the units of report(). It counts that as `arcs`.
  void plan(double cost, std::uint64_t arcs);
  /// A step of about this cost begins.
  void report(Progress progress, double cost);
  /// Only the first V-cycle's are kept.
  void add_level(int depth, LevelSize size) {
    v_cycles_ += depth == 0 ? 1 : 0;
    if (v_cycles_ == 1) levels_.push_back(size);
  }
  const std::vector<LevelSize>& levels() const { return levels_; }

  /// The bytes that the solve may take beside its input. Choices rest on this and not on what is in use, so that they
  /// do not depend on the threads.
  double spare_memory() const { return spare_memory_; }
  void set_spare_memory(double bytes) { spare_memory_ = bytes; }
  /// Whether there are this many bytes to spare. If not, `otherwise` is noted as what was given up.
  bool affords(double bytes, std::string_view otherwise);
  const std::vector<std::string>& economies() const { return economies_; }

  bool has_time_limit() const { return time_limit_ > 0; }
  double share_of_time_used() const { return has_time_limit() ? seconds() / time_limit_ : 0; }
  bool cancelled();
  bool was_cancelled() const { return cancelled_; }
  /// True once improving should end, which under a time limit is when another step might overrun it. Whatever is under
  /// way then finishes with the least work that gives an order.
  bool should_stop();
  void throw_if_cancelled() {
    if (!is_aside_ && cancelled()) throw Cancelled();
  }

 private:
  std::string_view switch_to(std::string_view phase);

  std::function<void(const Progress&)> progress_;
  std::function<bool()> cancel_;
  double time_limit_ = 0;
  double last_asked_ = 0;  ///< 0 before should_stop() is first called
  double longest_step_ = 0;
  bool cancelled_ = false;
  bool is_aside_ = false;
  Stopwatch watch_;
  std::string_view phase_ = "other";
  double phase_start_ = 0;
  std::vector<PhaseTime> phases_;
  std::vector<LevelSize> levels_;
  int v_cycles_ = 0;
  double spare_memory_ = HUGE_VAL;
  std::vector<std::string> economies_;
  double cost_left_ = 1;
  double share_begun_ = 0;
};

}  // namespace mloga
