#include "support.hpp"
#include "runtime/base/random.hpp"

#include <hwy/highway.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <random>
#include <sstream>

namespace mloga::test {

namespace fs = std::filesystem;

Graph undirected_graph(std::size_t nodes, const std::vector<Edge>& edges) {
  return Graph::from_edges(nodes, edges, Direction::undirected, {}, {1});
}

Graph random_graph(std::size_t nodes, std::size_t edges, std::uint64_t seed, bool weighted) {
  std::mt19937_64 random(seed);
  std::vector<Edge> list;
  std::vector<double> weights;
  for (std::size_t i = 0; i < edges; ++i) {
    list.push_back({static_cast<Node>(random() % nodes), static_cast<Node>(random() % nodes)});
    if (weighted) weights.push_back(static_cast<double>(1 + random() % 9));
  }
  return Graph::from_edges(nodes, list, Direction::directed, weights, {1});
}

Graph shuffled(const Graph& graph, std::uint64_t seed) {
  std::vector<Node> position(graph.nodes());
  std::iota(position.begin(), position.end(), 0);
  std::shuffle(position.begin(), position.end(), std::mt19937_64(seed));
  return graph.renumbered(position, {1});
}

Graph path(Node nodes) {
  std::vector<Edge> edges;
  for (Node node = 1; node < nodes; ++node) edges.push_back({node - 1, node});
  return undirected_graph(nodes, edges);
}

Graph star(Node leaves) {
  std::vector<Edge> edges;
  for (Node leaf = 1; leaf <= leaves; ++leaf) edges.push_back({0, leaf});
  return undirected_graph(leaves + 1, edges);
}

Graph clique(Node nodes) {
  std::vector<Edge> edges;
  for (Node a = 0; a < nodes; ++a) {
    for (Node b = 0; b < a; ++b) edges.push_back({a, b});
  }
  return undirected_graph(nodes, edges);
}

Graph generated(GraphKind kind, std::uint64_t nodes, double degree) {
  return generate({.kind = kind, .nodes = nodes, .degree = degree, .shuffle = true, .execution = {1}});
}

Graph versions(Node nodes, Node length, std::uint64_t seed) {
  std::vector<Node> list(length);
  std::iota(list.begin(), list.end(), nodes - length);
  std::vector<Edge> arcs;
  for (Node version = 0; version < nodes / 3; ++version) {
    list[Random(seed).below(version, length)] = nodes / 3 + version;
    for (const Node entry : list) arcs.push_back({version, entry});
  }
  return Graph::from_edges(nodes, arcs, Direction::directed, {}, {1});
}

Level random_level(std::size_t nodes, std::size_t edges, std::uint64_t seed) {
  std::mt19937_64 random(~seed);
  std::vector<double> volumes(nodes);
  for (double& volume : volumes) volume = static_cast<double>(2 + random() % 4);
  return undirected(random_graph(nodes, edges, seed, true).storage(), volumes);
}

double plain_cost(const Level& level, std::span<const Node> order, bool linear) {
  std::vector<double> centre(order.size());
  double end = 0;
  for (const Node node : order) {
    centre[node] = end + level.radii[node];
    end += 2.0 * level.radii[node];
  }
  double cost = 0;
  for (Node node = 0; node < level.nodes(); ++node) {
    for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
      const double length = centre[level.targets[arc]] - centre[node];
      if (length > 0) cost += level.weights[arc] * (linear ? length : std::log2(length));
    }
  }
  return cost;
}

bool is_permutation(std::span<const Node> values, std::size_t size) {
  std::vector<Node> sorted(values.begin(), values.end());
  std::sort(sorted.begin(), sorted.end());
  std::vector<Node> expected(size);
  std::iota(expected.begin(), expected.end(), 0);
  return sorted == expected;
}

NamedArcs named_arcs(const NamedGraph& graph) {
  NamedArcs arcs;
  const Digraph& storage = graph.graph.storage();
  for (Node node = 0; node < storage.nodes(); ++node) {
    for (ArcIndex arc = storage.offsets[node]; arc < storage.offsets[node + 1]; ++arc) {
      arcs[{graph.names[node], graph.names[storage.targets[arc]]}] = storage.weight(arc);
    }
  }
  return arcs;
}

WithFiles::WithFiles() {
  std::string pattern = fs::temp_directory_path() / "mloga-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
  folder_ = pattern;
}

WithFiles::~WithFiles() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string WithFiles::write(const std::string& file, std::string_view content) const {
  std::ofstream(name(file), std::ios::binary) << content;
  return name(file);
}

Notify WithFiles::collect_remarks() {
  remarks_.clear();
  return [this](const std::string& remark) { remarks_ += remark + "\n"; };
}

NamedGraph WithFiles::read(std::string_view content, ReadOptions options, const std::string& file) {
  options.notify = collect_remarks();
  return read_graph(write(file, content), options);
}

std::string WithFiles::refusal(std::string_view content, const ReadOptions& options, const std::string& file) {
  try {
    read(content, options, file);
    return "";
  } catch (const Error& error) {
    return std::string(error.what()).substr(folder_.string().size() + 1);
  }
}

std::size_t WithFiles::files_in_folder() const {
  return static_cast<std::size_t>(std::distance(fs::directory_iterator(folder_), fs::directory_iterator()));
}

std::string content_of(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

testing::AssertionResult mentions(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << '"' << text << "\" lacks \"" << part << '"';
}

std::string WithReferenceData::shared(const std::string& file) {
  const char* folder = std::getenv("MLOGA_SHARED");
  return fs::path(folder != nullptr ? folder : MLOGA_SOURCE_DIR "/../shared") / file;
}

void WithReferenceData::SetUp() {
  if (fs::exists(shared("expected.tsv"))) return;
  const char* ci = std::getenv("CI");
  ASSERT_FALSE(ci != nullptr && std::string(ci) == "true") << "the reference data are missing from " << shared("");
  GTEST_SKIP() << "no reference data in " << shared("") << "; set MLOGA_SHARED";
}

OnInstructionSet::OnInstructionSet() { hwy::SetSupportedTargetsForTest(GetParam()); }
OnInstructionSet::~OnInstructionSet() { hwy::SetSupportedTargetsForTest(0); }

std::vector<std::int64_t> OnInstructionSet::all() { return hwy::SupportedAndGeneratedTargets(); }

std::string OnInstructionSet::name_of(const testing::TestParamInfo<std::int64_t>& info) {
  return hwy::TargetName(info.param);
}

}  // namespace mloga::test
