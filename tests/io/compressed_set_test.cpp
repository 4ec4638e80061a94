#include <random>

#include "bv/codes.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

class CompressedSet : public WithFiles {
 protected:
  void compress(OrderFormat format = OrderFormat::pairs) {
    Outputs outputs;
    write_compressed(outputs, name("c"), graph_, shuffle(1), {.order_format = format});
    outputs.commit();
  }

  void replace_order(std::uint64_t seed) {
    Outputs outputs(collect_remarks());
    write_order(outputs, name("c.order"), graph_.names, shuffle(seed));
    outputs.commit();
  }

  /// The error, or whether the graph is right.
  std::string outcome() {
    try {
      return named_arcs(read_compressed(name("c"), {}, {}, collect_remarks())) == arcs_ ? "right" : "wrong";
    } catch (const Error& error) {
      return error.what();
    }
  }

 private:
  std::vector<Node> shuffle(std::uint64_t seed) const {
    return order(graph_.graph, {.method = Method::random, .seed = seed}).position;
  }

  NamedGraph graph_{generated(GraphKind::grid, 100), NodeNames(100, 500)};
  NamedArcs arcs_ = named_arcs(graph_);
};

TEST_F(CompressedSet, NoFlippedBitGivesAnotherGraph) {
  compress();
  std::mt19937 random(1);
  for (const char* file : {"c.graph", "c.order", "c.properties", "c.offsets"}) {
    const std::string whole = content_of(name(file));
    for (int trial = 0; trial < 500; ++trial) {
      std::string bytes = whole;
      char& byte = bytes[random() % bytes.size()];
      byte = static_cast<char>(byte ^ 1 << random() % 8);
      write(file, bytes);
      ASSERT_NE(outcome(), "wrong") << file;
    }
    write(file, whole);
  }
  EXPECT_EQ(outcome(), "right");
}

TEST_F(CompressedSet, OtherLineEndsAndPaddingDoNotMatter) {
  compress();
  std::string order;
  for (const char c : content_of(name("c.order"))) order += c == '\n' ? "\r\n" : std::string(1, c);
  write("c.order", order);
  write("c.graph", content_of(name("c.graph")) + std::string(3, '\0'));
  EXPECT_EQ(outcome(), "right");
}

TEST_F(CompressedSet, KnowsItsOrdersFormatAndKeepsIdsThatItCannotHold) {
  compress(OrderFormat::inverse);
  EXPECT_EQ(outcome(), "right");
  EXPECT_EQ(remarks(), "");
  compress(OrderFormat::webgraph64);
  EXPECT_EQ(read_compressed(name("c"), {}, {}, collect_remarks()).graph.storage().targets,
            generated(GraphKind::grid, 100).storage().targets);
  EXPECT_EQ(outcome(), "right");
}

TEST_F(CompressedSet, AReplacedOrderIsKeptAndTheNewOneRefused) {
  compress();
  replace_order(1);
  EXPECT_EQ(files_in_folder(), 4U);
  replace_order(2);
  EXPECT_TRUE(mentions(remarks(), "c.order.kept"));
  replace_order(3);
  EXPECT_EQ(files_in_folder(), 5U);
  EXPECT_TRUE(mentions(outcome(), "not the order that the graph was written with"));
  std::filesystem::rename(name("c.order.kept"), name("c.order"));
  EXPECT_EQ(outcome(), "right");
}

TEST_F(CompressedSet, ASetWithoutChecksumsIsGuardedToo) {
  compress();
  const std::string properties = content_of(name("c.properties"));
  write("c.properties", properties.substr(0, properties.find("mloga.")));
  EXPECT_EQ(outcome(), "right");
  replace_order(2);
  EXPECT_TRUE(mentions(outcome(), "c.order.kept"));
}

TEST_F(CompressedSet, BlocksMeansTheCountTooInFilesFromRust) {
  bv::BitWriter stream;
  for (const std::uint64_t number : {2U, 0U, 0U, 0U}) stream.gamma(number);  // 0 -> {0, 1}, as residuals
  stream.gamma(1);
  stream.unary(1);
  stream.bits(0b0100'0100, 8);  // in delta: one block, of one entry
  write("r.graph", stream.take_bytes(true));
  write("r.properties",
        "nodes=2\narcs=3\nminintervallength=0\ncompressionflags=BLOCKS_DELTA|RESIDUALS_GAMMA\nendianness=big\n");
  EXPECT_EQ(named_arcs(read_graph(name("r"))), (NamedArcs{{{"0", "0"}, 1}, {{"0", "1"}, 1}, {{"1", "0"}, 1}}));
}

}  // namespace
}  // namespace mloga::test
