#include "cli/scaling/bench.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <map>

#include "cli/terminal/process.hpp"

namespace mloga::cli {
namespace {

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

}  // namespace

Bench::Bench(NamedGraph graph, Common common, Options options, Timed timed)
    : graph_(std::move(graph)), common_(std::move(common)), options_(std::move(options)), timed_(timed) {
  if (timed == Timed::compress) options_.compression.emplace();
  if (timed == Timed::pack) options_.packing.emplace();
  options_.cancel = interrupted;
  if (timed == Timed::solve) return;
  std::string name = std::filesystem::temp_directory_path() / "mloga-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw SystemError(name + ": cannot make a folder for the outputs", errno);
  folder_ = name;
}

Bench::~Bench() {
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
}

Result Bench::solve(bool measure_scaling) {
  options_.measure_scaling = measure_scaling;
  Result result = common_.order(graph_.graph, options_);
  if (result.interrupted) throw Cancelled();
  if (first_order_.empty()) first_order_ = result.position;
  if (result.position != first_order_) {
    throw Error(fmt::format("the order on {} threads of {} differs from the first run's; this is a fault in mloga",
                            result.threads, word_for(runtime_words(), common_.execution.runtime)));
  }
  return result;
}

void Bench::write() const {
  Outputs outputs;
  const std::string path = folder_.empty() ? "/dev/null" : folder_ / "output";
  const Execution& execution = common_.execution;
  if (timed_ == Timed::compress) {
    write_compressed(outputs, path, graph_, first_order_, {.execution = execution});
  } else if (timed_ == Timed::pack) {
    write_archive(outputs, path, graph_, first_order_, {.execution = execution});
  } else {
    write_order(outputs, path, graph_.names, first_order_, OrderFormat::pairs, execution);
  }
  outputs.commit();
}

std::vector<Bench::Step> Bench::other_steps() {
  std::vector<Step> steps;
  if (!common_.graph.empty() && common_.graph != "-" && !std::filesystem::is_other(common_.graph)) {
    steps.push_back({"read", [this] {
                       ReadOptions silent = common_.read_options();
                       silent.notify = {};
                       graph_.graph = Graph();
                       graph_ = read_graph(common_.graph, silent);
                     }});
  }
  if (timed_ != Timed::pack) {
    steps.push_back({"score", [this] {
                       const BvOptions bv = timed_ == Timed::compress ? quickest_bv : BvOptions();
                       common_.score(graph_.graph, first_order_, bv);
                       common_.score(graph_.graph, {}, bv);
                     }});
  }
  steps.push_back({"write", [this] { write(); }});
  return steps;
}

Scaling Bench::limits(Runtime runtime) {
  common_.execution.runtime = runtime;
  solve(false);  // the first run in a process also pays for fresh memory
  return solve(true).scaling.value_or(Scaling());
}

std::vector<Projection> Bench::project_command(const Projection& solve, Runtime runtime) {
  std::vector<Projection> steps;
  Projection whole = solve;
  whole.name = "whole command";
  for (const Step& step : other_steps()) {
    Projection& part = steps.emplace_back(project(step.run, {.runtime = runtime}));
    part.name = step.name;
    whole.seconds += part.seconds;
    for (std::size_t i = 0; i < Projection::cores.size(); ++i) whole.projected_seconds[i] += part.projected_seconds[i];
  }
  steps.push_back(whole);
  return steps;
}

Trial Bench::time(Runtime runtime, int threads, int repeats) {
  common_.execution.runtime = runtime;
  common_.execution.threads = threads;
  Trial trial{word_for(runtime_words(), runtime), threads, graph_.graph.nodes(), graph_.graph.arcs(), {}};
  std::map<std::string, std::vector<double>> samples;
  reset_peak_memory();
  const double start = now();
  const double others_before = others_cpu_seconds();
  for (int repeat = 0; repeat < repeats; ++repeat) {
    const Result result = solve(false);
    std::vector<PhaseTime> phases{{"total", result.seconds}};
    phases.insert(phases.end(), result.phases.begin(), result.phases.end());
    for (const Step& step : timed_ == Timed::solve ? std::vector<Step>() : other_steps()) {
      const double before = now();
      step.run();
      phases.push_back({step.name, now() - before});
      phases[0].seconds += phases.back().seconds;
    }
    for (const PhaseTime& phase : phases) {
      if (!samples.contains(phase.name)) trial.phases.push_back({phase.name});
      samples[phase.name].push_back(phase.seconds);
    }
  }
  constexpr double tick_error = 0.03;  // the kernel counts in hundredths of a second
  trial.other_load = std::max(0.0, others_cpu_seconds() - others_before - tick_error) / (now() - start);
  trial.peak_memory_bytes = peak_memory_bytes();
  trial.repeats = samples["total"];
  for (PhaseScaling& phase : trial.phases) phase.seconds = median(samples[phase.name]);
  return trial;
}

}  // namespace mloga::cli
