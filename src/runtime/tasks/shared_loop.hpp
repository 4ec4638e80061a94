// A loop that any number of workers may join, under either runtime. Each takes the next task from one counter.
#pragma once

#include <atomic>
#include <exception>

#include "runtime/base/function_ref.hpp"

namespace mloga {

class SharedLoop {
 public:
  SharedLoop(std::size_t count, FunctionRef<void(std::size_t)> task) : count_(count), task_(task) {}

  /// Returns when every task has been taken, or one has failed. One call is enough to run them all.
  void work() noexcept {
    try {
      for (std::size_t task = 0; (task = next_.fetch_add(1, std::memory_order_relaxed)) < count_;) task_(task);
    } catch (...) {
      next_ = count_;
      if (!failed_.test_and_set()) failure_ = std::current_exception();
    }
  }

  /// For when all workers have returned.
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  alignas(64) std::atomic<std::size_t> next_ = 0;
  alignas(64) std::size_t count_;
  FunctionRef<void(std::size_t)> task_;
  std::atomic_flag failed_;
  std::exception_ptr failure_;
};

}  // namespace mloga
