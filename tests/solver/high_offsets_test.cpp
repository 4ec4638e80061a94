// Arcs that are numbered past 2^32, without the memory for that many.
#include <sys/mman.h>

#include "graph/permutation.hpp"
#include "runtime/tasks/sort.hpp"
#include "solver/settings.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

/// A copy of a level whose arcs are numbered from just under 2^32. The addresses before them fault.
class HighOffsets : public testing::Test {
 protected:
  static constexpr ArcIndex first_arc = (ArcIndex{1} << 32) - (1 << 14);

  void SetUp() override {
    ASSERT_GT(first_arc + low.arcs(), ArcIndex{1} << 32);
    void* const space = mmap(nullptr, bytes(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    ASSERT_NE(space, MAP_FAILED);
    targets = static_cast<Node*>(space);
    ASSERT_EQ(mprotect(targets + first_arc, low.arcs() * sizeof(Node), PROT_READ | PROT_WRITE), 0);
    std::ranges::copy(low.targets, targets + first_arc);
    high.offsets = tabulate<ArcIndex>(low.offsets.size(), [&](std::size_t i) { return first_arc + low.offsets[i]; });
    static_cast<std::span<const Node>&>(high.targets) = {targets, high.arcs()};
  }
  void TearDown() override { munmap(targets, bytes()); }
  std::size_t bytes() const { return (first_arc + low.arcs()) * sizeof(Node); }

  const Level low = undirected(shuffled(generated(GraphKind::communities, 4000)));
  Level high = low;
  Node* targets = nullptr;
  Context context;
};

TEST_F(HighOffsets, CoarsenAlike) {
  const CoarseningOptions options = settings_for({}).coarsening(low, 0, settings_for({}).arc_budget());
  const Coarsening expected = coarsen(low, options, Random(1), context);
  const Coarsening found = coarsen(high, options, Random(1), context);
  EXPECT_EQ(found.aggregate, expected.aggregate);
  EXPECT_TRUE(std::ranges::equal(found.coarse.targets, expected.coarse.targets));
}

TEST_F(HighOffsets, RefineAlike) {
  const auto refined = [&](const Level& level) {
    Layout layout = lay_out(level, identity(level.nodes()));
    Refiner(level, context).refine(layout, settings_for({}).refinement(0), Random(1));
    return std::pair(layout_cost(level, layout), layout.order);
  };
  EXPECT_EQ(refined(high), refined(low));
}

TEST_F(HighOffsets, RenumberAlike) {
  Array<Node> order = identity(low.nodes());
  std::ranges::reverse(order);
  EXPECT_TRUE(std::ranges::equal(reordered(high, order).targets, reordered(low, order).targets));
}

TEST(HighCounts, AreSummedAndSharedOutExactly) {
  constexpr std::uint64_t size = 3'000'000'000;
  const Array<ArcIndex> offsets = offsets_from_sizes(300, [](std::size_t) { return size; });
  EXPECT_EQ(offsets.back(), 300 * size);
  const Chunks chunks(offsets);
  ASSERT_EQ(chunks.count(), 300U);
  EXPECT_EQ(chunks[299].begin, 299U);
  BucketCursors cursors(3, 2, [](std::size_t, std::uint64_t* sizes) { sizes[0] = sizes[1] = size; });
  EXPECT_EQ(cursors.of_part(2)[1], 5 * size);
}

}  // namespace
}  // namespace mloga::test
