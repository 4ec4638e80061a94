#include <string>

#include "mloga/execution.hpp"
#include "runtime/machine/limits.hpp"
#include "runtime/machine/topology.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "runtime/machine/machine.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// Dispatched like a kernel, so that it names the code that the kernels really run.
namespace mloga::HWY_NAMESPACE {

const char* instruction_set() {
  if (HWY_TARGET <= HWY_AVX3) return "AVX-512";
  return HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 ? "baseline" : hwy::TargetName(HWY_TARGET);
}

}  // namespace mloga::HWY_NAMESPACE

#if HWY_ONCE
namespace mloga {

HWY_EXPORT(instruction_set);

Machine describe_machine() {
  const Topology& host = Topology::host();
  return {.packages = host.packages(),
          .numa_nodes = host.numa_nodes(),
          .cores = host.cores(),
          .hardware_threads = static_cast<int>(host.cpus().size()),
          .default_threads = host.default_threads(cpu_quota()),
          .instruction_set = HWY_DYNAMIC_DISPATCH(instruction_set)(),
          .processor = host.processor(),
          .caches = host.caches(),
#ifdef __clang__
          .compiler = __VERSION__};
#else
          .compiler = "GCC " __VERSION__};
#endif
}

}  // namespace mloga
#endif
