#include <linux/mempolicy.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <random>
#include <set>
#include <thread>

#include "runtime/machine/limits.hpp"
#include "runtime/machine/topology.hpp"
#include "runtime/tasks/recording.hpp"
#include "runtime/tasks/shared_loop.hpp"
#include "runtime/tasks/sort.hpp"
#include "runtime/tasks/teams.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

// CTest runs the scheduler's tests a second time with OMP_PROC_BIND=true.
TEST(Scheduler, RunsEveryTaskOnceAndRethrows) {
  for (const Runtime runtime : {Runtime::tbb, Runtime::openmp}) {
    std::vector<std::atomic<int>> visits(1001);
    execute({7, runtime}, [&] { run_tasks(visits.size(), [&](std::size_t i) { ++visits[i]; }); });
    EXPECT_EQ(std::count(visits.begin(), visits.end(), 1), 1001);
    const auto fail_once = [](std::size_t i) {
      if (i == 77) throw Error("task 77");
    };
    EXPECT_THROW(execute({3, runtime}, [&] { run_tasks(100, fail_once); }), Error);
  }
}

TEST(Scheduler, AWorkerStartsOnItsOwnShareAndThenHelpsTheOthers) {
  const auto taken_alone = [](std::size_t tasks, std::size_t workers, std::size_t worker) {
    TaskShares shares(tasks, workers);
    std::vector<std::size_t> taken;
    while (const auto task = shares.take(worker)) taken.push_back(*task);
    return taken;
  };
  EXPECT_EQ(taken_alone(7, 3, 1), (std::vector<std::size_t>{2, 3, 4, 5, 6, 0, 1}));
  EXPECT_EQ(taken_alone(2, 8, 5), (std::vector<std::size_t>{1, 0}));
  EXPECT_TRUE(taken_alone(0, 8, 5).empty());
}

/// Each task waits for all the others, so this ends only if that many threads really run.
std::set<std::vector<unsigned>> bindings_of_all_threads(const Execution& execution) {
  std::set<std::vector<unsigned>> bindings;
  std::mutex mutex;
  std::atomic<int> arrived = 0;
  execute(execution, [&] {
    run_tasks(static_cast<std::size_t>(execution.threads), [&](std::size_t) {
      for (++arrived; arrived < execution.threads;) std::this_thread::yield();
      const std::lock_guard lock(mutex);
      bindings.insert(Topology::host().binding());
    });
  });
  return bindings;
}

TEST(Scheduler, PinsThreadsForTheCallOnly) {
  const Topology& host = Topology::host();
  const std::vector<unsigned> before = host.binding();
  std::set<std::vector<unsigned>> one_each;
  for (std::size_t i = 0; i < 3; ++i) one_each.insert({host.cpus()[i % host.cpus().size()]});
  for (const Runtime runtime : {Runtime::tbb, Runtime::openmp}) {
    const std::set<std::vector<unsigned>> unpinned = bindings_of_all_threads({3, runtime});
    EXPECT_EQ(bindings_of_all_threads({3, runtime, true}), one_each);
    EXPECT_EQ(host.binding(), before);
    EXPECT_EQ(bindings_of_all_threads({3, runtime}), unpinned);
  }
}

TEST(Scheduler, TbbThreadsMayUseEveryCpu) {
  std::vector<unsigned> all = Topology::host().cpus();
  std::sort(all.begin(), all.end());
  const int threads = describe_machine().default_threads;
  EXPECT_EQ(resolve_threads({}), threads);
  EXPECT_EQ(bindings_of_all_threads({threads}), std::set<std::vector<unsigned>>{all});
}

TEST(Scheduler, TbbThreadsMayUseEveryCpuWhoeverCalls) {
  std::vector<unsigned> all = Topology::host().cpus();
  std::sort(all.begin(), all.end());
  const int threads = std::max(describe_machine().default_threads, 2);
  if (std::getenv("OMP_PROC_BIND") == nullptr) GTEST_SKIP();  // NOLINT(concurrency-mt-unsafe)
  std::jthread([&] { EXPECT_EQ(bindings_of_all_threads({threads}), std::set<std::vector<unsigned>>{all}); }).join();
}

