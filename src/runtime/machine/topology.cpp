#include "runtime/machine/topology.hpp"

#include <hwloc.h>
#include <linux/mempolicy.h>
#include <omp.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <stdexcept>
#include <tuple>

namespace mloga {
namespace {

using Bitmap = std::unique_ptr<hwloc_bitmap_s, decltype(&hwloc_bitmap_free)>;

Bitmap make_bitmap(std::span<const unsigned> members = {}) {
  Bitmap bitmap(hwloc_bitmap_alloc(), hwloc_bitmap_free);
  if (!bitmap) throw std::bad_alloc();
  for (const unsigned member : members) hwloc_bitmap_set(bitmap.get(), member);
  return bitmap;
}

std::vector<unsigned> members_of(const Bitmap& bitmap) {
  std::vector<unsigned> members;
  for (int i = hwloc_bitmap_first(bitmap.get()); i >= 0; i = hwloc_bitmap_next(bitmap.get(), i)) {
    members.push_back(static_cast<unsigned>(i));
  }
  return members;
}

std::shared_ptr<hwloc_topology> load(const char* synthetic) {
  hwloc_topology_t raw = nullptr;
  if (hwloc_topology_init(&raw) != 0) throw std::bad_alloc();
  std::shared_ptr<hwloc_topology> handle(raw, hwloc_topology_destroy);
  if (synthetic != nullptr && hwloc_topology_set_synthetic(raw, synthetic) != 0) {
    throw std::invalid_argument(std::string("not a synthetic topology: ") + synthetic);
  }
  // The x86 back end visits every CPU by rebinding the caller, and adds nothing that is used here.
  hwloc_topology_set_components(raw, HWLOC_TOPOLOGY_COMPONENTS_FLAG_BLACKLIST, "x86");
  // Without sysfs, as in a bare chroot, the Linux back end prints a complaint before hwloc falls back on a CPU count.
  if (access("/sys/devices/system/cpu", F_OK) != 0) {
    hwloc_topology_set_components(raw, HWLOC_TOPOLOGY_COMPONENTS_FLAG_BLACKLIST, "linux");
  }
  if (hwloc_topology_load(raw) != 0) throw std::runtime_error("hwloc cannot read the machine's topology");
  return handle;
}

/// The memory that a CPU belongs to. hwloc hangs nodes without CPUs (HBM, CXL) beside it or above it, and the kernel
/// numbers those after all the others.
hwloc_obj_t home_node(hwloc_obj_t cpu) {
  hwloc_obj_t home = nullptr;
  for (hwloc_obj_t holder = cpu; holder != nullptr && home == nullptr; holder = holder->parent) {
    for (hwloc_obj_t node = holder->memory_first_child; node != nullptr; node = node->next_sibling) {
      if (home == nullptr || node->os_index < home->os_index) home = node;
    }
  }
  return home;
}

/// Whether numactl or set_mempolicy() has chosen where this thread's memory goes.
bool has_memory_policy() {
  int mode = MPOL_DEFAULT;
  return syscall(SYS_get_mempolicy, &mode, nullptr, 0, nullptr, 0) == 0 && mode != MPOL_DEFAULT;
}

/// Under OMP_PROC_BIND the OpenMP library pins the main thread to one CPU before main() starts. Its places still
/// hold the mask that the process was given.
std::vector<unsigned> openmp_places() {
  std::vector<unsigned> cpus;
  if (omp_get_proc_bind() == omp_proc_bind_false) return cpus;
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> ids(static_cast<std::size_t>(omp_get_place_num_procs(place)));
    omp_get_place_proc_ids(place, ids.data());
    cpus.insert(cpus.end(), ids.begin(), ids.end());
  }
  return cpus;
}

}  // namespace

const Topology& Topology::host() {
  static const Topology topology;
  return topology;
}

Topology::Topology() : handle_(load(nullptr)) {
  const Bitmap process = make_bitmap();
  hwloc_get_cpubind(handle_.get(), process.get(), HWLOC_CPUBIND_PROCESS);
  std::vector<unsigned> allowed = openmp_places();
  for (const unsigned cpu : members_of(process)) allowed.push_back(cpu);
  survey(allowed);
}

