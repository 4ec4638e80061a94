// The machine as hwloc sees it, cut down to the CPUs that this process may use.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

struct hwloc_topology;

namespace mloga {

class Topology {
 public:
  /// This machine, read once.
  static const Topology& host();
  /// A machine in hwloc's synthetic syntax, such as "pack:2 numa:1 core:4 pu:2". No `allowed` CPUs means all.
  explicit Topology(const std::string& synthetic, std::span<const unsigned> allowed = {});

  /// The usable CPUs in the order that threads take them: every physical core before any second hardware thread,
  /// with the packages taking turns.
  const std::vector<unsigned>& cpus() const { return cpus_; }
  int packages() const { return packages_; }
  int cores() const { return cores_; }
  int numa_nodes() const { return static_cast<int>(numa_nodes_.size()); }
  int default_threads(std::optional<double> quota) const;

  std::string processor() const;
  /// The bytes of one data cache of each level.
  std::vector<std::uint64_t> caches() const;

  /// The CPUs that the calling thread may run on.
  std::vector<unsigned> binding() const;
  /// Restricts the calling thread to `cpus`. Binding only tunes speed, so a refusal is ignored.
  void bind(std::span<const unsigned> cpus) const;
  /// The NUMA nodes of the usable CPUs; none if there is only one, or if the user has set a policy.
  std::span<const unsigned> nodes_to_interleave() const;
  /// Interleaves untouched pages over those.
  void spread(void* address, std::size_t bytes) const;

 private:
  Topology();
  void survey(std::span<const unsigned> allowed);

  std::shared_ptr<hwloc_topology> handle_;
  std::vector<unsigned> cpus_;
  std::vector<unsigned> numa_nodes_;
  int packages_ = 0;
  int cores_ = 0;
};

}  // namespace mloga