TEST(Scheduler, WorksInTheChildOfAFork) {
  if (const char* reason = std::getenv("MLOGA_CANNOT_FORK")) GTEST_SKIP() << reason;
  for (const Runtime runtime : {Runtime::tbb, Runtime::openmp}) {
    bindings_of_all_threads({3, runtime});
    const pid_t child = fork();
    if (child == 0) {
      alarm(30);
      _exit(bindings_of_all_threads({3, runtime}).empty() ? 1 : 0);
    }
    int status = -1;
    waitpid(child, &status, 0);
    EXPECT_EQ(status, 0);
  }
}

TEST(Scheduler, StopsAtTheNextTaskWhenAbandoned) {
  for (const int threads : {1, 3}) {
    Monitor monitor;
    std::atomic<int> tasks = 0;
    const auto abandon = [&](std::size_t) { monitor.abandon = ++tasks > 0; };
    EXPECT_THROW(execute({.threads = threads, .monitor = &monitor}, [&] { run_tasks(1000, abandon); }), Cancelled);
    EXPECT_LE(tasks, threads);
  }
}

TEST(Recording, CountsForksButNotLoopsOfOneTask) {
  Recording recording;
  int tasks = 0;
  execute({}, [&] {
    for (const std::size_t count : {5U, 1U, 9U}) run_tasks(count, [&](std::size_t) { ++tasks; });
  });
  EXPECT_EQ(tasks, 15);
  EXPECT_EQ(recording.loops(), 2U);
  // With barriers of a second, the tasks' own times vanish.
  EXPECT_NEAR(recording.project({}, 10, 1).projected_seconds[2], 10 + std::log2(5) + std::log2(9), 0.5);
}

TEST(Recording, ReplayFollowsTheSchedulersRule) {
  EXPECT_EQ(replay(std::vector<float>(130, 1), 64), 3);
  EXPECT_EQ(replay(std::vector<float>{1, 9, 1}, 16), 9);
  // The second worker does its own half, and only then takes the long task from the first.
  EXPECT_EQ(replay(std::vector<float>{3, 4, 1, 1}, 2), 6);
}

TEST(Topology, TakesCoresOnBothSocketsBeforeSecondThreads) {
  const Topology machine("pack:2 numa:1 core:2 pu:2");
  EXPECT_EQ(machine.cpus(), (std::vector<unsigned>{0, 4, 2, 6, 1, 5, 3, 7}));
  EXPECT_EQ(std::tuple(machine.packages(), machine.numa_nodes(), machine.cores()), std::tuple(2, 2, 4));
}

TEST(Topology, InterleavesOverNodesWithCpusUnlessTheUserHasAPolicy) {
  const auto nodes = [](const char* machine) { return Topology(machine).nodes_to_interleave().size(); };
  EXPECT_EQ(nodes("pack:2 [numa] [numa] core:2 pu:1"), 2U);
  EXPECT_EQ(nodes("[numa] pack:2 [numa] core:2 pu:1"), 2U);
  EXPECT_EQ(nodes("pack:1 [numa] [numa] core:2 pu:1"), 0U);
  std::jthread([&] {
    if (syscall(SYS_set_mempolicy, MPOL_LOCAL, nullptr, 0) != 0) return;  // a container may forbid it
    EXPECT_EQ(nodes("pack:2 [numa] core:2 pu:1"), 0U);
  }).join();
}

TEST(Topology, KeepsToTheAffinityMaskAndTheQuota) {
  const Topology machine("pack:2 numa:1 core:2 pu:2", std::vector<unsigned>{4, 5, 7});
  EXPECT_EQ(machine.cpus(), (std::vector<unsigned>{4, 7, 5}));
  EXPECT_EQ(machine.numa_nodes(), 1);
  EXPECT_EQ(machine.default_threads(std::nullopt), 3);
  EXPECT_EQ(machine.default_threads(1.5), 2);
  EXPECT_EQ(machine.default_threads(0.1), 1);
  EXPECT_EQ(machine.default_threads(64), 3);
}

