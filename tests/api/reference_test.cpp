#include <cmath>
#include <fstream>

#include "runtime/base/random.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

using Reference = WithReferenceData;

TEST_F(Reference, EveryFileScoresAsExpected) {
  std::ifstream table(shared("expected.tsv"));
  std::string file;
  std::getline(table, file);
  int rows = 0;
  for (Score expected; table >> file >> expected.nodes >> expected.arcs >> expected.loops >> expected.beta; ++rows) {
    const Score found = score(read_graph(shared(file)).graph);
    EXPECT_EQ(std::tuple(found.nodes, found.arcs, found.loops),
              std::tuple(expected.nodes, expected.arcs, expected.loops))
        << file;
    EXPECT_NEAR(found.beta, expected.beta, 1e-4) << file;
  }
  EXPECT_TRUE(table.eof());
  EXPECT_GT(rows, 0);
}

TEST_F(Reference, BvFilesMatchJavaWebGraphsByteForByte) {
  const NamedGraph graph = read_graph(shared("formats/wb-cs.stanford.graph"));
  for (const char* set : {"default", "wide", "codes"}) {
    EXPECT_EQ(named_arcs(read_graph(shared("formats/bv-golden/") + set)), named_arcs(graph)) << set;
  }
  for (const auto& [set, options] : {std::pair("default", BvOptions{}), std::pair("wide", BvOptions{16, -1, 2, 3})}) {
    Outputs outputs;
    write_graph(outputs, name("g.bv"), graph, {.bv = options});
    outputs.commit();
    for (const std::string suffix : {".graph", ".offsets"}) {
      EXPECT_TRUE(content_of(name("g" + suffix)) == content_of(shared("formats/bv-golden/") + (set + suffix)))
          << set << suffix;
    }
  }
}

TEST_F(Reference, PaperPresetIsNearThePublishedBetasAndTheDefaultBeatsThem) {
  struct Row {
    const char* graph;
    double published;
  };
  double log_ratio = 0;
  for (const Row& row : {Row{"as-caida20071105", 6.32}, Row{"email-Enron", 7.06}, Row{"oregon1_010407", 6.18},
                         Row{"p2p-Gnutella06", 7.13}, Row{"wiki-Vote", 7.41}}) {
    const Graph graph = read_graph(shared("graphs/") + row.graph + ".txt.gz").graph;
    log_ratio += std::log(score(graph, order(graph, {.preset = Preset::paper}).position).beta / row.published);
    EXPECT_LE(score(graph, order(graph).position).beta, row.published) << row.graph;
  }
  EXPECT_LT(std::exp(log_ratio / 5), 1.05);
}

TEST_F(Reference, FilesOfARealGraphStayAsSmallAsTheyAre) {
  const NamedGraph graph = read_graph(shared("graphs/wiki-Vote.txt.gz"));
  const auto arcs = static_cast<double>(graph.graph.arcs());
  EXPECT_LT(compressed_bits_per_link(graph.graph, order(graph.graph, {.objective = Objective::size}).position), 5.6);
  for (const auto& [random_access, most_bits] : {std::pair(false, 5.15), std::pair(true, 5.6)}) {
    const PackOptions options{.keep_ids = false, .random_access = random_access};
    const Result result = order(graph.graph, {.objective = Objective::size, .packing = options});
    Outputs outputs;
    EXPECT_LT(
        8 * static_cast<double>(write_archive(outputs, name("g.mlg"), graph, result.position, options).bytes) / arcs,
        most_bits);
  }
}

#ifndef MLOGA_SANITIZED  // too long
TEST_F(Reference, MendsTheGapsOfACrawlWhoseGreatestHubIsNew) {
  const Graph graph = read_graph(shared("graphs/cnr-2000.txt.gz")).graph;
  const Array<Node> in_degree = in_degrees(graph.storage());
  const auto hub = static_cast<Node>(std::ranges::max_element(in_degree) - in_degree.begin());
  const auto is_new = [&](std::size_t node) { return node == hub || Random(1).unit(node) < 0.05F; };
  const auto is_old_arc = [&](std::size_t source, Node target) { return !is_new(source) && !is_new(target); };
  const Graph earlier(Digraph{arcs_that(graph.storage(), is_old_arc), {}});
  Options options{.objective = Objective::gap};
  const double fresh = score(graph, order(graph, options).position).log_gap;
  options.update = order(earlier, options).position;
  for (Node node = 0; node < graph.nodes(); ++node) {
    if (is_new(node)) options.update[node] = new_node;
  }
  EXPECT_LT(score(graph, order(graph, options).position).log_gap, 1.03 * fresh);
}
#endif

}  // namespace
}  // namespace mloga::test
