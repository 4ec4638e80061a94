// The triad of McCalpin's STREAM benchmark.
#include <cmath>

#include "runtime/base/stopwatch.hpp"

#include "runtime/machine/topology.hpp"
#include "runtime/tasks/parallel.hpp"

namespace mloga {

double measure_bandwidth(const Execution& execution) {
  const Topology& host = Topology::host();
  const std::vector<std::uint64_t> caches = host.caches();
  // A last-level cache may serve as few as eight cores.
  const std::uint64_t cached =
      (caches.empty() ? 1 << 25 : caches.back()) * static_cast<std::uint64_t>(host.cores() / 8 + 1);
#ifdef MLOGA_SANITIZED
  const std::uint64_t wanted = cached / 32;  // the figure means nothing here, and is slow to get
#else
  const std::uint64_t wanted = 2 * cached;
#endif
  std::size_t count = 0;
  double seconds = HUGE_VAL;
  execute(execution, [&] {
    count = std::min(wanted, memory_ceiling() / 32) / sizeof(double);
    Array<double> sum = filled(count, 0.0);
    const Array<double> first = filled(count, 1.0);
    const Array<double> second = filled(count, 2.0);
    for (int trial = 0; trial < 3; ++trial) {
      const Stopwatch watch;
      for_each_item(Chunks(count), [&](std::size_t i) { sum[i] = first[i] + 3 * second[i]; });
      seconds = std::min(seconds, watch.seconds());
    }
  });
  return_free_memory();  // or it would count in the peak of whatever is measured next
  return static_cast<double>(3 * count * sizeof(double)) / seconds;
}

}  // namespace mloga
