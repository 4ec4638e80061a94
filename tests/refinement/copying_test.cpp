#include "graph/permutation.hpp"
#include "refinement/copying/paths.hpp"
#include "refinement/copying/row_orders.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

TEST(SimilarLists, FindsMostVersionsNextOneInAShuffledHistory) {
  const Array<Node> position = random_permutation(3000, Random(1));
  const Graph graph = versions(3000, 60).renumbered(position);
  const Array<Ties> ties = join_into_paths(3000, similar_lists(graph.storage(), 1, 8, Random(1)));
  const Array<Node> version = inverse(position);
  int found = 0;
  for (Node node = 0; node < 3000; ++node) {
    for (const Tie& tie : ties[node])
      found += tie.partner != no_node && version[tie.partner] == version[node] + 1 ? 1 : 0;
  }
  EXPECT_GT(found, 850);
}

TEST(SimilarLists, ASampleTellsAHistoryFromAGrid) {
  EXPECT_GT(share_saved_nearby(versions(3000, 60).storage()), 0.7);
  EXPECT_LT(share_saved_nearby(generate({.kind = GraphKind::grid, .nodes = 3000}).storage()), 0.01);
}

TEST(SimilarLists, CountsTheEntriesInCommonWithTheListBefore) {
  const Graph graph = Graph::from_edges(5, std::vector<Edge>{{0, 2}, {0, 3}, {1, 4}, {2, 2}, {2, 3}, {2, 4}});
  EXPECT_DOUBLE_EQ(share_of_common_entries(graph.storage(), identity(5)), 1.0 / 4);
  EXPECT_DOUBLE_EQ(share_of_common_entries(graph.storage(), std::vector<Node>{0, 2, 1, 3, 4}), 3.0 / 4);
  EXPECT_EQ(share_of_common_entries(Adjacency(), {}), 0);
}

TEST(Paths, AreThoseOfTakingThePairsOneByOne) {
  constexpr Node lists = 300;
  Array<SimilarPair> pairs;
  const Random random(1);
  for (Node i = 0; i < 1500; ++i) {
    const SimilarPair pair{random.below(2 * i, lists), random.below(2 * i + 1, lists),
                           1e9F * std::pow(0.99F, static_cast<float>(i))};
    if (pair.a != pair.b) pairs.push_back(pair);
  }
  std::vector<std::vector<Node>> expected(lists);
  Array<Node> path_of = identity(lists);
  for (const auto& [a, b, saving] : pairs) {
    if (expected[a].size() == 2 || expected[b].size() == 2 || path_of[a] == path_of[b]) continue;
    expected[a].push_back(b);
    expected[b].push_back(a);
    std::ranges::replace(path_of, Node{path_of[a]}, Node{path_of[b]});
  }
  const Array<Ties> ties = join_into_paths(lists, pairs);
  for (Node list = 0; list < lists; ++list) {
    expected[list].resize(2, no_node);
    ASSERT_EQ((std::vector{ties[list][0].partner, ties[list][1].partner}), expected[list]) << list;
  }
}

TEST(Paths, LeaveEachCopyingListItsNewEntry) {
  const Graph graph = versions(3000, 60);
  Array<SimilarPair> successive;
  for (Node version = 1; version < 1000; ++version) successive.push_back({version - 1, version, 1});
  const Array<Ties> ties = join_into_paths(3000, successive);
  const Adjacency left = uncopied_entries(graph.storage(), ties, Random(1));
  const std::size_t with_one = count_items(
      Chunks(1000), [&](std::size_t list) { return left.degree(list) == 1 && left.row(list)[0] == 1000 + list; });
  EXPECT_NEAR(static_cast<double>(with_one), 917, 30);
}

TEST(Sinks, FollowInOrderOfFirstMention) {
  const Graph graph = Graph::from_edges(6, std::vector<Edge>{{1, 0}, {1, 4}, {3, 4}, {3, 5}, {3, 1}});
  EXPECT_EQ(inverse(sinks_by_first_mention(graph.storage(), std::vector<Node>{5, 4, 3, 2, 1, 0})),
            (Array<Node>{3, 1, 4, 5, 0, 2}));
}

}  // namespace
}  // namespace mloga::test
