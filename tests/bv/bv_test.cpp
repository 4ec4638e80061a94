#include <random>

#include "bv/choices.hpp"
#include "bv/decoder.hpp"
#include "bv/encoder.hpp"
#include "bv/random_access.hpp"
#include "bv/record_coder.hpp"
#include "bv/tuning.hpp"
#include "graph/permutation.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

struct Encoded {
  std::string graph;
  std::string offsets;
};

Encoded encode(const Graph& graph, const BvOptions& options, bv::References references = bv::References::greedy) {
  Encoded encoded;
  const std::uint64_t bits = bv::encode(
      graph.storage(), options, references, [&](std::string_view bytes) { encoded.graph += bytes; },
      [&](std::string_view bytes) { encoded.offsets += bytes; });
  EXPECT_EQ(bits, bv::encoded_bits(graph.storage(), options, references));
  EXPECT_EQ(references == bv::References::searched ? (bits + 63) / 64 * 8 : (bits + 7) / 8, encoded.graph.size());
  return encoded;
}

TEST(Bv, WritesWhatJavaWebGraphDoesForASmallGraph) {
  const std::vector<Edge> arcs{{0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 7}, {2, 1}, {2, 3}, {2, 4}, {2, 7}, {2, 8}, {3, 0}};
  const Encoded encoded = encode(Graph::from_edges(9, arcs), {});
  EXPECT_EQ(encoded.graph, "\x35\x3a\x79\x8b\x5a\x55\xf7\xc0");
  EXPECT_EQ(encoded.offsets, "\x85\x50\x60\x52\x49\x20");
}

TEST(Bv, CodesComeBackPastThirtyTwoBits) {
  bv::BitWriter writer;
  bv::BitCounter counter;
  const std::vector<std::uint64_t> values{0, 1, 6, 7, 20, 4'294'967'295, 8'589'934'597};
  for (const std::uint64_t value : values) {
    writer.gamma(value);
    counter.gamma(value);
    for (unsigned k = 1; k <= 7; ++k) {
      writer.zeta(value, k);
      counter.zeta(value, k);
    }
  }
  EXPECT_EQ(writer.size(), counter.size());
  const std::string bytes = writer.take_bytes(true);
  bv::BitReader reader(bytes);
  for (const std::uint64_t value : values) {
    EXPECT_EQ(reader.gamma(), value);
    for (unsigned k = 1; k <= 7; ++k) EXPECT_EQ(reader.read(bv::Code::zeta, k), value);
  }
}

TEST(Bv, ReadsTheCodesThatItDoesNotWrite) {
  EXPECT_EQ(bv::BitReader("\x2a\x80").read(bv::Code::delta, 3), 20U);  // 00101 0101
  EXPECT_EQ(bv::BitReader("\x2c").read(bv::Code::nibble, 3), 20U);     // octal 2, and 4 with the stop bit
  EXPECT_EQ(bv::BitReader("\x38").read(bv::Code::golomb, 3), 8U);      // 001 11
}

TEST(Bv, DecodesWhatItEncodesUnderAnySettings) {
  for (const Graph& graph : {generate({.nodes = 2000, .degree = 40}), clique(20), random_graph(50, 60, 1)}) {
    for (const BvOptions& options : {BvOptions{}, {0, 3, 0, 1}, {1, 0, 1, 7}, {1000, -1, 2, 2}}) {
      const Adjacency lists = bv::decode(encode(graph, options).graph, {graph.nodes(), graph.arcs(), options});
      EXPECT_EQ(lists.offsets, graph.storage().offsets);
      EXPECT_EQ(lists.targets, graph.storage().targets);
    }
  }
}

TEST(Bv, RefusesAStreamThatDisagreesWithItsHeader) {
  const Graph graph = random_graph(100, 900, 1);
  const std::string stream = encode(graph, {}).graph;
  EXPECT_THROW(bv::decode(stream.substr(0, stream.size() - 1), {100, graph.arcs(), {}}), bv::Corrupt);
  EXPECT_THROW(bv::decode(stream, {100, graph.arcs() + 1, {}}), bv::Corrupt);
  EXPECT_THROW(bv::decode(stream, {100, graph.arcs() - 1, {}}), bv::Corrupt);
  EXPECT_THROW(bv::decode(stream, {100, max_arcs, {}}), bv::Corrupt);
  EXPECT_THROW(bv::decode(stream, {99, graph.arcs(), {}}), bv::Corrupt);
}

/// Lists that resemble their neighbours, so that chains of copies matter.
Graph similar_lists(Node nodes) {
  std::mt19937 random(1);
  std::vector<Edge> arcs;
  std::array<Node, 12> pattern{};
  for (Node node = 0; node < nodes; ++node) {
    pattern[random() % pattern.size()] = static_cast<Node>(random() % nodes);
    for (const Node target : pattern) arcs.push_back({node, random() % 4 > 0 ? target : (target + 1) % nodes});
  }
  return Graph::from_edges(nodes, arcs);
}

