// Each phase on the finest level, with the inputs that a solve would give it.
#include <memory>

#include "benchmarks.hpp"
#include "bv/encoder.hpp"
#include "graph/permutation.hpp"
#include "refinement/copying/paths.hpp"
#include "refinement/distance/far_moves.hpp"
#include "refinement/distance/relaxation.hpp"
#include "refinement/distance/windows.hpp"
#include "refinement/gap/chain_graph.hpp"
#include "refinement/gap/gap_moves.hpp"
#include "refinement/line/runs.hpp"
#include "solver/exact.hpp"
#include "solver/v_cycle.hpp"

namespace mloga::perf {
namespace {

constexpr Random draws(1);

/// Coarsening sees the graph as it came, and refinement sees it stored in a good order.
struct Inputs {
  explicit Inputs(const Graph& source) : graph(source) {
    ranked.renumber(inverse(position));
    lists.emplace(ranked, true);
    coupling = couplings(level, vectors);
    is_seed = select_seeds(level, coupling, future_volume, {}, draws);
    interpolation = interpolate(level, is_seed, vectors, future_volume, 1);
    coarse_layout = lay_out(triple_product(level, interpolation), identity(interpolation.aggregates));
  }

  Graph graph;
  Level level = undirected(graph.storage());
  JorOptions jor = settings_for({}).coarsening(level, 0, {}).jor;
  TestVectors vectors = test_vectors(level, jor, draws);
  Array<float> future_volume = future_volumes(level);
  Array<float> coupling;
  Array<std::uint8_t> is_seed;
  Interpolation interpolation;
  Layout coarse_layout;

  std::vector<Node> position = order(graph, {.preset = Preset::fast}).position;
  Level ordered = reordered(level, inverse(position));
  Layout layout = lay_out(ordered, identity(ordered.nodes()));
  Colouring colouring{ordered};
  RankedLists ranked{graph.storage()};
  std::optional<GapLists> lists;
};

}  // namespace

void add_phase_benchmarks(const Graph& graph) {
  const auto inputs = std::make_shared<const Inputs>(graph);
  const auto phase = [&](const char* name, const auto& step) {
    add_benchmark(name, graph, [inputs, step](const Execution&) { benchmark::DoNotOptimize(step(*inputs)); });
  };
  const auto refinement = [&](const char* name, const auto& step) {
    phase(name, [step](const Inputs& in) {
      Layout layout = copy_of(in.layout);
      step(in.ordered, in.colouring, layout);
      return layout;
    });
  };

  phase("symmetrise", [](const Inputs& in) { return undirected(in.graph); });
  phase("test_vectors", [](const Inputs& in) { return test_vectors(in.level, in.jor, draws); });
  phase("couplings", [](const Inputs& in) { return couplings(in.level, in.vectors); });
  phase("seeds",
        [](const Inputs& in) { return select_seeds(in.level, in.coupling, future_volumes(in.level), {}, draws); });
  phase("interpolation",
        [](const Inputs& in) { return interpolate(in.level, in.is_seed, in.vectors, in.future_volume, 1); });
  phase("triple_product", [](const Inputs& in) { return triple_product(in.level, in.interpolation); });
  phase("initialisation", [](const Inputs& in) {
    return initialise(in.level, in.interpolation.aggregate, in.is_seed, in.coarse_layout.place, Placement::own_seed,
                      Metric::logarithmic);
  });
  phase("relabelling", [](const Inputs& in) { return reordered(in.level, inverse(in.position)); });
  phase("colouring", [](const Inputs& in) { return colour_nodes(in.ordered); });
  phase("legalisation", [](const Inputs& in) { return lay_out(in.ordered, copy_of(in.layout.order)); });
  phase("cost", [](const Inputs& in) { return layout_cost(in.ordered, in.layout); });
  refinement("relaxation", [](const Level& level, const Colouring& colouring, Layout& layout) {
    relax(level, colouring, {}, Metric::logarithmic, layout);
  });
  refinement("far_moves", [](const Level& level, const Colouring& colouring, Layout& layout) {
    sweep_far_moves(level, colouring, layout, {}, draws);
  });
  refinement("node_by_node",
             [](const Level& level, const Colouring&, Layout& layout) { node_by_node(level, layout, {}, draws); });
  refinement("windows",
             [](const Level& level, const Colouring&, Layout& layout) { minimise_windows(level, layout, 8, draws); });
  phase("block_moves", [](const Inputs& in) {
    const Runs runs = cut_into_runs(in.ordered, in.layout, draws);
    return expand_runs(in.ordered, in.layout, runs, {identity(runs.count()), filled<std::uint8_t>(runs.count(), 0)});
  });
  phase("gap_moves", [](const Inputs& in) { return choose_gap_moves(in.lists.value(), {}, draws); });
  phase("chain_graph", [](const Inputs& in) { return chain_graph(in.lists.value(), 0, Random(1)); });
  phase("similar_lists", [](const Inputs& in) {
    return join_into_paths(in.ranked.nodes(), similar_lists(in.ranked.members(), 3, 1, draws));
  });
  phase("bv_size", [](const Inputs& in) { return bv::encoded_bits(in.ranked.members(), {}); });

  const Graph coarsest = generate({.nodes = 9, .degree = 12});
  add_benchmark("exact_solve", coarsest, [level = undirected(coarsest.storage())](const Execution&) {
    benchmark::DoNotOptimize(solve_exactly(level, Metric::logarithmic));
  });
}

}  // namespace mloga::perf
