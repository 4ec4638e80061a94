#include "cli/terminal/process.hpp"

#include <sched.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <fstream>
#include <string>

namespace mloga::cli {

/// From /proc, because getrusage() starts from the peak of whatever program launched this one.
std::uint64_t peak_memory_bytes() {
  std::ifstream status("/proc/self/status");
  std::uint64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kibibytes;
  }
  return kibibytes * 1024;
}

void reset_peak_memory() { std::ofstream("/proc/self/clear_refs") << 5; }

double others_cpu_seconds() {
  cpu_set_t own{};
  sched_getaffinity(0, sizeof own, &own);
  std::ifstream stat("/proc/stat");
  double busy = 0;
  for (std::string word; stat >> word;) {
    if (!word.starts_with("cpu") || word == "cpu" || !CPU_ISSET(std::stoul(word.substr(3)), &own)) continue;
    std::array<double, 3> ticks{};  // in user mode, niced, and in the kernel
    for (double& count : ticks) stat >> count;
    busy += ticks[0] + ticks[1] + ticks[2];
  }
  return busy / static_cast<double>(sysconf(_SC_CLK_TCK)) - static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

}  // namespace mloga::cli
