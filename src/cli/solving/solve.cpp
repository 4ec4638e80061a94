#include "cli/solving/solve.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <chrono>

#include "cli/solving/report.hpp"

namespace mloga::cli {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

template <class Step>
double seconds_for(const Step& step) {
  const Clock::time_point start = Clock::now();
  step();
  return seconds_since(start);
}

/// A pipe that closes early loses only its own output. Returns the error, to be thrown once the rest are safe.
template <class Step>
std::exception_ptr unless_pipe_closes(const Step& step) {
  try {
    step();
  } catch (const SystemError& error) {
    if (error.code() != EPIPE) throw;
    return std::current_exception();
  }
  return nullptr;
}

void add_paper_parameters(Command& command, PaperParameters& paper) {
  constexpr int many = 10'000;
  const auto fraction = [&](const std::string& name, std::optional<double>& value, const std::string& help) {
    command.option(name, "X", help, [&value](const std::string& text) {
      value = parse_positive(text);
      if (*value < 1e-6 || *value > 1) throw std::invalid_argument("'" + text + "' is not from 0.000001 to 1");
    });
  };
  command.group("The paper's parameters, which override the preset (in brackets, --preset paper)");
  command.integer("--test-vectors", paper.test_vectors, 1, 64, "R, for the algebraic distance [5]");
  command.integer("--jor-iterations", paper.jor_iterations, 0, many, "k, relaxations of each test vector [20]");
  fraction("--omega", paper.jor_omega, "JOR's relaxation factor [0.5]");
  fraction("--theta1", paper.coupling_threshold, "Share of a fine node's coupling that seeds must hold [0.5]");
  fraction("--theta2", paper.weight_threshold, "The same for its weight [0.5]");
  command.integer("--interpolation-order", paper.interpolation_order, 1, 8, "Seeds that share a fine node [1]");
  command.flag("--grow", "Raise that order and the reach on coarse levels",
               [&paper] { paper.grow_on_coarse_levels = true; });
  command.integer("--coarsest", paper.coarsest_nodes, 2, 10, "Nodes at which to solve exactly [9]");
  command.integer("--compatible-sweeps", paper.compatible_sweeps, 0, many, "At most, on each level [20]");
  command.integer("--gauss-seidel-sweeps", paper.gauss_seidel_sweeps, 0, many, "At most, on each level [20]");
  command.integer("--reach", paper.node_by_node_reach, 0, 64, "k of node-by-node minimisation; 0 for none [5]");
  command.integer("--window-size", paper.window_size, 0, 64, "q of window minimisation; 0 for none [0]");
}

std::string summary(const Run& run, const Graph& graph, bool with_measures) {
  std::string text = fmt::format("{} nodes, {} arcs\n", grouped(graph.nodes()), grouped(graph.arcs()));
  if (with_measures) {
    text += fmt::format("{:18}{:>8}{:>9}\n", "", "before", "after");
    for (const Measure& measure : measures) {
      const bool is_written = measure.value == &Score::bv_bits_per_link && run.written_bits_per_link;
      text += is_written ? fmt::format("{:26}{:9.3f} as written\n", measure.title, *run.written_bits_per_link)
                         : fmt::format("{:18}{:8.3f}{:9.3f}\n", measure.title, run.before.*measure.value,
                                       run.after.*measure.value);
    }
  }
  return text +
         fmt::format("read {:.2f} s, solve {:.2f} s on {} thread{}, write {:.2f} s, score {:.2f} s, total {:.2f} s\n",
                     run.read_seconds, run.result.seconds, run.result.threads, run.result.threads == 1 ? "" : "s",
                     run.write_seconds, run.score_seconds, run.total_seconds);
}

}  // namespace

void Solve::add(Command& command) {
  add_objective_and_preset(command, options);
  command.choice("--method", options.method, method_words(), "Our solver (the default), or a competing ordering");
  add_seed(command, options.seed);
  command.positive("--time-limit", "SECONDS", options.time_limit, "Keep improving until then; runs may differ");
  command.path("--initial", "ORDER", initial, "An order to improve on; the result is never worse");
  command.path("--update", "ORDER", update, "The order of an earlier version of the graph, to mend quickly");
  command.exclusive("--initial", "--update");
  add_order_format(command, order_format);
  command.path("--report", "FILE", report, "Write the figures, times and options as JSON");
  common.add_reading(command);
  common.add_running(command);
  command.flag("-v,--verbose", "Show each level and cycle", [this] { common.verbosity = Verbosity::verbose; });
  command.exclusive("--quiet", "--verbose");
  add_paper_parameters(command, options.paper);
}

