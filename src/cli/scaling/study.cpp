#include "cli/scaling/study.hpp"

#include <fmt/format.h>

#include <fstream>

#include "cli/terminal/console.hpp"
#include "cli/views/json.hpp"
#include "cli/views/text.hpp"
#include "mloga/error.hpp"

namespace mloga::cli {
namespace {

std::string projection_table(const ScalingStudy& study) {
  Table rows{{"phase", "seconds"}};
  for (const int cores : Projection::cores) rows[0].push_back(fmt::format("{} cores", cores));
  const auto add = [&](const std::string& name, const Projection& projection) {
    rows.push_back({name, fmt::format("{:.3f}", projection.seconds)});
    for (std::size_t i = 0; i < Projection::cores.size(); ++i)
      rows.back().push_back(fmt::format("{:.2f}", speed_up(projection, i)));
  };
  add("solve", study.limits.solve);
  for (const Projection& phase : study.limits.phases) add("  " + phase.name, phase);
  for (const Projection& step : study.command) add(step.name, step);
  return aligned(rows);
}

std::string machine_lines(const ScalingStudy& study) {
  const Machine& machine = study.machine;
  std::string text = "processor: " + machine.processor;
  for (std::size_t i = 0; i < machine.caches.size(); ++i)
    text += fmt::format(", L{} {} KiB", i + 1, machine.caches[i] >> 10);
  return text + fmt::format(
                    "\ntopology: packages {}, NUMA nodes {}, cores {}, hardware threads {}; {}\nmloga {}, built by {}; "
                    "threads {}\n",
                    machine.packages, machine.numa_nodes, machine.cores, machine.hardware_threads,
                    machine.instruction_set, study.version, machine.compiler, study.pin ? "pinned" : "not pinned");
}

std::string overview(const ScalingStudy& study) {
  Table rows{{"runtime", "threads", "seconds", "least", "most", "speed-up", "memory GB/s", "peak MiB", ""}};
  for (const Trial& trial : study.trials) {
    const auto [least, most] = std::ranges::minmax(trial.repeats);
    std::vector<std::string> notes;
    if (trial.threads > study.machine.cores) notes.emplace_back("more threads than cores");
    if (trial.was_disturbed()) notes.emplace_back("other work was running");
    rows.push_back({trial.runtime, std::to_string(trial.threads), fmt::format("{:.3f}", trial.phases[0].seconds),
                    fmt::format("{:.3f}", least), fmt::format("{:.3f}", most),
                    fmt::format("{:.2f}", trial.phases[0].speed_up), fmt::format("{:.1f}", trial.bandwidth / 1e9),
                    grouped(trial.peak_memory_bytes >> 20), fmt::to_string(fmt::join(notes, "; "))});
  }
  return aligned(rows);
}

Json speed_ups(const Projection& projection) {
  Json by_cores;
  for (std::size_t i = 0; i < Projection::cores.size(); ++i)
    by_cores[std::to_string(Projection::cores[i])] = speed_up(projection, i);
  return by_cores;
}

}  // namespace

std::string study_table(const ScalingStudy& study) {
  const Machine& machine = study.machine;
  std::string text =
      fmt::format("{}: {} scaling of {}, median of {}\n{}\n{}", study.graph, study.weak ? "weak" : "strong",
                  study.subcommand.empty() ? "the solve" : "mloga " + study.subcommand, study.repeats,
                  machine_lines(study), overview(study));
  for (const Trial& trial : study.trials) {
    Table rows{{"phase", "seconds", "speed-up", "efficiency"}};
    for (const PhaseScaling& phase : trial.phases) {
      rows.push_back({phase.name, fmt::format("{:.3f}", phase.seconds), fmt::format("{:.2f}", phase.speed_up),
                      fmt::format("{:.0f}%", 100 * phase.efficiency)});
    }
    text += fmt::format("\n{}, {} thread{}{}: {} nodes, {} arcs\n{}", trial.runtime, trial.threads,
                        trial.threads == 1 ? "" : "s",
                        trial.threads > machine.default_threads ? " (more than there are CPUs)" : "",
                        grouped(trial.nodes), grouped(trial.arcs), aligned(rows));
  }
  const Scaling& limits = study.limits;
  return text + fmt::format(
                    "\nEvery run on the same graph gave the same order.\n"
                    "On one thread: serial share {:.2f}% (time outside parallel loops), {} barriers.\n"
                    "\nProjection, not a measurement: speed-up when that run's tasks are replayed on more cores,\n"
                    "with {:.1f} microseconds a barrier for two threads. It leaves out memory bandwidth.\n{}",
                    100 * limits.serial_share, grouped(limits.barriers), 1e6 * limits.barrier_seconds,
                    projection_table(study));
}

std::string study_csv(const ScalingStudy& study) {
  std::string text =
      "graph,runtime,threads,nodes,arcs,phase,seconds,speed_up,efficiency,serial_share,barriers,"
      "projected_bound_16,projected_bound_64,least_total,most_total,peak_memory_bytes,bandwidth\n";
  const Scaling& limits = study.limits;
  for (const Trial& trial : study.trials) {
    for (const PhaseScaling& phase : trial.phases) {
      text += fmt::format("{},{},{},{},{},{},{:.6f},{:.4f},{:.4f},{:.5f},{},{:.2f},{:.2f},{:.6f},{:.6f},{},{:.0f}\n",
                          csv_cell(study.graph), trial.runtime, trial.threads, trial.nodes, trial.arcs, phase.name,
                          phase.seconds, phase.speed_up, phase.efficiency, limits.serial_share, limits.barriers,
                          speed_up(limits.solve, 1), speed_up(limits.solve, 2), std::ranges::min(trial.repeats),
                          std::ranges::max(trial.repeats), trial.peak_memory_bytes, trial.bandwidth);
    }
  }
  return text;
}

std::string study_json(const ScalingStudy& study) {
  Json document = new_document(2);
  document["graph"] = study.graph;
  document["weak"] = study.weak;
  document["repeat"] = study.repeats;
  document["topology"] = {{"packages", study.machine.packages},
                          {"numa_nodes", study.machine.numa_nodes},
                          {"cores", study.machine.cores},
                          {"hardware_threads", study.machine.hardware_threads}};
  document["instruction_set"] = study.machine.instruction_set;
  document["processor"] = study.machine.processor;
  document["cache_bytes"] = study.machine.caches;
  document["compiler"] = study.machine.compiler;
  document["version"] = study.version;
  document["pin"] = study.pin;
  document["command"] = study.subcommand.empty() ? Json() : Json(study.subcommand);
  document["complete"] = study.is_complete;
  for (const Trial& trial : study.trials) {
    Json entry{{"runtime", trial.runtime},
               {"threads", trial.threads},
               {"nodes", trial.nodes},
               {"arcs", trial.arcs},
               {"repeats", trial.repeats},
               {"peak_memory_bytes", trial.peak_memory_bytes},
               {"bandwidth", trial.bandwidth},
               {"other_load", trial.other_load},
               {"above_cores", trial.threads > study.machine.cores}};
    for (const PhaseScaling& phase : trial.phases) {
      entry["phases"][phase.name] = {
          {"seconds", phase.seconds}, {"speed_up", phase.speed_up}, {"efficiency", phase.efficiency}};
    }
    document["runs"].push_back(std::move(entry));
  }
  document["serial_share"] = study.limits.serial_share;
  document["barriers"] = study.limits.barriers;
  document["projected_speed_up"] = speed_ups(study.limits.solve);
  for (const Projection& phase : study.limits.phases) document["projected_phases"][phase.name] = speed_ups(phase);
  for (const Projection& step : study.command) document["projected_command"][step.name] = speed_ups(step);
  document["barrier_seconds"] = study.limits.barrier_seconds;
  return to_text(document);
}

ScalingStudy saved_study(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw Error(path + ": cannot open");
  try {
    const Json document = Json::parse(file);
    const Json command = document.value("command", Json());
    ScalingStudy study{
        .graph = document.at("graph"), .subcommand = command.is_null() ? "" : command, .weak = document.at("weak")};
    for (const Json& run : document.at("runs")) {
      const Json& total = run.at("phases").at("total");
      Trial trial{run.at("runtime"),
                  run.at("threads"),
                  0,
                  0,
                  {{"total", total.at("seconds"), total.at("speed_up"), total.at("efficiency")}}};
      trial.repeats = run.value("repeats", std::vector{trial.phases[0].seconds});
      trial.bandwidth = run.value("bandwidth", 0.0);
      if (trial.threads < 1 || trial.repeats.empty()) throw Error(path + ": a run has no threads or no repeats");
      study.trials.push_back(trial);
    }
    const Json projected = command.is_null() || study.weak ? document.value("projected_speed_up", Json::object())
                                                           : document.at("projected_command").at("whole command");
    study.limits.solve.seconds = 1;
    for (std::size_t i = 0; i < Projection::cores.size(); ++i) {
      study.limits.solve.projected_seconds[i] = 1 / projected.value(std::to_string(Projection::cores[i]), 1.0);
    }
    return study;
  } catch (const Json::exception& error) {
    throw Error(fmt::format("{}: this is not what scale wrote: {}", path, error.what()));
  }
}

}  // namespace mloga::cli
