#include "cli/scaling/growth.hpp"

#include <fmt/core.h>

#include <cmath>

#include "cli/terminal/console.hpp"
#include "cli/views/json.hpp"
#include "cli/views/text.hpp"

namespace mloga::cli {

GrowthCurve::Line GrowthCurve::fit() const {
  const auto mean = [&](const auto& value) {
    double sum = 0;
    for (const auto& run : runs) sum += value(std::log(size_of(run.second)), std::log(run.second.phases[0].seconds));
    return sum / static_cast<double>(runs.size());
  };
  const double size = mean([](double x, double) { return x; });
  const double time = mean([](double, double y) { return y; });
  const double slope = mean([&](double x, double y) { return (x - size) * (y - time); }) /
                       mean([&](double x, double) { return (x - size) * (x - size); });
  return {std::exp(time - slope * size), slope};
}

std::string growth_table(const std::vector<GrowthCurve>& curves) {
  std::string text;
  for (const GrowthCurve& curve : curves) {
    Table rows{{"graph", "nodes", "arcs", "threads", "seconds", "peak MiB"}};
    for (const auto& [graph, trial] : curve.runs) {
      rows.push_back({graph, grouped(trial.nodes), grouped(trial.arcs), std::to_string(trial.threads),
                      fmt::format("{:.3f}", trial.phases[0].seconds), grouped(trial.peak_memory_bytes >> 20)});
    }
    text += fmt::format("{}{}: time against nodes plus arcs has the slope {:.2f} on log axes\n{}",
                        text.empty() ? "" : "\n", curve.method, curve.fit().slope, aligned(rows));
  }
  return text;
}

std::string growth_csv(const std::vector<GrowthCurve>& curves) {
  std::string text = "graph,method,runtime,threads,nodes,arcs,seconds,peak_memory_bytes,slope\n";
  for (const GrowthCurve& curve : curves) {
    for (const auto& [graph, trial] : curve.runs) {
      text += fmt::format("{},{},{},{},{},{},{:.6f},{},{:.4f}\n", csv_cell(graph), curve.method, trial.runtime,
                          trial.threads, trial.nodes, trial.arcs, trial.phases[0].seconds, trial.peak_memory_bytes,
                          curve.fit().slope);
    }
  }
  return text;
}

std::string growth_json(const std::vector<GrowthCurve>& curves) {
  Json document = new_document();
  for (const GrowthCurve& curve : curves) {
    Json entry{{"method", curve.method}, {"slope", curve.fit().slope}};
    for (const auto& [graph, trial] : curve.runs) {
      entry["runs"].push_back({{"graph", graph},
                               {"nodes", trial.nodes},
                               {"arcs", trial.arcs},
                               {"runtime", trial.runtime},
                               {"threads", trial.threads},
                               {"seconds", trial.phases[0].seconds},
                               {"repeats", trial.repeats},
                               {"peak_memory_bytes", trial.peak_memory_bytes}});
    }
    document["methods"].push_back(std::move(entry));
  }
  return to_text(document);
}

}  // namespace mloga::cli
