// What the kernel knows of this process, and of the others.
#pragma once

#include <cstdint>

namespace mloga::cli {

std::uint64_t peak_memory_bytes();
/// Starts that peak afresh, where the kernel allows it.
void reset_peak_memory();

/// The CPU time that other processes have had on this one's CPUs, from an arbitrary start.
double others_cpu_seconds();

}  // namespace mloga::cli
