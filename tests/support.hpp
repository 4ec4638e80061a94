// Graphs, files and plain reference computations for the tests.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "levels/level.hpp"
#include "mloga/mloga.hpp"

namespace mloga::test {

Graph undirected_graph(std::size_t nodes, const std::vector<Edge>& edges);
/// With loops and repeats. Weights, where asked for, are 1 to 9.
Graph random_graph(std::size_t nodes, std::size_t edges, std::uint64_t seed, bool weighted = false);
Graph shuffled(const Graph& graph, std::uint64_t seed = 1);
Graph path(Node nodes);
Graph star(Node leaves);
Graph clique(Node nodes);
Graph generated(GraphKind kind, std::uint64_t nodes, double degree = 10);

/// Like a version history: the first third of the nodes have lists of `length`, each with one entry other than the
/// last.
Graph versions(Node nodes, Node length, std::uint64_t seed = 1);

/// A random level with uneven weights and volumes.
Level random_level(std::size_t nodes, std::size_t edges, std::uint64_t seed);

/// The cost of an order by its definition, in doubles.
double plain_cost(const Level& level, std::span<const Node> order, bool linear = false);
bool is_permutation(std::span<const Node> values, std::size_t size);

/// The weight of each arc, by the names of its ends.
using NamedArcs = std::map<std::pair<std::string, std::string>, double>;
NamedArcs named_arcs(const NamedGraph& graph);

/// A fixture with a folder of its own.
class WithFiles : public testing::Test {
 public:
  WithFiles();
  ~WithFiles() override;

 protected:
  std::string name(const std::string& file) const { return folder_ / file; }
  std::string write(const std::string& file, std::string_view content) const;
  /// Reads `content` as a graph, and collects the remarks.
  NamedGraph read(std::string_view content, ReadOptions options = {}, const std::string& file = "g.txt");
  /// The message that reading fails with, without the folder; empty if it does not fail.
  std::string refusal(std::string_view content, const ReadOptions& options = {}, const std::string& file = "g.txt");
  const std::string& remarks() const { return remarks_; }
  Notify collect_remarks();
  std::size_t files_in_folder() const;

 private:
  std::filesystem::path folder_;
  std::string remarks_;
};

std::string content_of(const std::string& path);
testing::AssertionResult mentions(const std::string& text, const std::string& part);

/// A fixture for tests of the reference data. It skips if they are absent, or fails if CI=true.
class WithReferenceData : public WithFiles {
 protected:
  void SetUp() override;
  static std::string shared(const std::string& file);
};

/// A fixture that makes the kernels use one of the machine's instruction sets.
class OnInstructionSet : public testing::TestWithParam<std::int64_t> {
 public:
  OnInstructionSet();
  ~OnInstructionSet() override;

  static std::vector<std::int64_t> all();
  static std::string name_of(const testing::TestParamInfo<std::int64_t>& info);
};

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name
#define MLOGA_ON_EVERY_INSTRUCTION_SET(Suite) \
  using Suite = OnInstructionSet;             \
  INSTANTIATE_TEST_SUITE_P(, Suite, testing::ValuesIn(OnInstructionSet::all()), OnInstructionSet::name_of)
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace mloga::test
