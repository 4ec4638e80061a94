#include "runtime/tasks/recording.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <thread>
#include <utility>

#include "runtime/tasks/shared_loop.hpp"
#include "runtime/tasks/teams.hpp"

namespace mloga {
namespace {

thread_local Recording* current_recording = nullptr;

double total(std::span<const float> seconds) { return std::accumulate(seconds.begin(), seconds.end(), 0.0); }

}  // namespace

Recording::Recording() : outer_(std::exchange(current_recording, this)) {}

Recording::~Recording() { current_recording = outer_; }

Recording* Recording::current() { return current_recording; }

void Recording::run(std::size_t count, FunctionRef<void(std::size_t)> task) {
  std::vector<float> task_seconds(count);
  const Stopwatch watch;
  double now = 0;
  for (std::size_t i = 0; i < count; ++i) {
    task(i);
    const double start = std::exchange(now, watch.seconds());
    task_seconds[i] = static_cast<float>(now - start);
  }
  loops_.push_back({phase_, std::move(task_seconds)});
}

double Recording::seconds_in_loops() const {
  double seconds = 0;
  for (const Loop& loop : loops_) seconds += total(loop.task_seconds);
  return seconds;
}

Projection Recording::project(std::string_view phase, double seconds, double barrier_seconds) const {
  Projection projection{std::string(phase), seconds};
  projection.projected_seconds.fill(seconds);
  for (const Loop& loop : loops_) {
    if (!phase.empty() && loop.phase != phase) continue;
    for (std::size_t i = 0; i < Projection::cores.size(); ++i) {
      // Both runtimes wake and gather their threads along a tree, and only as many as there are tasks.
      const double woken = std::min<double>(Projection::cores[i], static_cast<double>(loop.task_seconds.size()));
      projection.projected_seconds[i] += barrier_seconds * std::log2(woken) +
                                         replay(loop.task_seconds, Projection::cores[i]) - total(loop.task_seconds);
    }
  }
  return projection;
}

double replay(std::span<const float> task_seconds, int cores) {
  using Worker = std::pair<double, std::size_t>;  // when it is free, and its cursor
  std::priority_queue<Worker, std::vector<Worker>, std::greater<>> workers;
  for (int worker = 0; worker < cores; ++worker) workers.emplace(0, worker);
  TaskShares shares(task_seconds.size(), workers.size());
  double end = 0;
  for (;;) {
    auto [time, cursor] = workers.top();
    const std::optional<std::size_t> task = shares.take(cursor);
    if (!task) return end;
    time += task_seconds[*task];
    workers.pop();
    workers.emplace(time, cursor);
    end = std::max(end, time);
  }
}

double measure_barrier(const Execution& execution) {
  constexpr double patience = 1e-3;  // for a thread that has no CPU
  const int threads = std::max(resolve_threads({.runtime = execution.runtime}), 2);
  std::vector<double> trials(201);
  with_team(execution, threads, [&](Fork fork) {
    for (double& seconds : trials) {
      std::atomic<int> arrived = 0;
      const Stopwatch watch;
      fork(static_cast<std::size_t>(threads), [&](std::size_t) {
        for (++arrived; arrived < threads && watch.seconds() < patience;) std::this_thread::yield();
      });
      seconds = watch.seconds();
    }
  });
  std::sort(trials.begin(), trials.end());
  return trials[trials.size() / 10] / std::log2(threads);  // other processes only ever add to it
}

Projection project(const std::function<void()>& calls, const Execution& execution) {
  const double barrier_seconds = measure_barrier(execution);
  Recording recording;
  const Stopwatch watch;
  calls();
  return recording.project({}, watch.seconds(), barrier_seconds);
}

}  // namespace mloga
