// What the operating system and a container allow this process.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace mloga {

/// The tightest CPU quota, in CPUs, on this process's control group (v1 or v2) and its ancestors.
std::optional<double> cpu_quota(const std::filesystem::path& root = "/");

/// The least of physical memory, the control group's limits and the process's own, in bytes.
std::uint64_t memory_limit(const std::filesystem::path& root = "/");

/// What the process holds now, in bytes, apart from mapped files. It allocates nothing.
std::size_t resident_memory();

}  // namespace mloga
