#include "runtime/tasks/teams.hpp"

#include <omp.h>
#include <pthread.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <tbb/task_scheduler_observer.h>

#include <algorithm>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <system_error>
#include <vector>

#include "runtime/machine/limits.hpp"
#include "runtime/machine/topology.hpp"
#include "runtime/tasks/crew.hpp"

namespace mloga {
namespace {

/// The child of a fork() has lost the threads of both runtimes, which do not know it and would wait for them.
std::atomic<bool> is_forked_child = false;
[[maybe_unused]] const int fork_handler = pthread_atfork(nullptr, nullptr, [] { is_forked_child = true; });

/// Gives the calling thread its affinity back on leaving the scope.
class BindingScope {
 public:
  BindingScope() = default;
  BindingScope(const BindingScope&) = delete;
  BindingScope& operator=(const BindingScope&) = delete;
  ~BindingScope() { Topology::host().bind(before_); }

 private:
  std::vector<unsigned> before_ = Topology::host().binding();
};

void pin_thread(std::size_t index) {
  const std::vector<unsigned>& cpus = Topology::host().cpus();
  Topology::host().bind({&cpus[index % cpus.size()], 1});
}

void unpin_thread() { Topology::host().bind(Topology::host().cpus()); }

bool pinned_by_openmp() { return omp_get_proc_bind() != omp_proc_bind_false; }

std::size_t tbb_worker() { return static_cast<std::size_t>(tbb::this_task_arena::current_thread_index()); }

/// Pins each thread for as long as it is in the arena, or else frees it from a mask that it has inherited.
class PinningObserver : public tbb::task_scheduler_observer {
 public:
  PinningObserver(tbb::task_arena& arena, bool pin) : task_scheduler_observer(arena), pin_(pin) { observe(true); }
  PinningObserver(const PinningObserver&) = delete;
  PinningObserver& operator=(const PinningObserver&) = delete;

  /// Workers linger after the last task. One that left unobserved would stay pinned for good.
  ~PinningObserver() override {
    std::unique_lock lock(mutex_);
    someone_left_.wait(lock, [&] { return inside_ == 0; });
    closed_ = true;
    lock.unlock();
    observe(false);
  }

  void on_scheduler_entry(bool /*worker*/) override {
    if (admit() && pin_) return pin_thread(tbb_worker());
    unpin_thread();
  }

  void on_scheduler_exit(bool /*worker*/) override {
    unpin_thread();
    const std::lock_guard lock(mutex_);
    --inside_;
    someone_left_.notify_one();
  }

 private:
  bool admit() {
    const std::lock_guard lock(mutex_);
    ++inside_;
    return !closed_;
  }

  bool pin_;
  std::mutex mutex_;
  std::condition_variable someone_left_;
  int inside_ = 0;
  bool closed_ = false;
};

void with_tbb(int threads, bool pin, FunctionRef<void(Fork)> body) {
  // TBB counts CPUs from, and its workers inherit, the mask of the thread that starts it.
  if (pinned_by_openmp()) unpin_thread();
  // A limit is process-wide and the lowest one wins, so it is only ever set to ask for more threads than CPUs.
  std::optional<tbb::global_control> oversubscription;
  if (threads > tbb::info::default_concurrency()) {
    oversubscription.emplace(tbb::global_control::max_allowed_parallelism, threads);
  }
  tbb::task_arena arena(threads);
  std::optional<PinningObserver> observer;
  if (pin || pinned_by_openmp()) observer.emplace(arena, pin);
  arena.execute([&] {
    body([](std::size_t width, FunctionRef<void(std::size_t)> job) {
      // Isolated, so that cancelling a caller's task group cannot leave a loop undone.
      tbb::task_group_context context(tbb::task_group_context::isolated);
      const auto join_in = [&](std::size_t) { job(tbb_worker()); };
      tbb::parallel_for(std::size_t{0}, width, join_in, tbb::simple_partitioner(), context);
    });
  });
}

/// What each thread of a crew does. No exception leaves it.
class CrewCall {
 public:
  CrewCall(bool pin, FunctionRef<void(Fork)> body) : pin_(pin), body_(body) {}

