// A program that uses what commit c0ebb6c added to the public headers. Never edit it to pass.
#include <gtest/gtest.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <mloga/mloga.hpp>

namespace {

using namespace mloga;

TEST(SecondRelease, ArchivesAndCompressedSets) {
  const auto folder = std::filesystem::temp_directory_path() / ("mloga-second-" + std::to_string(getpid()));
  std::filesystem::create_directories(folder);
  const std::string base = folder / "g";
  const Notify notify = [](const std::string&) {};
  Outputs outputs(notify);
  outputs.write(base + ".csv", "w,to,from\n2.5,1,0\n4,2,1\n");
  outputs.commit();
  const NamedGraph read = read_graph(base + ".csv", {GraphFormat::edge_list,
                                                     Direction::undirected,
                                                     true,
                                                     false,
                                                     "",
                                                     Execution{},
                                                     notify,
                                                     {"from", "to", "w"},
                                                     "",
                                                     4});
  const NamedGraph graph{read.graph, read.names, read.weighted, read.direction, read.matrix_rows, read.columns_dropped};
  EXPECT_EQ(std::tuple(graph.graph.nodes(), graph.graph.arcs(), graph.weighted), std::tuple(4U, 4U, true));

  const CompressOptions settings{OrderFormat::inverse, 5, 2, 3, 2, Execution{}, notify};
  EXPECT_EQ(settings.bv().zeta, 2);
  const Result result = order(graph.graph, {.objective = Objective::gap, .compression = settings});
  write_compressed(outputs, base, graph, result.position, settings);
  const Packed packed = write_archive(outputs, base + ".mlg", graph, result.position, {false, Execution{}, notify});
  write_graph(outputs, base + ".txt", graph, {GraphFormat::edge_list, {}, {}, notify, true, result.position});
  outputs.commit();
  EXPECT_EQ(compressed_files(base).back(), base + ".order");
  EXPECT_EQ(read_compressed(base, OrderFormat::inverse, Execution{}, notify).graph.targets(1).size(), 2U);
  EXPECT_EQ(std::tuple(packed.bytes, packed.reordered), std::tuple(std::filesystem::file_size(base + ".mlg"), true));
  EXPECT_EQ(read_graph(base + ".mlg", {GraphFormat::archive}).graph.weights().size(), 4U);
  EXPECT_EQ(read_graph(base + ".txt").graph.arcs(), 4U);
  std::filesystem::remove_all(folder);
}

TEST(SecondRelease, NamesAndErrors) {
  EXPECT_EQ(NodeNames::from_labels(std::vector<std::string>{"b", "10", "9"}, Execution{}).find("b"), 2U);
  try {
    read_graph("/no/such/file");
    ADD_FAILURE();
  } catch (const SystemError& error) {
    EXPECT_EQ(error.code(), ENOENT);
  }
}

TEST(SecondRelease, MonitorsAndProjections) {
  const Graph graph = generate({.nodes = 3000});
  Monitor monitor;
  const Options options{.objective = Objective::locality, .execution = {1, Runtime::tbb, false, &monitor}};
  const Projection whole = project([&] { order(graph, options); }, Execution{});
  EXPECT_EQ(std::string(monitor.stage), "ordering");
  EXPECT_LE(monitor.done, monitor.total);
  EXPECT_TRUE(whole.name.empty() && whole.seconds > 0 && whole.projected_seconds[2] > 0);
  EXPECT_EQ(Projection::cores, (std::array{2, 16, 64}));
  const Scaling scaling = order(graph, {.measure_scaling = true}).scaling.value_or(Scaling{});
  EXPECT_TRUE(scaling.solve.seconds > 0 && !scaling.phases.empty() && scaling.barrier_seconds > 0);
  monitor.abandon = true;
  EXPECT_THROW(order(graph, options), Cancelled);
}

}  // namespace