using Limits = WithFiles;

TEST_F(Limits, AreTheTightestOfAGroupAndItsAncestors) {
  for (const char* folder : {"proc/self", "sys/fs/cgroup/outer/inner", "sys/fs/cgroup/cpu"}) {
    std::filesystem::create_directories(name(folder));
  }
  write("proc/self/cgroup", "0::/outer/inner\n");
  write("sys/fs/cgroup/outer/inner/cpu.max", "max 100000\n");
  EXPECT_EQ(cpu_quota(name("")), std::nullopt);
  write("sys/fs/cgroup/outer/cpu.max", "250000 100000\n");
  write("sys/fs/cgroup/outer/memory.max", "1048576\n");
  EXPECT_EQ(cpu_quota(name("")), 2.5);
  EXPECT_EQ(memory_limit(name("")), 1048576U);
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cpu_quota(name("")), 0.5);
}

TEST(Parallel, CountsArcsPastFourBillion) {
  constexpr std::uint64_t degree = 3'000'000'001;
  constexpr std::size_t nodes = 50'000;
  Adjacency graph;
  execute({3}, [&] { graph.offsets = offsets_from_sizes(nodes, [](std::size_t) { return degree; }); });
  EXPECT_EQ(graph.arcs(), degree * nodes);
  EXPECT_EQ(graph.degree(nodes - 1), degree);
  std::size_t covered = 0;
  const Chunks chunks = graph.chunks();
  for (std::size_t i = 0; i < chunks.count(); ++i) {
    EXPECT_EQ(chunks[i].begin, std::exchange(covered, chunks[i].end));
    EXPECT_NEAR(static_cast<double>(chunks[i].size()), static_cast<double>(nodes) / Chunks::most_of_rows, 1);
  }
  EXPECT_EQ(covered, nodes);

  BucketCursors cursors(3, 2, [](std::size_t, std::uint64_t* sizes) { sizes[0] = sizes[1] = degree; });
  EXPECT_EQ(cursors.of_part(2)[1], 5 * degree);
  EXPECT_EQ(cursors.starts().back(), 6 * degree);
}

TEST(Parallel, NoTwoRunningTasksShareScratchSpace) {
  for (const Runtime runtime : {Runtime::tbb, Runtime::openmp}) {
    std::atomic<int> clashes = 0;
    execute({7, runtime}, [&] {
      PerThread<std::atomic_flag> in_use;
      run_tasks(2000, [&](std::size_t) {
        if (in_use.local().test_and_set()) ++clashes;
        std::this_thread::yield();
        in_use.local().clear();
      });
    });
    EXPECT_EQ(clashes, 0);
  }
}

TEST(Array, BlocksOfEverySizeNeverOverlap) {
  std::mt19937 random(1);
  std::vector<Array<std::uint32_t>> arrays(40);
  const MemoryScope scope(0);
  for (std::uint32_t step = 0; step < 600; ++step) {
    Array<std::uint32_t>& array = arrays[random() % arrays.size()];
    ASSERT_EQ(std::adjacent_find(array.begin(), array.end(), std::not_equal_to()), array.end());
    array = filled<std::uint32_t>(random() % (std::size_t{1} << (10 + random() % 13)), step);
  }
}

TEST(Array, BlocksSurviveTheReturnOfTheGapsBetweenThem) {
  constexpr std::size_t size = 200'000;  // under half a huge page, and no multiple of any page
  const MemoryScope scope(0);
  std::vector<Array<std::uint32_t>> arrays(40);
  for (std::uint32_t i = 0; i < arrays.size(); ++i) arrays[i] = filled(size, i);
  for (std::size_t i = 0; i < arrays.size(); i += 2) arrays[i] = Array<std::uint32_t>();
  const auto fits_no_gap = filled<std::uint32_t>(arrays.size() * size, 0);
  for (std::uint32_t i = 0; i < arrays.size(); i += 2) arrays[i] = filled(size, i);
  for (std::uint32_t i = 0; i < arrays.size(); ++i) EXPECT_EQ(std::ranges::count(arrays[i], i), size);
  EXPECT_EQ(std::ranges::count(fits_no_gap, 0U), fits_no_gap.size());
}

