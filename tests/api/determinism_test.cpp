#include <fmt/core.h>

#include "solver/multiscale.hpp"
#include "solver/v_cycle.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

/// Each test compares many threads with one. They are also the workload for ThreadSanitizer.
class Determinism : public WithFiles, public testing::WithParamInterface<Execution> {
 protected:
  static constexpr Execution serial{1, Runtime::openmp};

  static void expect_same_order(const Graph& graph, Options options) {
    options.execution = serial;
    const std::vector<Node> expected = order(graph, options).position;
    options.execution = GetParam();
    EXPECT_EQ(order(graph, options).position, expected);
  }
};

INSTANTIATE_TEST_SUITE_P(, Determinism,
                         testing::Values(Execution{2, Runtime::tbb}, Execution{7, Runtime::tbb},
                                         Execution{64, Runtime::tbb}, Execution{2, Runtime::openmp},
                                         Execution{7, Runtime::openmp}, Execution{64, Runtime::openmp}),
                         [](const auto& run) {
                           return fmt::format("{}_{}", run.param.runtime == Runtime::tbb ? "tbb" : "openmp",
                                              run.param.threads);
                         });

TEST_P(Determinism, OfBothObjectives) {
  // Enough arcs for coarse levels to be thinned. The gap objective runs the distance objective first.
  expect_same_order(random_graph(12'000, 160'000, 1, true), {.objective = Objective::gap, .preset = Preset::fast});
}

TEST_P(Determinism, OfTheSizeObjective) {
  const Graph graph = shuffled(versions(9000, 24));
  expect_same_order(graph, {.objective = Objective::size, .preset = Preset::fast});
  // These lists are such near copies that they start from a sort.
  expect_same_order(shuffled(versions(3000, 200)),
                    {.objective = Objective::size, .preset = Preset::fast, .packing = PackOptions()});
  std::vector<Node> earlier = order(graph, {.method = Method::bfs, .execution = serial}).position;
  for (std::size_t node = 0; node < earlier.size(); node += 20) earlier[node] = new_node;
  expect_same_order(graph, {.objective = Objective::size, .preset = Preset::fast, .update = earlier});
}

TEST_P(Determinism, OfWhatOnlyLargeGraphsDo) {
  // The two limits are lowered to meet it.
  const Graph graph = random_graph(20'000, 150'000, 1);
  Settings settings = settings_for({});
  settings.least_arcs = 0;
  const auto solve = [&](const Execution& execution) {
    Context context;
    Array<Node> position;
    Array<float> rounded;
    execute(execution, [&] {
      position = v_cycle(undirected(graph), settings, HUGE_VAL, Random(1), context);
      rounded = test_vectors(undirected(graph), {.iterations = 6, .most_cached_values = 0}, Random(1)).values;
    });
    return std::pair(position, rounded);
  };
  EXPECT_EQ(solve(GetParam()), solve(serial));
  // A hub makes a crowded group for the sorts, and a heavy segment.
  expect_same_order(star(70'000), {.objective = Objective::size, .preset = Preset::fast});
}

TEST_P(Determinism, InPlaceAndAmpleOrShortMemory) {
  Graph graph = generated(GraphKind::communities, 6000, 50);
  for (const double bytes_per_node : {HUGE_VAL, 100.0}) {
    const auto solve = [&](const Execution& execution) {
      Context context;
      context.set_spare_memory(bytes_per_node * static_cast<double>(graph.nodes()));
      const Options options{.objective = Objective::gap, .preset = Preset::fast};
      Array<Node> position;
      execute(execution, [&] {
        position = multiscale_positions(graph, graph.unshared(), options, settings_for(options), context);
      });
      return position;
    };
    EXPECT_EQ(solve(GetParam()), solve(serial));
  }
}

TEST_P(Determinism, OfThePapersMethod) {
  const PaperParameters paper{.interpolation_order = 2, .node_by_node_reach = 3, .window_size = 4};
  expect_same_order(generated(GraphKind::grid, 4000), {.preset = Preset::paper_fast, .paper = paper});
}

TEST_P(Determinism, OfTheBaselines) {
  const Graph graph = generated(GraphKind::rmat, 9000, 6);
  for (const Method method : {Method::random, Method::gray, Method::double_shingle, Method::rcm, Method::bisection}) {
    expect_same_order(graph, {.method = method});
  }
  expect_same_order(generated(GraphKind::communities, 9000, 2), {.method = Method::llp});
  expect_same_order(random_graph(3000, 30'000, 1), {.method = Method::spectral});
}

TEST_P(Determinism, OfGeneratingReadingAndWriting) {
  const auto files = [&](const Execution& execution) {
    const Graph graph = generate({.nodes = 20'000, .shuffle = true, .execution = execution});
    Outputs outputs;
    // Names this large go through the reader's hash table.
    write_graph(outputs, name("g.txt.zst"), {graph, NodeNames(graph.nodes(), 1'000'000'000'000)},
                {.execution = execution});
    outputs.commit();
    write_graph(outputs, name("g.bv"), read_graph(name("g.txt.zst"), {.execution = execution}),
                {.execution = execution});
    outputs.commit();
    return content_of(name("g.txt.zst")) + content_of(name("g.graph")) + content_of(name("g.offsets"));
  };
  EXPECT_TRUE(files(GetParam()) == files(serial));
}

}  // namespace
}  // namespace mloga::test