Topology::Topology(const std::string& synthetic, std::span<const unsigned> allowed) : handle_(load(synthetic.c_str())) {
  survey(allowed);
}

void Topology::survey(std::span<const unsigned> allowed) {
  hwloc_topology_t topology = handle_.get();
  const Bitmap usable = make_bitmap(allowed);
  const hwloc_const_cpuset_t all = hwloc_topology_get_topology_cpuset(topology);
  if (hwloc_bitmap_intersects(usable.get(), all) == 0) hwloc_bitmap_copy(usable.get(), all);

  std::map<hwloc_obj_t, int> threads_in_core;
  std::map<hwloc_obj_t, int> cores_in_package;
  std::vector<std::tuple<int, int, unsigned>> turns;
  for (hwloc_obj_t cpu = hwloc_get_obj_by_type(topology, HWLOC_OBJ_PU, 0); cpu != nullptr; cpu = cpu->next_cousin) {
    if (hwloc_bitmap_isset(usable.get(), cpu->os_index) == 0) continue;
    hwloc_obj_t core = hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_CORE, cpu);
    const int sibling = threads_in_core[core != nullptr ? core : cpu]++;
    int& cores_so_far = cores_in_package[hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_PACKAGE, cpu)];
    if (sibling == 0) ++cores_so_far;
    turns.emplace_back(sibling, cores_so_far, cpu->os_index);
  }
  std::sort(turns.begin(), turns.end());
  for (const auto& turn : turns) cpus_.push_back(std::get<2>(turn));
  cores_ = static_cast<int>(threads_in_core.size());
  packages_ = static_cast<int>(cores_in_package.size());

  std::set<unsigned> nodes;
  for (const unsigned cpu : cpus_) {
    if (hwloc_obj_t node = home_node(hwloc_get_pu_obj_by_os_index(topology, cpu))) nodes.insert(node->os_index);
  }
  numa_nodes_.assign(nodes.begin(), nodes.end());
}

int Topology::default_threads(std::optional<double> quota) const {
  const auto cpus = static_cast<double>(cpus_.size());
  return static_cast<int>(std::clamp(std::ceil(quota.value_or(cpus)), 1.0, cpus));
}

std::string Topology::processor() const {
  for (const hwloc_obj_type_t type : {HWLOC_OBJ_PACKAGE, HWLOC_OBJ_MACHINE}) {
    hwloc_obj* const object = hwloc_get_obj_by_type(handle_.get(), type, 0);
    if (const char* model = object != nullptr ? hwloc_obj_get_info_by_name(object, "CPUModel") : nullptr) return model;
  }
  return "unknown";
}

std::vector<std::uint64_t> Topology::caches() const {
  std::vector<std::uint64_t> sizes;
  for (const hwloc_obj_type_t type : {HWLOC_OBJ_L1CACHE, HWLOC_OBJ_L2CACHE, HWLOC_OBJ_L3CACHE}) {
    if (const hwloc_obj* cache = hwloc_get_obj_by_type(handle_.get(), type, 0))
      sizes.push_back(cache->attr->cache.size);
  }
  return sizes;
}

std::vector<unsigned> Topology::binding() const {
  const Bitmap bitmap = make_bitmap();
  hwloc_get_cpubind(handle_.get(), bitmap.get(), HWLOC_CPUBIND_THREAD);
  return members_of(bitmap);
}

void Topology::bind(std::span<const unsigned> cpus) const {
  hwloc_set_cpubind(handle_.get(), make_bitmap(cpus).get(), HWLOC_CPUBIND_THREAD);
}

std::span<const unsigned> Topology::nodes_to_interleave() const {
  return numa_nodes_.size() < 2 || has_memory_policy() ? std::span<const unsigned>() : numa_nodes_;
}

void Topology::spread(void* address, std::size_t bytes) const {
  const std::span<const unsigned> nodes = nodes_to_interleave();
  if (nodes.empty()) return;
  hwloc_set_area_membind(handle_.get(), address, bytes, make_bitmap(nodes).get(), HWLOC_MEMBIND_INTERLEAVE,
                         HWLOC_MEMBIND_BYNODESET);
}

}  // namespace mloga
