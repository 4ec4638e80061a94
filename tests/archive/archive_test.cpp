#include "io/archive/archive.hpp"

#include "archive/order.hpp"
#include "graph/permutation.hpp"
#include "io/archive/container.hpp"
#include "io/bytes/fault.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

class Archives : public WithFiles {
 protected:
  std::string packed(const NamedGraph& graph, std::span<const Node> position = {}, const PackOptions& options = {}) {
    Outputs outputs;
    write_archive(outputs, name("g.mlg"), graph, position, options);
    outputs.commit();
    return content_of(name("g.mlg"));
  }

  NamedGraph again(const NamedGraph& graph) { return read(packed(graph, order(graph.graph).position)); }
};

TEST_F(Archives, GiveBackRandomGraphs) {
  for (std::uint64_t seed = 1; seed < 40; ++seed) {
    const std::size_t nodes = 1 + seed * seed;
    const NamedGraph graph{random_graph(nodes, seed * 90, seed, seed % 2 == 0), NodeNames(nodes, seed), seed % 2 == 0};
    const NamedGraph back = read(packed(graph));
    EXPECT_EQ(back.graph.nodes(), nodes);
    EXPECT_EQ(named_arcs(back), named_arcs(graph)) << seed;
  }
  EXPECT_THROW(packed({Graph(), NodeNames()}), std::invalid_argument);
}

TEST_F(Archives, KeepIdsAndExactWeights) {
  for (const char* text :
       {"007 7 0.1\n7 \"a b\" 1e-300\né é 0\n", "0 18446744073709551615 5e-324\n5 0 1.7976931348623157e308\n",
        "3 9 0.30000000000000004\n9 3 123456789012345678\n"}) {
    const NamedGraph graph = read(text, {.header_row = false, .weighted = true});
    EXPECT_EQ(named_arcs(again(graph)), named_arcs(graph)) << text;
  }
}

TEST_F(Archives, KeepAMatrixsShapeAndItsEmptyRows) {
  const NamedGraph back = again(read("%%MatrixMarket matrix coordinate pattern general\n3 5 2\n1 2\n3 5\n"));
  EXPECT_EQ(back.matrix_rows, 3);
  EXPECT_EQ(back.graph.nodes(), 8);
  EXPECT_EQ(named_arcs(back), (NamedArcs{{{"1", "5"}, 1}, {{"3", "8"}, 1}}));
}

TEST_F(Archives, HaveTheSameBytesOnAnyThreads) {
  const NamedGraph graph{generated(GraphKind::grid, 300'000), NodeNames(generated(GraphKind::grid, 300'000).nodes())};
  const std::string bytes = packed(graph, {}, {.execution = {1}});
  EXPECT_GT(archive::parsed(bytes).lists.blocks.size(), 1);
  EXPECT_EQ(packed(graph, {}, {.execution = {5, Runtime::openmp}}), bytes);
}

TEST_F(Archives, CodeAVersionHistoryAsNearCopies) {
  const NamedGraph graph{versions(3000, 200), NodeNames(3000)};
  const std::string bytes = packed(graph);
  EXPECT_TRUE(archive::parsed(bytes).form.near_copies);
  EXPECT_LT(bytes.size(), 3 * 1000);  // each of the 1,000 versions drops one of 200 entries, and adds the next node
  EXPECT_EQ(named_arcs(read(bytes)), named_arcs(graph));
}

TEST(ArchiveEstimate, HoldsWhereListsAreNearCopies) {
  const Graph graph = versions(18'000, 500);
  const Estimate estimate = archive::estimated_bytes(graph.storage());
  const auto bytes = static_cast<double>(archive::serialised_bytes(archive::encode_arcs(graph.storage()).lists));
  EXPECT_NEAR(estimate.value, bytes, estimate.error);
  EXPECT_LT(estimate.error, 0.5 * bytes);
}

TEST_F(Archives, UseTheGivenOrderOnlyIfItPays) {
  const NamedGraph graph{shuffled(generated(GraphKind::communities, 3000, 30)), NodeNames(3000)};
  const std::size_t as_given = packed(graph).size();
  EXPECT_EQ(packed(graph, random_permutation(3000, Random(3))).size(), as_given);
  const std::string ordered = packed(graph, order(graph.graph, {.preset = Preset::fast}).position);
  EXPECT_LT(ordered.size(), as_given * 9 / 10);
  EXPECT_EQ(named_arcs(read(ordered)), named_arcs(graph));
}

TEST_F(Archives, RefuseEveryFlippedBitAndEveryCut) {
  const std::string bytes = packed(read("a b 1.5\nb c 2\nc a 1.5\nd d 4\n", {.weighted = true}));
  for (std::size_t bit = 0; bit < 8 * bytes.size(); ++bit) {
    std::string damaged = bytes;
    damaged[bit / 8] = static_cast<char>(damaged[bit / 8] ^ 1 << bit % 8);
    EXPECT_NE(refusal(damaged), "") << bit;
  }
  for (std::size_t size = 1; size < bytes.size(); ++size) EXPECT_NE(refusal(bytes.substr(0, size)), "") << size;
  EXPECT_TRUE(mentions(refusal(bytes + bytes), "damaged"));
}

TEST_F(Archives, RefuseALaterVersion) {
  std::string bytes = packed(read("1 2\n"));
  bytes[8] = 4;
  EXPECT_TRUE(mentions(refusal(bytes), "format version 4"));
}

TEST_F(Archives, DoNotTrustTheirCounts) {
  const std::string bytes = packed(read("1 2\n2 3\n"));
  archive::Contents contents = archive::parsed(bytes);
  const auto refusal_of_contents = [&] {
    const Array<char> changed = archive::serialised(contents);
    return refusal({changed.data(), changed.size()});
  };
  contents.arcs = 10'000'000;
  EXPECT_TRUE(mentions(refusal_of_contents(), "not as many arcs"));
  contents.nodes = contents.lists.blocks[0].items.end = 10'000'000;
  EXPECT_TRUE(mentions(refusal_of_contents(), "damaged"));
}

TEST(ArchiveOrder, ComesBackFromSeveralBlocks) {
  const Array<Node> order = random_permutation(1'200'000, Random(1));
  const archive::Section section = archive::encode_order(order, archive::Layout::blocks);
  EXPECT_GT(section.size(), 1);
  EXPECT_TRUE(std::ranges::equal(archive::decode_order(section, 1'200'000, archive::Layout::blocks), order));
}

}  // namespace
}  // namespace mloga::test
