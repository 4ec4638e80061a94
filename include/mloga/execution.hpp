// Where the work runs. No result depends on these settings, but for a `memory` that the solver finds short.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace mloga {

enum class Runtime { tbb, openmp };

inline constexpr int max_threads = 4096;

/// Lets another thread watch a call, and abandon it.
struct Monitor {
  /// "reading", "ordering", "scoring", "writing" and the like.
  std::atomic<const char*> stage = "";
  /// The stage's work so far and in all: bytes for "reading", and otherwise arcs or nodes. A total of 0 is unknown.
  std::atomic<std::uint64_t> done = 0;
  std::atomic<std::uint64_t> total = 0;
  /// Set it, and the call throws Cancelled at its next parallel task.
  std::atomic<bool> abandon = false;
};

struct Execution {
  /// 0 takes what the affinity mask, the container's CPU quota and the caller's TBB arena allow; or, under OpenMP,
  /// OMP_NUM_THREADS.
  int threads = 0;
  Runtime runtime = Runtime::tbb;
  /// Binds each thread to one CPU, physical cores first, for the length of the call.
  bool pin = false;
  Monitor* monitor = nullptr;
  /// The bytes that the process may hold during the call; 0 takes what the machine or container has. A call that
  /// cannot keep to it throws std::bad_alloc.
  std::uint64_t memory = 0;
};

/// How long work that was timed on one thread would take on more cores. Its tasks are replayed by the scheduler's rule,
/// with the cost of a barrier as measured on this machine. Memory bandwidth is left out.
struct Projection {
  static constexpr std::array<int, 3> cores{2, 16, 64};

  std::string name;
  double seconds = 0;
  std::array<double, cores.size()> projected_seconds = {};
};

/// Runs `calls`, and the calls of this library within it, on this thread alone.
Projection project(const std::function<void()>& calls, const Execution& execution = {});

/// The part of the machine that this process may use.
struct Machine {
  int packages = 0;
  int numa_nodes = 0;
  int cores = 0;
  int hardware_threads = 0;
  int default_threads = 0;
  std::string instruction_set;
  std::string processor = {};
  /// The bytes of one data cache of each level, from the first.
  std::vector<std::uint64_t> caches = {};
  std::string compiler = {};
};

Machine describe_machine();

/// The bytes a second that these threads read and write together, on arrays that no cache holds.
double measure_bandwidth(const Execution& execution = {});

/// For a program's operator new. Throws std::bad_alloc unless the ordinary heap can grow by this much within the
/// ceilings of the calls under way.
void admit_to_heap(std::size_t bytes);

}  // namespace mloga
