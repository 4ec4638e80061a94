#include "runtime/tasks/context.hpp"

#include <algorithm>
#include <utility>

#include "runtime/tasks/recording.hpp"
#include "runtime/tasks/scheduler.hpp"

namespace mloga {

std::string_view Context::switch_to(std::string_view phase) {
  auto entry = std::find_if(phases_.begin(), phases_.end(), [&](const PhaseTime& time) { return time.name == phase_; });
  if (entry == phases_.end()) entry = phases_.insert(entry, {std::string(phase_), 0});
  const double now = seconds();
  entry->seconds += now - std::exchange(phase_start_, now);
  if (Recording* recording = Recording::current()) recording->enter_phase(phase);
  return std::exchange(phase_, phase);
}

std::vector<PhaseTime> Context::phases() {
  switch_to(phase_);
  return phases_;
}

void Context::plan(double cost, std::uint64_t arcs) {
  cost_left_ = cost;
  if (Monitor* monitor = current_monitor()) monitor->total = arcs;
}

void Context::report(Progress progress, double cost) {
  if (is_aside_) return;
  const double share = has_time_limit() ? share_of_time_used() : share_begun_;
  share_begun_ = std::lerp(share_begun_, 1.0, cost < cost_left_ ? cost / cost_left_ : 1);
  cost_left_ -= cost;
  if (Monitor* monitor = current_monitor()) {
    monitor->done = static_cast<std::uint64_t>(std::min(share, 1.0) * static_cast<double>(monitor->total));
  }
  progress.seconds = seconds();
  if (progress_) progress_(progress);
}

bool Context::affords(double bytes, std::string_view otherwise) {
  if (bytes <= spare_memory_) return true;
  std::string remark = "memory is short, so " + std::string(otherwise);
  if (std::ranges::count(economies_, remark) == 0) economies_.push_back(std::move(remark));
  return false;
}

bool Context::should_stop() {
  if (cancelled()) return true;
  if (!has_time_limit()) return false;
  const double now = seconds();
  if (last_asked_ > 0) longest_step_ = std::max(longest_step_, now - last_asked_);
  last_asked_ = now;
  // One step more, and about one to unwind and to score the result.
  return now + 2 * longest_step_ >= time_limit_;
}

bool Context::cancelled() {
  cancelled_ = cancelled_ || (cancel_ && cancel_());
  return cancelled_;
}

}  // namespace mloga
