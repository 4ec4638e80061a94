#include <fmt/core.h>

#include <map>
#include <memory>
#include <set>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"
#include "cli/scaling/bench.hpp"
#include "cli/scaling/growth.hpp"

namespace mloga::cli {
namespace {

struct ScaleArguments {
  Common common;
  std::vector<std::string> graphs;
  std::vector<std::uint64_t> nodes;
  std::vector<Method> methods;
  Options options;
  std::set<int> threads;
  std::set<Runtime> runtimes{Runtime::tbb};
  int repeats = 3;
  bool weak = false;
  GenerateOptions generated{.shuffle = true};
  bool csv = false;
  bool json = false;
  PictureFile plot{PictureFormat::svg};
  Timed timed = Timed::solve;
  std::string base;
};

const Words<Timed>& timed_words() {
  static const Words<Timed> words{{"order", Timed::order}, {"compress", Timed::compress}, {"pack", Timed::pack}};
  return words;
}

/// Speed-up is in arcs a second, which serves growing graphs too. The base is taken to be perfectly efficient.
void compare_with(const Trial& base, Trial& trial) {
  const double growth = static_cast<double>(trial.arcs) / static_cast<double>(base.arcs);
  for (PhaseScaling& phase : trial.phases) {
    const auto same = std::find_if(base.phases.begin(), base.phases.end(),
                                   [&](const PhaseScaling& p) { return p.name == phase.name; });
    if (same == base.phases.end() || phase.seconds <= 0) continue;
    phase.speed_up = base.threads * growth * same->seconds / phase.seconds;
    phase.efficiency = phase.speed_up / trial.threads;
  }
}

/// Opens the files of -o and --plot, and writes them if there is a study.
void write_files(Outputs& outputs, const ScaleArguments& arguments, const ScalingStudy* study) {
  const auto write = [&](const std::string& path, const auto& content_of) {
    outputs.open(path);
    if (study != nullptr) outputs.write(path, content_of(*study));
  };
  const auto draw = [&](const PictureFile& file) {
    write(file.path, [&](const ScalingStudy& all) { return study_chart(file, all); });
  };
  if (!arguments.base.empty()) {
    write(arguments.base + ".json", study_json);
    write(arguments.base + ".csv", study_csv);
    draw({PictureFormat::svg, arguments.base + ".svg"});
  }
  if (!arguments.plot.path.empty() && arguments.plot.path != "-") draw(arguments.plot);
}

void save(const ScaleArguments& arguments, const ScalingStudy& study) {
  Outputs outputs(say);
  write_files(outputs, arguments, &study);
  outputs.commit();
}

NamedGraph generated_graph(const ScaleArguments& arguments, int threads) {
  GenerateOptions options = arguments.generated;
  options.nodes *= static_cast<std::uint64_t>(threads);
  options.seed = arguments.options.seed;
  const Graph graph = generate(options);
  return {graph, NodeNames(graph.nodes())};
}

/// Adds to the study row by row, and saves each, since a long one may be stopped.
void measure(const ScaleArguments& arguments, ScalingStudy& study) {
  Common common = arguments.common;
  if (arguments.weak) common.graph.clear();
  // Before any graph is held, so that its arrays are in no row's peak.
  std::map<int, double> bandwidth;
  for (const int threads : arguments.threads)
    bandwidth[threads] = measure_bandwidth({.threads = threads,
                                            .runtime = *arguments.runtimes.begin(),
                                            .pin = study.pin,
                                            .memory = common.execution.memory});
  std::optional<Bench> bench;
  for (const int threads : arguments.threads) {
    const bool first = !bench;
    if (first || arguments.weak)
      bench.emplace(arguments.weak ? generated_graph(arguments, threads) : common.read(common.graph), common,
                    arguments.options, arguments.timed);
    if (first) {
      catch_interrupts();
      study.limits = bench->limits(*arguments.runtimes.begin());
      if (!arguments.weak) study.command = bench->project_command(study.limits.solve, *arguments.runtimes.begin());
    }
    for (const Runtime runtime : arguments.runtimes) {
      Trial trial = bench->time(runtime, threads, arguments.repeats);
      trial.bandwidth = bandwidth[threads];
      const auto base = std::ranges::find(study.trials, trial.runtime, &Trial::runtime);
      compare_with(base == study.trials.end() ? trial : *base, trial);
      const auto is_later = [&](const Trial& other) { return parse_word(runtime_words(), other.runtime) > runtime; };
      study.trials.insert(std::ranges::find_if(study.trials, is_later), trial);
      save(arguments, study);
    }
  }
  study.is_complete = true;
}

void warn(const ScalingStudy& study) {
  if (std::ranges::any_of(study.trials, &Trial::was_disturbed))
    say("warning: other work was running on these CPUs, so the times are too long");
  if (study.limits.barrier_seconds > 1e-4) {
    say("warning: barriers were slow, as they are when the CPUs are busy or there is only one, so the projection is "
        "too low");
  }
  if (!study.is_complete) say("interrupted: these are the rows that were finished");
}

void draw_again(const ScaleArguments& arguments) {
  if (arguments.plot.path.empty()) throw std::invalid_argument("a saved study can only be drawn again; pass --plot");
  Outputs outputs(say);
  arguments.common.protect_inputs(outputs);
  outputs.write(arguments.plot.path, study_chart(arguments.plot, saved_study(arguments.common.graph)));
  outputs.commit();
}

/// Each graph, or each size of a generated one, with our method and any others, on the most threads.
void study_growth(ScaleArguments& arguments) {
  if (arguments.weak || arguments.runtimes.size() > 1 || arguments.threads.size() > 1) {
    throw std::invalid_argument(
        "time against size is measured on one runtime and one number of threads, without --weak");
  }
  const bool is_generated = arguments.graphs.size() < 2;
  if (is_generated && !arguments.graphs.empty())
    arguments.generated.kind = parse_word(kind_words(), arguments.graphs[0]);
  if (std::ranges::count(arguments.methods, Method::multiscale) == 0)
    arguments.methods.insert(arguments.methods.begin(), Method::multiscale);
  Outputs outputs(say);
  for (const std::string& graph : arguments.graphs) outputs.protect(graph);
  const std::string& base = arguments.base;
  for (const char* suffix : {".json", ".csv", ".svg"}) outputs.open(base.empty() ? "-" : base + suffix);
  if (!arguments.plot.path.empty()) outputs.open(arguments.plot.path);
  std::vector<GrowthCurve> curves(arguments.methods.size());
  const int threads = arguments.threads.empty() ? describe_machine().default_threads : *arguments.threads.begin();
  for (std::size_t i = 0; i < (is_generated ? arguments.nodes.size() : arguments.graphs.size()); ++i) {
    Common common = arguments.common;
    common.graph = is_generated ? "" : arguments.graphs[i];
    if (is_generated) arguments.generated.nodes = arguments.nodes[i];
    for (std::size_t m = 0; m < curves.size(); ++m) {
      arguments.options.method = arguments.methods[m];
      curves[m].method = word_for(method_words(), arguments.methods[m]);
      Bench bench(is_generated ? generated_graph(arguments, 1) : common.read(common.graph), common, arguments.options,
                  arguments.timed);
      curves[m].runs.emplace_back(is_generated ? word_for(kind_words(), arguments.generated.kind) : common.graph,
                                  bench.time(*arguments.runtimes.begin(), threads, arguments.repeats));
    }
  }
  if (!base.empty()) {
    outputs.write(base + ".json", growth_json(curves));
    outputs.write(base + ".csv", growth_csv(curves));
    outputs.write(base + ".svg", growth_chart({PictureFormat::svg, base + ".svg"}, curves));
  }
  if (!arguments.plot.path.empty()) outputs.write(arguments.plot.path, growth_chart(arguments.plot, curves));
  if (arguments.plot.path != "-")
    outputs.write("-",
                  arguments.csv ? growth_csv(curves) : (arguments.json ? growth_json(curves) : growth_table(curves)));
  outputs.commit();
}

void run(ScaleArguments& arguments) {
  if (arguments.graphs.size() > 1 || arguments.nodes.size() > 1) return study_growth(arguments);
  if (arguments.methods.size() > 1) throw std::invalid_argument("several methods need several graphs");
  if (!arguments.methods.empty()) arguments.options.method = arguments.methods[0];
  if (!arguments.nodes.empty()) arguments.generated.nodes = arguments.nodes[0];
  if (!arguments.graphs.empty()) arguments.common.graph = arguments.graphs[0];
  const std::string& graph = arguments.common.graph;
  if (graph.ends_with(".json") && !arguments.common.reading.format) return draw_again(arguments);
  if (!arguments.weak && graph.empty()) throw std::invalid_argument("GRAPH is required, unless --weak generates one");
  if (arguments.weak && !graph.empty()) {
    try {
      arguments.generated.kind = parse_word(kind_words(), graph);
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(
          fmt::format("--weak generates its graphs, so GRAPH names their kind: {}", error.what()));
    }
  }
  Outputs outputs(say);
  arguments.common.protect_inputs(outputs);
  outputs.open("-");
  {
    Outputs trial(say);  // so that a bad name fails before the work
    arguments.common.protect_inputs(trial);
    write_files(trial, arguments, nullptr);
  }
  ScalingStudy study{.graph = arguments.weak ? word_for(kind_words(), arguments.generated.kind) : graph,
                     .subcommand = arguments.timed == Timed::solve ? "" : word_for(timed_words(), arguments.timed),
                     .weak = arguments.weak,
                     .pin = arguments.common.execution.pin,
                     .version = MLOGA_VERSION,
                     .repeats = arguments.repeats,
                     .machine = describe_machine()};
  if (arguments.threads.empty()) {
    for (int threads = 1; threads < study.machine.default_threads; threads *= 2) arguments.threads.insert(threads);
    arguments.threads.insert(study.machine.default_threads);
  }
  try {
    measure(arguments, study);
  } catch (const Cancelled&) {
    if (study.trials.empty()) throw;
  }
  save(arguments, study);
  if (arguments.common.verbosity != Verbosity::quiet) warn(study);
  if (arguments.csv) outputs.write("-", study_csv(study));
  if (arguments.json) outputs.write("-", study_json(study));
  if (!arguments.csv && !arguments.json && arguments.plot.path != "-") outputs.write("-", study_table(study));
  if (arguments.plot.path == "-") outputs.write("-", study_chart(arguments.plot, study));
  outputs.commit();
}

}  // namespace

void add_scale(CLI::App& program) {
  const auto arguments = std::make_shared<ScaleArguments>();
  Command command(program, "scale", "Measure how the solver scales on this machine",
                  "mloga scale email-Enron.txt.gz --threads 1,2,4 --runtime tbb,openmp --plot scale.svg");
  command.positionals("GRAPH", arguments->graphs,
                      "A graph; several, for time against size; a study's .json, to draw it again; or to generate, " +
                          joined(kind_words()) + " (the default)",
                      false);
  command.option("--threads", "N,N,...", "Default: powers of two, and all CPUs", [arguments](const std::string& list) {
    for (const std::string& word : split_at_commas(list)) {
      arguments->threads.insert(parse_integer(word, 1, max_threads));
    }
  });
  command.option("--runtime", "tbb,openmp", "One or both (default tbb)", [arguments](const std::string& list) {
    arguments->runtimes.clear();
    for (const std::string& word : split_at_commas(list)) arguments->runtimes.insert(parse_word(runtime_words(), word));
  });
  command.flag("--pin", arguments->common.execution.pin, "Bind each thread to a CPU, physical cores first");
  command.integer("--repeat", arguments->repeats, 1, 1000, "Runs to take each median over (default 3)");
  command.option("--command", joined(timed_words()), "Time all of that subcommand, and not the solve alone",
                 [arguments](const std::string& word) {
                   arguments->timed = parse_word(timed_words(), word);
                   if (arguments->timed != Timed::order) arguments->options.objective = Objective::size;
                 });
  add_objective_and_preset(command, arguments->options);
  command.option("--method", "A,B,...", "Another ordering to time; with several graphs, beside ours",
                 [arguments](const std::string& list) {
                   for (const std::string& word : split_at_commas(list))
                     arguments->methods.push_back(parse_word(method_words(), word));
                 });
  arguments->common.add_memory(command);
  add_seed(command, arguments->options.seed);
  command.path("-o,--output", "BASE", arguments->base, "Also write BASE.json, BASE.csv and BASE.svg, after each row");
  command.flag("--csv", arguments->csv, "Write CSV instead of tables");
  command.flag("--json", arguments->json, "Write JSON instead of tables");
  command.exclusive("--csv", "--json");
  command.path("--plot", "FILE.svg", arguments->plot.path, "Also draw time, speed-up and efficiency: SVG, PNG or PDF");
  command.flag("-q,--quiet", "Say nothing but errors", [arguments] { arguments->common.verbosity = Verbosity::quiet; });
  command.group("Generated graphs");
  command.flag("--weak", arguments->weak, "Generate a graph of --nodes for each thread");
  command.option("--nodes", "N,N,...", "Default 100000; several give time against size",
                 [arguments](const std::string& list) {
                   for (const std::string& word : split_at_commas(list))
                     arguments->nodes.push_back(parse_integer(word, 2, max_nodes));
                 });
  add_generated_degree(command, arguments->generated);
  arguments->common.add_reading(command);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