MLOGA_ON_EVERY_INSTRUCTION_SET(BvChoices);

TEST_P(BvChoices, HaveTheSizesThatAreWritten) {
  const Graph dense = random_graph(60, 2500, 1);
  for (const Graph& graph :
       {similar_lists(300), dense, random_graph(300, 400, 1), random_graph(1500, 9000, 1), clique(20), star(40)}) {
    for (const BvOptions options : {BvOptions{}, {0, 3, 0, 1}, {3, 3, 1, 7}, {9, 3, 2, 2}, {7, 3, 9, 5}}) {
      const Range range{graph.nodes() % 7, graph.nodes()};
      std::vector<bv::Bits> written;
      for (std::size_t node = range.begin; node < range.end; ++node) {
        for (std::size_t reference = 0; reference <= static_cast<std::size_t>(options.window); ++reference) {
          bv::BitWriter writer;
          if (reference <= node) bv::RecordCoder(options).write(graph.storage(), node, reference, writer);
          written.push_back(reference <= node ? writer.size() : bv::ruled_out);
        }
      }

      std::vector<bv::Bits> sizes(written.size());
      bv::size_choices(graph.storage(), options, range, sizes.data());
      EXPECT_EQ(sizes, written);
    }
  }
}

TEST(Bv, ChunksChooseTheReferencesOfOneGreedyPass) {
  // Among a star's equal lists, a chunk that starts out of step stays so.
  for (const Graph& graph : {similar_lists(4000), star(9000), generated(GraphKind::rmat, 3000)}) {
    for (const BvOptions options : {BvOptions{}, BvOptions{9, -1}, BvOptions{2, 5}, BvOptions{3, 0}, BvOptions{0}}) {
      std::vector<std::uint16_t> expected;
      std::vector<int> depth;
      std::uint64_t bits = 0;
      bv::RecordCoder coder(options);
      for (std::size_t node = 0; node < graph.nodes(); ++node) {
        const auto size = [&](std::size_t back) { return coder.size(graph.storage(), node, back); };
        std::size_t best = 0;
        for (std::size_t back = 1; back <= std::min(node, static_cast<std::size_t>(options.window)); ++back) {
          if (depth[node - back] != options.max_references && size(back) < size(best)) best = back;
        }
        depth.push_back(best == 0 ? 0 : depth[node - best] + 1);
        expected.push_back(static_cast<std::uint16_t>(best));
        bits += size(best);
      }

      std::vector<std::uint16_t> chosen;
      const auto keep = [&](const RowBatch&, Range, auto references) {
        chosen.assign(references.begin(), references.end());
      };
      execute({3},
              [&] { EXPECT_EQ(bv::choose_references(graph.storage(), options, bv::References::greedy, keep), bits); });
      EXPECT_EQ(chosen, expected);
    }
  }
}

TEST(Bv, SearchedReferencesAreSmallerAndKeepToTheChainLimit) {
  const Graph graph = similar_lists(7000);
  for (const BvOptions options : {BvOptions{}, BvOptions{15, 7}, BvOptions{2, 1}}) {
    const Encoded searched = encode(graph, options, bv::References::searched);
    EXPECT_LT(searched.graph.size(), encode(graph, options).graph.size());
    EXPECT_EQ(bv::decode(searched.graph, {graph.nodes(), graph.arcs(), options}).targets, graph.storage().targets);
    std::vector<int> depth;
    bv::choose_references(graph.storage(), options, bv::References::searched,
                          [&](const RowBatch&, Range nodes, auto references) {
                            for (const auto back : references.first(nodes.size()))
                              depth.push_back(back == 0 ? 0 : depth[depth.size() - back] + 1);
                          });
    EXPECT_EQ(*std::max_element(depth.begin(), depth.end()), options.max_references);
  }
}

TEST(Bv, SearchedReferencesComeCloseToTheBestPossible) {
  const Graph graph = similar_lists(500);
  const BvOptions options{.window = 5, .max_references = 3};
  // The fewest bits for each choice of the last five depths, which are the digits of the index in base 4.
  std::vector<bv::Bits> fewest(1024, bv::ruled_out);
  fewest.back() = 0;
  Array<Node> storage;
  const RowBatch rows = Renumbered(graph.storage()).fetch({0, graph.nodes()}, storage);
  for (std::size_t node = 0; node < graph.nodes(); ++node) {
    std::vector<bv::Bits> next(fewest.size(), bv::ruled_out);
    for (std::size_t back = 0; back <= std::min<std::size_t>(5, node); ++back) {
      const bv::Bits bits = bv::RecordCoder(options).size(rows, node, back);
      for (std::size_t depths = 0; depths < fewest.size(); ++depths) {
        const std::size_t depth = back == 0 ? 0 : (depths >> 2 * (back - 1)) % 4 + 1;
        bv::Bits& entry = next[(4 * depths + depth) % next.size()];
        if (depth < 4) entry = std::min(entry, fewest[depths] + bits);
      }
    }
    fewest = next;
  }
  const bv::Bits best = std::ranges::min(fewest);
  const bv::Bits searched = bv::encoded_bits(graph.storage(), options, bv::References::searched);
  ASSERT_GE(searched, best);
  EXPECT_LT(10 * (searched - best), bv::encoded_bits(graph.storage(), options) - best);
}

