#include "runtime/machine/limits.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

namespace mloga {
namespace {

namespace fs = std::filesystem;

/// Every folder whose limits for `controller` may bind this process.
std::vector<fs::path> group_folders(const fs::path& root, const std::string& controller) {
  const fs::path unified = root / "sys/fs/cgroup";
  std::vector<fs::path> folders{unified, unified / controller};
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, path;
       std::getline(groups, id, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path);) {
    if (!controllers.empty() && ("," + controllers + ",").find("," + controller + ",") == std::string::npos) continue;
    fs::path folder = controllers.empty() ? unified : unified / controller;
    for (const fs::path& part : fs::path(path).relative_path()) folders.push_back(folder /= part);
  }
  return folders;
}

/// The numbers that open a file: none if it is missing or says "max".
std::vector<double> numbers_in(const fs::path& path) {
  std::ifstream file(path);
  std::vector<double> numbers;
  for (double number = 0; file >> number;) numbers.push_back(number);
  return numbers;
}

}  // namespace

std::optional<double> cpu_quota(const fs::path& root) {
  std::optional<double> tightest;
  for (const fs::path& folder : group_folders(root, "cpu")) {
    std::vector<double> share;
    for (const char* name : {"cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"}) {
      for (const double number : numbers_in(folder / name)) share.push_back(number);
    }
    if (share.size() != 2 || share[0] <= 0 || share[1] <= 0) continue;
    const double quota = share[0] / share[1];
    tightest = std::min(quota, tightest.value_or(quota));
  }
  return tightest;
}

std::uint64_t memory_limit(const fs::path& root) {
  double limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit space{}; getrlimit(resource, &space) == 0) limit = std::min(limit, static_cast<double>(space.rlim_cur));
  }
  for (const fs::path& folder : group_folders(root, "memory")) {
    for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
      for (const double bytes : numbers_in(folder / name)) limit = std::min(limit, bytes);
    }
  }
  return static_cast<std::uint64_t>(limit);
}

std::size_t resident_memory() {
  std::array<char, 128> text{};
  const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  const bool is_read = read(file, text.data(), text.size() - 1) > 0;
  close(file);
  std::array<std::size_t, 3> pages{};  // mapped, resident, and resident but backed by files
  char* next = text.data();
  for (std::size_t& count : pages) count = std::strtoull(next, &next, 10);
  return is_read ? (pages[1] - pages[2]) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE)) : 0;
}

}  // namespace mloga