#ifndef MLOGA_SANITIZED  // which has no pool
TEST(Array, OnlyNewPagesAreSharedOutForClearing) {
  constexpr std::size_t pages = 100;  // more than the pool keeps between calls
  static std::size_t cleared = 0;
  const MemoryScope scope(0, [](std::size_t count, FunctionRef<void(std::size_t)> task) {
    cleared += count;
    run_tasks(count, task);
  });
  const auto cleared_for_an_array = [] {
    cleared = 0;
    const Array<char> array(pages * huge_page);
    return cleared;
  };
  EXPECT_GE(cleared_for_an_array(), pages - 1);
  EXPECT_EQ(cleared_for_an_array(), 0U);
}
#endif

MLOGA_ON_EVERY_INSTRUCTION_SET(Sorting);

TEST_P(Sorting, OneListAgreesWithTheStandardSort) {
  std::mt19937_64 random(1);
  for (std::size_t size = 0; size < 300; ++size) {
    std::vector<std::uint32_t> ids(size);
    std::vector<std::uint64_t> keys(size);
    for (std::size_t i = 0; i < size; ++i) {
      ids[i] = static_cast<std::uint32_t>(keys[i] = size % 2 == 0 ? random() : random() % 9);
    }
    std::vector sorted_ids = ids;
    std::vector sorted_keys = keys;
    std::sort(sorted_ids.begin(), sorted_ids.end());
    std::sort(sorted_keys.begin(), sorted_keys.end());
    sort_ids(ids);
    sort_keys(keys);
    ASSERT_EQ(ids, sorted_ids);
    ASSERT_EQ(keys, sorted_keys);
  }
}

TEST_P(Sorting, SetsAgreeWithTheStandardSort) {
  std::mt19937 random(1);
  std::vector<std::uint64_t> offsets{7};
  std::vector<std::uint32_t> ids;
  std::vector<std::uint32_t> expected;
  for (std::size_t set = 0; set < 300; ++set) {
    std::set<std::uint32_t> members;
    while (members.size() < set * 37 % 300) members.insert(static_cast<std::uint32_t>(random() % max_nodes));
    expected.insert(expected.end(), members.begin(), members.end());
    ids.insert(ids.end(), members.begin(), members.end());
    std::shuffle(ids.end() - std::ssize(members), ids.end(), random);
    offsets.push_back(offsets.back() + members.size());
  }
  ids.resize(ids.size() + sort_overrun);
  std::vector<std::uint32_t> sorted(expected.size());
  sort_sets(offsets, ids.data(), sorted.data());
  EXPECT_EQ(sorted, expected);
}

TEST_P(Sorting, GroupsAndComparisonsAgreeWithAStableSort) {
  std::mt19937 random(1);
  for (const std::uint32_t groups : {1U, 37U, 90'000U}) {
    std::vector<std::uint32_t> group(40'000);
    std::vector<float> key(group.size());
    for (std::uint32_t& value : group) value = random() % groups;
    for (float& value : key) value = static_cast<float>(random() % 100) - 50.5F;
    const auto less = [&](Node a, Node b) { return std::pair(group[a], key[a]) < std::pair(group[b], key[b]); };
    Array<Node> expected(group.size());
    std::iota(expected.begin(), expected.end(), 0);
    std::stable_sort(expected.begin(), expected.end(), less);
    const Groups found = group_items(group, groups, key);
    EXPECT_EQ(found.items, expected);
    EXPECT_EQ(std::ssize(found[group[0]]), std::count(group.begin(), group.end(), group[0]));
    EXPECT_EQ(sorted_by(group.size(), less), expected);
    EXPECT_EQ(sorted_by(group, groups, less), expected);
  }
}

}  // namespace
}  // namespace mloga::test
