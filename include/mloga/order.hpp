// Ordering a graph.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mloga/compress.hpp"
#include "mloga/execution.hpp"
#include "mloga/graph.hpp"

namespace mloga {

enum class Objective {
  distance,  ///< beta: the weighted mean of log2 of the arcs' lengths
  gap,       ///< the mean of log2 of the gaps within out-lists, which goes far to make files small
  locality,  ///< fast PageRank and searches: the distance order, or any other method's, sorted by in-degree in short
             ///< windows
  size,      ///< the bytes of the file that Options::compression or Options::packing describes; by default a BV graph
};

enum class Preset { fast, standard, best, paper, paper_fast, paper_slow };

/// The multiscale solver, and the orderings that it competes with.
enum class Method {
  multiscale,
  natural,
  random,
  lex,
  gray,
  shingle,
  double_shingle,
  llp,
  spectral,
  minla,
  bfs,
  rcm,
  bisection,
};

/// The parameters of Safro and Temkin's paper. Each one that is set overrides the preset's value.
struct PaperParameters {
  std::optional<int> test_vectors;            ///< R, 1 to 64
  std::optional<int> jor_iterations;          ///< k
  std::optional<double> jor_omega;            ///< in (0, 1]
  std::optional<double> coupling_threshold;   ///< Theta 1, in (0, 1]
  std::optional<double> weight_threshold;     ///< Theta 2, in (0, 1]
  std::optional<int> interpolation_order;     ///< seeds that a fine node may be shared between, 1 to 8
  std::optional<bool> grow_on_coarse_levels;  ///< raises the order and the node-by-node reach as levels shrink
  std::optional<int> coarsest_nodes;          ///< size that is solved exactly, 2 to 10
  std::optional<int> compatible_sweeps;
  std::optional<int> gauss_seidel_sweeps;
  std::optional<int> node_by_node_reach;  ///< k, 0 (off) to 64
  std::optional<int> window_size;         ///< q, 0 (off) to 64
};

struct Progress {
  std::string_view stage;  ///< "coarsening", "refining", or a step of docs/method.md
  int step = 0;            ///< the level (0 is the input), or the round of steps
  std::uint64_t nodes = 0;
  std::uint64_t arcs = 0;
  double seconds = 0;  ///< since the solve began
};

struct Options {
  Method method = Method::multiscale;
  Objective objective = Objective::distance;
  Preset preset = Preset::standard;
  std::uint64_t seed = 1;
  /// If positive, keeps improving for this many seconds. The one setting under which runs may differ.
  double time_limit = 0;
  /// Positions to improve on, instead of starting afresh.
  std::vector<Node> initial = {};
  PaperParameters paper = {};
  Execution execution = {};
  /// Runs on one thread and fills in Result::scaling.
  bool measure_scaling = false;
  /// Both callbacks are called between steps, one at a time.
  std::function<void(const Progress&)> progress = {};
  /// Return true to stop. order() gives the best order so far, or throws Cancelled if it has none yet.
  std::function<bool()> cancel = {};
  /// What write_compressed() or write_archive() will be given; set at most one. The gap objective then means size.
  std::optional<CompressOptions> compression = {};
  std::optional<PackOptions> packing = {};
  /// The positions that the nodes had in an earlier version of the graph, with gaps where nodes are gone, and
  /// `new_node` for those that have come. They are mended, in a part of the time that a solve takes.
  std::vector<Node> update = {};
};

struct PhaseTime {
  std::string name;
  double seconds = 0;
};

struct LevelSize {
  std::uint64_t nodes = 0;
  std::uint64_t arcs = 0;
};

/// What a one-thread run says about speed-up.
struct Scaling {
  double serial_share = 0;  ///< of the time, spent outside parallel loops
  std::uint64_t barriers = 0;
  Projection solve = {};
  std::vector<Projection> phases = {};
  double barrier_seconds = 0;  ///< for two threads; it is taken to grow with the log2 of their number
};

struct Result {
  /// Node u goes to position[u].
  std::vector<Node> position;
  double seconds = 0;
  int threads = 0;
  /// The cancellation callback cut the improvement short.
  bool interrupted = false;
  /// False if the spectral method ran out of iterations.
  bool converged = true;
  std::vector<PhaseTime> phases;
  /// The first V-cycle's hierarchy, finest first.
  std::vector<LevelSize> levels;
  /// The values that the multiscale solver ran with.
  PaperParameters paper;
  std::optional<Scaling> scaling;
  /// The ceiling that the solver kept to, in bytes, and a sentence on each thing that it gave up for that.
  std::uint64_t memory = 0;
  std::vector<std::string> economies = {};
};

/// Orders the graph. For distance, gap and size, the multiscale result is never worse than the input order or
/// Options::initial; for size, nor than Method::lex. The same graph, options and seed give the same order on any number
/// of threads and on either runtime.
Result order(const Graph& graph, const Options& options = {});

/// The same in less memory, if no copy shares the graph. Nothing may read it meanwhile. It comes back as it was, but
/// spans into it are no longer valid. If the solve throws, the graph is left empty.
Result order_in_place(Graph& graph, const Options& options = {});

}  // namespace mloga