  void take_part(std::size_t worker) noexcept {
    std::optional<BindingScope> binding;
    if (pin_) {
      binding.emplace();
      pin_thread(worker);
    }
    if (worker > 0) return crew_.serve(worker);
    try {
      body_([&](std::size_t, Crew::Job job) { crew_.run(job); });
    } catch (...) {
      failure_ = std::current_exception();
    }
    crew_.dismiss();
  }

  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  Crew crew_;
  bool pin_;
  FunctionRef<void(Fork)> body_;
  std::exception_ptr failure_;
};

void with_openmp(int threads, bool pin, FunctionRef<void(Fork)> body) {
  CrewCall call(pin, body);
  const int was_dynamic = omp_get_dynamic();
  omp_set_dynamic(0);  // so that the team is the size that is reported
#pragma omp parallel num_threads(threads)
  call.take_part(static_cast<std::size_t>(omp_get_thread_num()));
  omp_set_dynamic(was_dynamic);
  call.rethrow_failure();
}

/// Starts work(1) to work(threads - 1), or as many of them as the system allows.
std::vector<std::jthread> start_helpers(int threads, FunctionRef<void(std::size_t)> work) {
  std::vector<std::jthread> helpers;
  helpers.reserve(static_cast<std::size_t>(threads));
  try {
    while (std::ssize(helpers) + 1 < threads) helpers.emplace_back(work, helpers.size() + 1);
  } catch (const std::system_error&) {
    // No result depends on the number of threads.
  }
  return helpers;
}

void with_plain_threads(int threads, bool pin, FunctionRef<void(Fork)> body) {
  CrewCall call(pin, body);
  const auto take_part = [&](std::size_t worker) { call.take_part(worker); };
  const std::vector<std::jthread> helpers = start_helpers(threads, take_part);
  take_part(0);
  call.rethrow_failure();
}

/// Both runtimes end the process if a thread cannot be made, so that is first tried where it can fail safely.
int threads_granted(int wanted) {
  static std::atomic<int> proven = 1;
  if (wanted <= proven) return wanted;
  Crew idle;
  const auto wait = [&](std::size_t worker) { idle.serve(worker); };
  const std::vector<std::jthread> helpers = start_helpers(wanted, wait);
  idle.dismiss();
  const int granted = static_cast<int>(helpers.size()) + 1;
  if (granted == wanted) proven = wanted;
  return granted;
}

int default_threads(Runtime runtime) {
  if (runtime == Runtime::openmp && std::getenv("OMP_NUM_THREADS") != nullptr) {  // NOLINT(concurrency-mt-unsafe)
    return std::min(omp_get_max_threads(), max_threads);
  }
  const int allowed = Topology::host().default_threads(cpu_quota());
  const bool in_arena = tbb::this_task_arena::current_thread_index() != tbb::task_arena::not_initialized;
  return in_arena ? std::min(allowed, tbb::this_task_arena::max_concurrency()) : allowed;
}

}  // namespace

int resolve_threads(const Execution& execution) {
  if (execution.threads < 0 || execution.threads > max_threads) {
    throw std::invalid_argument("threads must be between 0 and " + std::to_string(max_threads));
  }
  const int wanted = execution.threads > 0 ? execution.threads : default_threads(execution.runtime);
  if (execution.runtime != Runtime::openmp) return wanted;
  return omp_get_max_active_levels() == 0 ? 1 : std::min(wanted, omp_get_thread_limit());
}

int useful_threads(int wanted) {
  return std::min(wanted, std::max(8, 2 * static_cast<int>(Topology::host().cpus().size())));
}

void with_team(const Execution& execution, int threads, FunctionRef<void(Fork)> body) {
  if (threads == 1 || is_forked_child) return with_plain_threads(threads, execution.pin, body);
  if (const int granted = threads_granted(threads); granted < threads) {
    return with_plain_threads(std::max(granted / 2, 1), execution.pin, body);  // leaves room for the graph
  }
  if (execution.runtime == Runtime::openmp) return with_openmp(threads, execution.pin, body);
  std::optional<BindingScope> binding;
  if (execution.pin || pinned_by_openmp()) binding.emplace();
  with_tbb(threads, execution.pin, body);
}

}  // namespace mloga