TEST(Bv, TuningFindsTheBestCodeAndLeavesWhatIsPinned) {
  for (const Graph& graph : {generated(GraphKind::grid, 900), random_graph(30'000, 40'000, 1)}) {
    const BvOptions tuned = bv::tuned(graph.storage(), {.min_interval = 9});
    EXPECT_EQ(tuned.min_interval, 9);
    for (int zeta = 1; zeta <= 7; ++zeta) {
      EXPECT_LE(bv::encoded_bits(graph.storage(), tuned), bv::encoded_bits(graph.storage(), {7, 3, 9, zeta}));
    }
    EXPECT_EQ(bv::tuned(graph.storage(), {.zeta = 7}).zeta, 7);
  }
}

TEST(Bv, DecodesInParallelFromRightOffsetsAndDespiteWrongOnes) {
  const Graph graph = similar_lists(30'000);
  for (const BvOptions options : {BvOptions{}, BvOptions{.max_references = -1}}) {
    Encoded encoded = encode(graph, options);
    for (const bool damaged : {false, true}) {
      if (damaged) encoded.offsets[1000] ^= 1;
      execute({3}, [&] {
        const Adjacency lists = bv::decode(encoded.graph, {graph.nodes(), graph.arcs(), options}, encoded.offsets);
        EXPECT_EQ(lists.offsets, graph.storage().offsets);
        EXPECT_EQ(lists.targets, graph.storage().targets);
      });
    }
  }
}

TEST(Bv, ListsRenumberedBatchByBatchGiveTheStreamOfTheRenumberedGraph) {
  const Graph graph = generated(GraphKind::communities, 3000, 4);
  const Array<Node> position = random_permutation(graph.nodes(), Random(1));
  const BvOptions wide{.window = 1000};  // which makes the batches short
  EXPECT_EQ(bv::encoded_bits({graph.storage(), position}, wide),
            bv::encoded_bits(graph.renumbered(position).storage(), wide));
}

TEST(Bv, ASampleBoundsTheSize) {
  const Graph graph = generate({.nodes = 100'000});
  const Estimate estimate = bv::estimated_bits(graph.storage(), {});
  const auto bits =
      static_cast<double>(bv::encoded_bits(graph.storage(), bv::tuned(graph.storage(), {}), bv::References::searched));
  EXPECT_NEAR(estimate.value, bits, estimate.error);
  EXPECT_LT(estimate.error, 0.15 * bits);
}

TEST(EliasFano, GivesBackValuesFarPastFourBillion) {
  for (const std::uint64_t most_step : {1ULL, 3ULL, 1000ULL, 1ULL << 40}) {
    std::vector<std::uint64_t> values{0};
    while (values.size() < 1000) values.push_back(values.back() + Random(1).bits(values.size()) % most_step);
    EliasFano sequence(values.size(), values.back());
    for (const std::uint64_t value : values) sequence.push_back(value);
    for (std::size_t i = 0; i < values.size(); ++i) ASSERT_EQ(sequence[i], values[i]);
  }
}

TEST(RandomAccess, GivesEachListWithRightWrongOrNoOffsets) {
  const Graph graph = generate({.nodes = 500});
  for (const BvOptions options : {BvOptions{}, BvOptions{0, 3, 0, 2}, BvOptions{20, -1, 2, 3}}) {
    const Encoded encoded = encode(graph, options);
    std::string wrong = encoded.offsets;
    wrong[100] ^= 4;
    for (const std::string& offsets : {encoded.offsets, wrong, std::string()}) {
      const bv::RandomAccess lists(encoded.graph, {graph.nodes(), graph.arcs(), options}, offsets);
      std::vector<Node> list;
      for (Node node = 500; node-- > 0;) {
        lists.decode(node, list);
        ASSERT_TRUE(std::ranges::equal(list, graph.targets(node)));
        ASSERT_EQ(lists.degree(node), list.size());
      }
    }
    EXPECT_THROW(
        bv::RandomAccess(encoded.graph.substr(0, 900), {graph.nodes(), graph.arcs(), options}, encoded.offsets),
        bv::Corrupt);
  }
}

}  // namespace
}  // namespace mloga::test
