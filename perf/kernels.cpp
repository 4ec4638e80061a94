// Graph kernels on one thread, under the input's order and under several of ours.
#include <Eigen/SparseCore>
#include <memory>

#include "benchmarks.hpp"
#include "graph/renumbered.hpp"
#include "graph/transpose.hpp"

namespace mloga::perf {
namespace {

/// In-lists, since PageRank pulls.
struct Ordered {
  Ordered(const Graph& graph, const Options& options)
      : position(order(graph, options).position), lists(transposed(Renumbered(graph.storage(), position).whole())) {}

  std::vector<Node> position;
  Adjacency lists;
};

void page_rank(benchmark::State& state, const Ordered& graph) {
  const std::vector<double> share(graph.lists.nodes(), 1);
  std::vector<double> next(share.size());
  while (state.KeepRunning()) {
    for (std::size_t node = 0; node < next.size(); ++node) {
      double sum = 0;
      for (const Node source : graph.lists.row(node)) sum += share[source];
      next[node] = sum;
    }
    benchmark::DoNotOptimize(next.data());
  }
}

/// From the same nodes under every order, until all are reached.
void breadth_first(benchmark::State& state, const Ordered& graph) {
  std::vector<int> depth;
  std::vector<Node> queue;
  while (state.KeepRunning()) {
    depth.assign(graph.lists.nodes(), -1);
    for (const Node root : graph.position) {
      if (depth[root] >= 0) continue;
      depth[root] = 0;
      queue.assign(1, root);
      for (std::size_t head = 0; head < queue.size(); ++head) {
        for (const Node next : graph.lists.row(queue[head])) {
          if (depth[next] >= 0) continue;
          depth[next] = depth[queue[head]] + 1;
          queue.push_back(next);
        }
      }
    }
    benchmark::DoNotOptimize(depth.data());
  }
}

void eigen_product(benchmark::State& state, const Ordered& graph) {
  const std::vector<int> offsets(graph.lists.offsets.begin(), graph.lists.offsets.end());
  const std::vector<int> columns(graph.lists.targets.begin(), graph.lists.targets.end());
  const std::vector<double> values(columns.size(), 1);
  const Eigen::Index size = graph.lists.nodes();
  const Eigen::Map<const Eigen::SparseMatrix<double, Eigen::RowMajor>> matrix(
      size, size, offsets.back(), offsets.data(), columns.data(), values.data());
  const Eigen::VectorXd x = Eigen::VectorXd::Ones(size);
  Eigen::VectorXd y(size);
  while (state.KeepRunning()) {
    y.noalias() = matrix * x;
    benchmark::DoNotOptimize(y.data());
  }
}

}  // namespace

void add_kernel_benchmarks(const Graph& graph) {
  const std::vector<std::pair<std::string, Options>> orders{
      {"input", {.method = Method::natural}},
      {"rcm", {.method = Method::rcm}},
      {"rcm_locality", {.method = Method::rcm, .objective = Objective::locality}},
      {"distance", {.preset = Preset::fast}},
      {"locality", {.objective = Objective::locality, .preset = Preset::fast}}};
  for (const auto& [name, options] : orders) {
    const auto ordered = std::make_shared<std::optional<Ordered>>();
    for (const auto& [kernel_name, kernel] :
         {std::pair("kernel/page_rank/", &page_rank), std::pair("kernel/breadth_first/", &breadth_first),
          std::pair("kernel/eigen_product/", &eigen_product)}) {
      const auto run = [graph, ordered, options = options, kernel = kernel](benchmark::State& state) {
        kernel(state, *ordered ? **ordered : ordered->emplace(graph, options));
        state.counters["arcs"] = {static_cast<double>(graph.arcs()), benchmark::Counter::kIsIterationInvariantRate};
      };
      benchmark::RegisterBenchmark((kernel_name + name).c_str(), run)->Unit(benchmark::kMillisecond);
    }
  }
}

}  // namespace mloga::perf
