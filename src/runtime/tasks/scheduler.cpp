#include "runtime/tasks/scheduler.hpp"

#include <algorithm>
#include <utility>

#include "mloga/error.hpp"
#include "runtime/memory/array.hpp"
#include "runtime/tasks/recording.hpp"
#include "runtime/tasks/shared_loop.hpp"
#include "runtime/tasks/teams.hpp"

namespace mloga {
namespace {

struct Team {
  int threads;
  Fork fork;
  Monitor* monitor;
  Recording* recording;
};

thread_local const Team* current_team = nullptr;
thread_local std::size_t current_worker = 0;

class TeamScope {
 public:
  explicit TeamScope(const Team* team) : outer_(std::exchange(current_team, team)) {}
  TeamScope(const TeamScope&) = delete;
  TeamScope& operator=(const TeamScope&) = delete;
  ~TeamScope() { current_team = outer_; }

 private:
  const Team* outer_;
};

}  // namespace

void execute(const Execution& execution, FunctionRef<void()> body) {
  const MemoryScope memory(execution.memory, run_tasks);
  Recording* const recording = Recording::current();
  const int threads = recording != nullptr ? 1 : useful_threads(resolve_threads(execution));
  with_team(execution, threads, [&](Fork fork) {
    const Team team{threads, fork, execution.monitor, recording};
    const TeamScope scope(&team);
    try {
      body();
    } catch (const OutOfMemory& lack) {
      // If memory runs out part of the way through a file, that shows how much all of it would take.
      Monitor* const at = execution.monitor;
      if (at == nullptr || at->stage.load() != std::string_view("reading") || at->done == 0 || at->done >= at->total)
        throw;
      throw OutOfMemory(
          lack.enough() * static_cast<double>(at->total) / static_cast<double>(at->done.exchange(at->total)),
          memory_ceiling());
    }
  });
}

void run_tasks(std::size_t count, FunctionRef<void(std::size_t)> task) {
  const Team* team = current_team;
  const auto unless_abandoned = [&, monitor = current_monitor()](std::size_t i) {
    if (monitor != nullptr && monitor->abandon.load(std::memory_order_relaxed)) throw Cancelled();
    task(i);
  };
  if (count < 2 || concurrency() == 1) {
    for (std::size_t i = 0; i < count; ++i) unless_abandoned(i);
    return;
  }
  const TeamScope no_nesting(nullptr);
  if (team->recording != nullptr) return team->recording->run(count, unless_abandoned);
  const std::size_t workers = std::min(count, static_cast<std::size_t>(team->threads));
  SharedLoop loop(count, workers, unless_abandoned);
  team->fork(workers, [&](std::size_t worker) {
    const std::size_t outer = std::exchange(current_worker, worker);
    loop.work(worker);
    current_worker = outer;
  });
  loop.rethrow_failure();
}

int concurrency() {
  if (current_team == nullptr) return 1;
  return current_team->recording != nullptr ? Projection::cores.back() : current_team->threads;
}

Monitor* current_monitor() { return current_team != nullptr ? current_team->monitor : nullptr; }

std::size_t worker_index() { return current_worker; }

}  // namespace mloga
