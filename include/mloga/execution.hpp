// Where the work runs. No result depends on these settings.
#pragma once

#include <string>

namespace mloga {

enum class Runtime { tbb, openmp };

inline constexpr int max_threads = 4096;

struct Execution {
  /// 0 takes what the affinity mask, the container's CPU quota and the caller's TBB arena allow.
  int threads = 0;
  Runtime runtime = Runtime::tbb;
  /// Binds each thread to one CPU, physical cores first, for the length of the call.
  bool pin = false;
};

/// The part of the machine that this process may use.
struct Machine {
  int packages = 0;
  int numa_nodes = 0;
  int cores = 0;
  int hardware_threads = 0;
  int default_threads = 0;
  std::string instruction_set;
};

Machine describe_machine();

}  // namespace mloga
