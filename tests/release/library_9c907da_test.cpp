// A program that uses every public function, type and field of commit 9c907da. Never edit it to pass.
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <mloga/eigen.hpp>
#include <mloga/mloga.hpp>

namespace {

using namespace mloga;
namespace fs = std::filesystem;

template <class T>
std::vector<T> listed(std::span<const T> values) {
  return {values.begin(), values.end()};
}

Graph scrambled_path() {
  return Graph::from_edges(5, std::vector<Edge>{{.source = 0, .target = 3}, {3, 1}, {1, 4}, {4, 2}},
                           Direction::undirected);
}

TEST(Release, Graphs) {
  static_assert(max_nodes == 1'000'000'000 && max_arcs == std::uint64_t{1} << 40 && max_threads == 4096);
  const Execution execution{.threads = 2, .runtime = Runtime::openmp, .pin = false};
  const Graph graph = Graph::from_csr(std::vector<ArcIndex>{0, 2, 2, 3}, std::vector<Node>{2, 1, 0},
                                      std::vector{5.0, 6.0, 7.0}, execution)
                          .with_volumes({1, 2, 3})
                          .renumbered(std::vector<Node>{1, 0, 2}, Execution{1, Runtime::tbb, true});
  EXPECT_EQ(graph.nodes() + graph.arcs() + Graph().nodes(), 6U);
  EXPECT_EQ(listed(graph.offsets()), (std::vector<ArcIndex>{0, 0, 2, 3}));
  EXPECT_EQ(listed(graph.targets()), (std::vector<Node>{0, 2, 1}));
  EXPECT_EQ(listed(graph.targets(2)), std::vector<Node>{1});
  EXPECT_EQ(listed(graph.weights()), (std::vector{6.0, 5.0, 7.0}));
  EXPECT_EQ(listed(graph.volumes()), (std::vector{2.0, 1.0, 3.0}));
  EXPECT_THROW(Graph::from_edges(1, std::vector<Edge>{{0, 1}}, Direction::directed, {}, execution),
               std::invalid_argument);

  EXPECT_EQ(
      generate({.kind = GraphKind::grid, .nodes = 9, .degree = 1, .seed = 2, .shuffle = true, .execution = {}}).arcs(),
      24U);
  for (const GraphKind kind : {GraphKind::rmat, GraphKind::communities}) {
    EXPECT_EQ(generate(GenerateOptions{kind, 64, 4, 1, false, execution}).nodes(), 64U);
  }
  const Machine machine = describe_machine();
  EXPECT_GE(std::min({machine.packages, machine.numa_nodes, machine.cores, machine.default_threads}), 1);
  EXPECT_GE(machine.hardware_threads, machine.cores);
  EXPECT_NE(machine.instruction_set, "");
}

TEST(Release, Scores) {
  const BvOptions bv{.window = 7, .max_references = 3, .min_interval = 4, .zeta = 3};
  const std::vector<Edge> arcs{{0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 7}, {2, 1}, {2, 3}, {2, 4}, {2, 7}, {2, 8}, {3, 0}};
  const Score found = score(Graph::from_edges(9, arcs), {}, bv, Execution{});
  EXPECT_EQ(std::tuple(found.nodes, found.arcs, found.loops), std::tuple(9U, 11U, 0U));
  EXPECT_NEAR(found.beta, std::log2(2 * 3 * 4 * 7 * 2 * 5 * 6 * 3) / 11, 1e-12);
  EXPECT_NEAR(found.log_gap, std::log2(3 * 2 * 3) / 8, 1e-12);
  EXPECT_NEAR(found.bv_bits_per_link, 58.0 / 11, 1e-12);
}

TEST(Release, Orders) {
  const Graph graph = scrambled_path();
  for (const Preset preset :
       {Preset::fast, Preset::standard, Preset::best, Preset::paper, Preset::paper_fast, Preset::paper_slow}) {
    EXPECT_EQ(score(graph, order(graph, Options{Method::multiscale, Objective::distance, preset, 3}).position).beta, 0);
  }
  for (const Method method :
       {Method::natural, Method::random, Method::lex, Method::gray, Method::shingle, Method::double_shingle,
        Method::llp, Method::spectral, Method::minla, Method::bfs, Method::rcm, Method::bisection}) {
    EXPECT_EQ(score(graph, order(graph, {.method = method}).position).arcs, 8U);
  }
  Eigen::SparseMatrix<double> matrix(3, 3);
  matrix.insert(0, 2) = -1;
  for (const Entries entries : {Entries::pattern, Entries::magnitudes}) {
    const auto permutation = order(matrix, {}, entries);
    EXPECT_EQ(std::abs(permutation.indices()[0] - permutation.indices()[2]), 1);
  }
  EXPECT_THROW(order(graph, {.cancel = [] { return true; }}), Cancelled);
}

TEST(Release, OptionsAndResults) {
  const Graph graph = generate({.nodes = 3000, .shuffle = true});
  std::vector<Progress> steps;
  const Result result = order(graph, {.method = Method::multiscale,
                                      .objective = Objective::gap,
                                      .preset = Preset::fast,
                                      .seed = 2,
                                      .time_limit = 0,
                                      .initial = order(graph, {.method = Method::bfs}).position,
                                      .paper = PaperParameters{3, 4, 0.5, 0.25, 0.75, 2, true, 5, 1, 2, 6, 8},
                                      .execution = {},
                                      .measure_scaling = true,
                                      .progress = [&](const Progress& step) { steps.push_back(step); },
                                      .cancel = [] { return false; }});
  EXPECT_LT(score(graph, result.position).log_gap, score(graph).log_gap);
  EXPECT_EQ(std::tuple(result.threads, result.interrupted, result.converged), std::tuple(1, false, true));
  const Progress& first = steps.at(0);
  EXPECT_EQ(std::tuple(first.stage, first.step, first.nodes, first.arcs),
            std::tuple("coarsening", 0, 3000U, graph.arcs()));
  EXPECT_LE(first.seconds, result.seconds);
  const PhaseTime& phase = result.phases.at(0);
  EXPECT_TRUE(!phase.name.empty() && phase.seconds <= result.seconds);
  const LevelSize& finest = result.levels.at(0);
  EXPECT_EQ(std::tuple(finest.nodes, finest.arcs), std::tuple(3000U, graph.arcs()));
  const PaperParameters& p = result.paper;
  EXPECT_EQ(std::tuple(p.test_vectors, p.jor_iterations, p.jor_omega, p.coupling_threshold, p.weight_threshold,
                       p.interpolation_order, p.grow_on_coarse_levels, p.coarsest_nodes, p.compatible_sweeps,
                       p.gauss_seidel_sweeps, p.node_by_node_reach, p.window_size),
            std::tuple(3, 4, 0.5, 0.25, 0.75, 2, true, 5, 1, 2, 6, 8));
  const Scaling scaling = result.scaling.value_or(Scaling{});
  EXPECT_TRUE(scaling.barriers > 0 && scaling.serial_share > 0 && scaling.serial_share < 1);
  EXPECT_TRUE(scaling.bound_16_cores >= 1 && scaling.bound_16_cores <= scaling.bound_64_cores);
}

TEST(Release, Files) {
  const fs::path folder = fs::temp_directory_path() / ("mloga-release-" + std::to_string(getpid()));
  fs::create_directories(folder);
  const auto name = [&](const char* file) { return (folder / file).string(); };
  std::string said;
  const Notify notify = [&](const std::string& remark) { said += remark; };
  const NamedGraph path{.graph = scrambled_path(), .names = NodeNames(5, 1), .weighted = false};
  Outputs outputs;
  for (const GraphFormat format :
       {GraphFormat::edge_list, GraphFormat::matrix_market, GraphFormat::metis, GraphFormat::bv}) {
    const WriteOptions options{.format = format, .bv = BvOptions{2, 1, 0, 2}, .execution = {}, .notify = notify};
    EXPECT_EQ(output_format(name("g"), options), format);
    EXPECT_EQ(graph_files(name("g"), options).size(), format == GraphFormat::bv ? 3U : 1U);
    write_graph(outputs, name("g"), path, options);
    outputs.commit();
    EXPECT_EQ(listed(read_graph(name("g"), {format}).graph.targets()), listed(path.graph.targets()));
  }
  EXPECT_NE(said.find("ids are not kept"), std::string::npos);

  outputs.open(name("d"));
  outputs.write(name("d"), "p sp 2 1\na 2 1 7\n");
  outputs.write(name("v"), "2 3\n");
  outputs.commit();
  const NamedGraph read = read_graph(name("d"), {.format = GraphFormat::dimacs,
                                                 .direction = Direction::undirected,
                                                 .header_row = false,
                                                 .weighted = true,
                                                 .volumes = name("v"),
                                                 .execution = {},
                                                 .notify = notify});
  EXPECT_EQ(listed(read.graph.weights()), (std::vector{7.0, 7.0}));
  EXPECT_EQ(listed(read.graph.volumes()), (std::vector{1.0, 3.0}));
  EXPECT_EQ(std::tuple(read.names.size(), read.names[1], read.names.find("1"), read.names.consecutive_from()),
            std::tuple(2U, "2", 0U, 1U));

  const std::vector<Node> position{4, 2, 0, 1, 3};
  for (const OrderFormat format : {OrderFormat::positions, OrderFormat::inverse, OrderFormat::webgraph32,
                                   OrderFormat::webgraph64, OrderFormat::pairs}) {
    write_order(outputs, name("o"), path.names, position, format, Execution{});
    outputs.commit();
    EXPECT_EQ(read_order(name("o"), path.names, format), position);
  }
  EXPECT_EQ(read_order(name("o"), read_order_names(name("o"))), position);
  outputs.protect(name("o"));
  EXPECT_THROW(outputs.open(name("o")), Error);
  fs::remove_all(folder);
}

}  // namespace
