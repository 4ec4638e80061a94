// A loop that any number of workers may join, under either runtime.
#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <optional>
#include <vector>

#include "runtime/base/function_ref.hpp"

namespace mloga {

/// A loop's tasks, cut into a stretch for each worker. Loop after loop, a worker then starts on the same part of the
/// graph, which its own cache holds. When its share is empty, it helps with the next.
class TaskShares {
 public:
  TaskShares(std::size_t tasks, std::size_t workers) : shares_(std::min(tasks, workers)) {
    for (std::size_t i = 0; i < shares_.size(); ++i) {
      shares_[i].next.store(tasks * i / shares_.size(), std::memory_order_relaxed);
      shares_[i].end = tasks * (i + 1) / shares_.size();
    }
  }

  /// A task that nobody has taken, if any is left. `cursor` starts as the worker's number, and is its own to keep.
  std::optional<std::size_t> take(std::size_t& cursor) {
    for (const std::size_t last = cursor + shares_.size(); cursor < last; ++cursor) {
      Share& share = shares_[cursor % shares_.size()];
      if (share.next.load(std::memory_order_relaxed) >= share.end) continue;  // only looks, so all may cache it
      if (const std::size_t task = share.next.fetch_add(1, std::memory_order_relaxed); task < share.end) return task;
    }
    return std::nullopt;
  }

 private:
  struct alignas(64) Share {
    std::atomic<std::size_t> next;
    std::size_t end;
  };

  std::vector<Share> shares_;
};

class SharedLoop {
 public:
  SharedLoop(std::size_t count, std::size_t workers, FunctionRef<void(std::size_t)> task)
      : shares_(count, workers), task_(task) {}

  /// Returns when every task has been taken, or one has failed. One call is enough to run them all.
  void work(std::size_t worker) noexcept {
    try {
      while (const std::optional<std::size_t> task = shares_.take(worker)) {
        if (failed_.test(std::memory_order_relaxed)) return;
        task_(*task);
      }
    } catch (...) {
      if (!failed_.test_and_set()) failure_ = std::current_exception();
    }
  }

  /// For when all workers have returned.
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  alignas(64) TaskShares shares_;
  FunctionRef<void(std::size_t)> task_;
  std::atomic_flag failed_;
  std::exception_ptr failure_;
};

}  // namespace mloga
