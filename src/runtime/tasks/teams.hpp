// Getting threads from oneTBB, from OpenMP or from the system, and placing them on CPUs.
#pragma once

#include "mloga/execution.hpp"
#include "runtime/base/function_ref.hpp"

namespace mloga {

/// Has the team's threads call job(worker), each with a number of its own, and returns when those that began are done.
using Fork = FunctionRef<void(std::size_t width, FunctionRef<void(std::size_t)> job)>;

/// The number of threads that `execution` asks for here. Throws std::invalid_argument if it is out of range.
int resolve_threads(const Execution& execution);

/// How many of those to start. Threads far beyond the CPUs would only take turns, and spin while they wait.
int useful_threads(int wanted);

/// Calls `body` on this thread, with a team of `threads` at its service, or of fewer if the system refuses some.
void with_team(const Execution& execution, int threads, FunctionRef<void(Fork)> body);

}  // namespace mloga
