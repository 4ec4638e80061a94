// Tells the caller's Monitor, if there is one, how far a stage has come.
#pragma once

#include "runtime/tasks/scheduler.hpp"

namespace mloga {

/// Made on the thread that called execute(); any thread may then use it.
class Meter {
 public:
  /// Goes on with the stage that is under way.
  Meter() = default;

  /// Starts a stage. `stage` must be a literal.
  Meter(const char* stage, std::uint64_t total) {
    if (monitor_ == nullptr) return;
    monitor_->done = 0;
    monitor_->total = total;
    monitor_->stage = stage;
  }

  void add(std::uint64_t work) const {
    if (monitor_ != nullptr) monitor_->done += work;
  }
  void set(std::uint64_t done) const {
    if (monitor_ != nullptr) monitor_->done = done;
  }

 private:
  Monitor* monitor_ = current_monitor();
};

}  // namespace mloga