void Solve::remark_on_lost_names(const NodeNames& names) const {
  if (holds_ids(order_format) || !stream.empty() || names.consecutive_from() == 0 ||
      common.verbosity == Verbosity::quiet)
    return;
  say(
      fmt::format("ids are dropped: this order format has none, and they are not 0 to {}, so entry i is not id i but "
                  "the i-th id in "
                  "ascending order; --order-format pairs keeps them, and --nodes N keeps the gaps between numeric ids",
                  names.size() - 1));
}

void Solve::read_start(const NodeNames& names) {
  try {
    if (!initial.empty()) options.initial = read_order(initial, names, order_format);
  } catch (const SystemError&) {
    throw;
  } catch (const Error& error) {
    throw Error(fmt::format("{}; if the graph has changed since, pass --update", error.what()));
  }
  if (update.empty()) return;
  const NamedOrder earlier = read_named_order(update, order_format, common.execution);
  if (!earlier.has_ids && names.consecutive_from() != 0) {
    throw Error(update +
                ": this format holds no ids, and those of the graph are not 0 to n-1, so its nodes cannot be matched");
  }
  options.update = carried_over(earlier, names, common.execution);
  const auto added = static_cast<std::size_t>(std::ranges::count(options.update, new_node));
  if (common.verbosity == Verbosity::quiet) return;
  say(fmt::format("{}: {} nodes are new, and {} are gone", update, grouped(added),
                  grouped(earlier.names.size() + added - names.size())));
}

void Solve::run(const std::vector<std::string>& files, const Write& write) {
  if (options.method != Method::multiscale && (options.time_limit > 0 || !initial.empty() || !update.empty())) {
    throw std::invalid_argument("--time-limit, --initial and --update need --method multiscale");
  }
  const Clock::time_point start = Clock::now();
  Outputs outputs(say);
  common.protect_inputs(outputs, {initial, update});
  for (const std::string& file : files) outputs.open(file);
  if (!report.empty()) outputs.open(report);

  Run run;
  NamedGraph input;
  run.read_seconds = seconds_for([&] {
    input = common.read(common.graph);
    read_start(input.names);
  });
  remark_on_lost_names(input.names);
  // The solver leaves the lists in its order, so the input's is measured first.
  const bool is_scored = !report.empty() || (common.verbosity != Verbosity::quiet && shows_measures);
  const BvOptions& scored_bv = report.empty() && !stream.empty() ? quickest_bv : bv;
  run.score_seconds = seconds_for([&] {
    if (is_scored) run.before = common.score(input.graph, options.initial, scored_bv);
  });
  options.cancel = interrupted;
  catch_interrupts();
  run.result = common.order(input.graph, options);
  if (run.result.interrupted) say("interrupted: writing the best order so far");
  if (!run.result.converged) {
    say("warning: the spectral method has not converged; the order comes from its last estimate");
  }
  std::exception_ptr closed_pipe;
  run.write_seconds = seconds_for([&] {
    const Activity activity = common.writing(files.front());
    closed_pipe = unless_pipe_closes([&] { write(outputs, common.to_store(input), run.result.position); });
    for (const std::string& file : files) run.files.emplace_back(file, outputs.bytes_written(file));
    if (!stream.empty()) {
      run.written_bits_per_link = input.graph.arcs() > 0 ? 8 * static_cast<double>(outputs.bytes_written(stream)) /
                                                               static_cast<double>(input.graph.arcs())
                                                         : 0;
    }
    if (report.empty()) outputs.commit();
  });
  const bool summarises = common.verbosity != Verbosity::quiet && !closed_pipe;
  run.score_seconds += seconds_for([&] {
    if (is_scored) run.after = common.score(input.graph, run.result.position, scored_bv);
  });
  run.total_seconds = seconds_since(start);
  const auto write_report = [&] { outputs.write(report, report_json(*this, run)); };
  if (const auto closed = report.empty() ? nullptr : unless_pipe_closes(write_report)) closed_pipe = closed;
  outputs.commit();
  if (closed_pipe) std::rethrow_exception(closed_pipe);
  if (summarises) print_error(summary(run, input.graph, shows_measures));
}

}  // namespace mloga::cli
