#include "metrics/measures.hpp"

#include <cmath>
#include <set>

#include "graph/permutation.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

Score by_definition(const Adjacency& lists, std::span<const Node> position) {
  Score sums{};
  double gaps = 0;
  for (Node node = 0; node < lists.nodes(); ++node) {
    std::set<double> places;
    for (const Node target : lists.row(node)) places.insert(position[target]);
    std::optional<double> last;
    for (const double place : places) {
      if (place == position[node]) {
        ++sums.loops;
      } else {
        sums.beta += std::log2(std::abs(place - position[node]));
      }
      if (last) {
        sums.log_gap += std::log2(place - *last);
        ++gaps;
      }
      last = place;
    }
  }
  sums.beta /= static_cast<double>(lists.arcs() - sums.loops);
  sums.log_gap /= gaps;
  return sums;
}

TEST(Measures, AgreeWithTheirDefinitionsAcrossBatchesAndChunks) {
  std::set<std::pair<Node, Node>> distinct{{17, 17}, {9000, 9000}};
  for (Node i = 0; i < 30'000; ++i) distinct.emplace(i % 5 == 0 ? 17 : i * i % 9001, i * 31 % 9001);
  std::vector<Edge> arcs;
  arcs.reserve(distinct.size());
  for (const auto& [source, target] : distinct) arcs.push_back({source, target});
  for (const Graph& graph : {Graph::from_edges(9001, arcs), star(5000), generated(GraphKind::rmat, 3000)}) {
    const Digraph& lists = graph.storage();
    const Array<Node> position = random_permutation(graph.nodes(), Random(1));
    const Score expected = by_definition(lists, position);
    EXPECT_NEAR(beta(lists, {}, position), expected.beta, 1e-9);
    EXPECT_NEAR(log_gap(lists, position), expected.log_gap, 1e-9);

    const Score found = plain_score(Renumbered(lists, position).whole(), {});
    EXPECT_NEAR(found.beta, expected.beta, 1e-9);
    EXPECT_NEAR(found.log_gap, expected.log_gap, 1e-9);
    EXPECT_EQ(found.loops, expected.loops);
    EXPECT_NEAR(beta(lists, {}, {}), by_definition(lists, identity(graph.nodes())).beta, 1e-9);
  }
}

}  // namespace
}  // namespace mloga::test
