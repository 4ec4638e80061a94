#include <random>

#include "bv/encoder.hpp"
#include "graph/permutation.hpp"
#include "refinement/bits/bit_moves.hpp"
#include "refinement/bits/framed_record.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

constexpr Node first = 100;

/// Nothing lies next to the frame, so no interval crosses its edge.
std::vector<Node> random_list(std::mt19937& random) {
  const std::array<std::uint64_t, 3> tenths{random() % 3 * 4, random() % 10, random() % 3 * 4};
  std::vector<Node> list;
  for (Node node = 0; node < 250; ++node) {
    const std::size_t part = (node >= first ? 1 : 0) + (node >= first + frame_size ? 1 : 0);
    if (node != first - 1 && node != first + frame_size && random() % 10 < tenths[part]) list.push_back(node);
  }
  return list;
}

std::vector<Node> swapped(std::vector<Node> list, Swap swap) {
  for (Node& node : list) node = first + static_cast<Node>(swap.of(static_cast<Spot>(node - first)));
  std::sort(list.begin(), list.end());
  return list;
}

TEST(BitMoves, AFramedRecordChangesAsTheWrittenOneDoes) {
  std::mt19937 random(1);
  const auto below = [&](unsigned bound) { return static_cast<int>(random() % bound); };
  for (int trial = 0; trial < 3000; ++trial) {
    const BvOptions options{.min_interval = below(6), .zeta = 1 + below(7)};
    bv::RecordCoder coder(options);
    const auto written = [&](const std::vector<Node>& list, const std::vector<Node>& model, Spot owner) {
      bv::BitWriter writer;
      coder.write_parts(coder.split(list, model), first + static_cast<Node>(owner), !model.empty(), writer);
      return static_cast<int>(writer.size());
    };
    const std::vector<Node> list = random_list(random);
    const std::vector<Node> model = below(4) > 0 ? random_list(random) : std::vector<Node>();
    const Swap swap{below(frame_size), below(frame_size)};
    const Spot owner = below(4) > 0 ? below(200) - 60 : swap.a;
    const FramedRecord record(coder.split(list, model), list, model, first);
    const CodeLengths lengths(options);
    ASSERT_EQ(record.bits(lengths, swap, swap.of(owner)) - record.bits(lengths, {}, owner),
              written(swapped(list, swap), swapped(model, swap), swap.of(owner)) - written(list, model, owner));
  }
}

std::int64_t stream_bits(const Graph& graph, std::span<const Node> position, const BvOptions& options) {
  const Adjacency lists = renumbered_pattern(graph.storage(), position);
  return static_cast<std::int64_t>(bv::encoded_bits(lists, options, bv::References::searched));
}

TEST(BitMoves, ASweepSavesAboutWhatItPredicts) {
  const Graph graph = generate({.nodes = 1500});
  const std::vector<Node> position = order(graph, {.preset = Preset::fast}).position;
  for (const BvOptions options : {BvOptions{}, BvOptions{0, 3, 0, 2}, BvOptions{20, -1, 2, 3}}) {
    const BitSweep sweep = sweep_bit_moves(CodedLists(graph.storage(), position, options), 0, Random(1));
    const auto fall = static_cast<double>(stream_bits(graph, position, options) -
                                          stream_bits(graph, compose(inverse(sweep.order), position), options));
    EXPECT_GT(fall, 0);
    EXPECT_NEAR(static_cast<double>(sweep.predicted_fall), fall, 0.3 * fall);
  }
}

TEST(BitMoves, ShortenTheStreamOnAnyThreadsAndNeverLoseToTheInitialOrder) {
  const Graph graph = generate({.nodes = 400});
  Options options{.objective = Objective::gap};
  const std::vector<Node> plain = order(graph, options).position;
  options.compression = {.min_interval = 4, .zeta = 3};
  const std::vector<Node> fitted = order(graph, options).position;
  EXPECT_LT(stream_bits(graph, fitted, {}), stream_bits(graph, plain, {}));
  options.execution.threads = 3;
  EXPECT_EQ(order(graph, options).position, fitted);
  options.initial = fitted;
  options.preset = Preset::fast;
  EXPECT_LE(stream_bits(graph, order(graph, options).position, {}), stream_bits(graph, fitted, {}));
}

}  // namespace
}  // namespace mloga::test
