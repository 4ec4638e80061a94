#include "cli/views/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "cli/terminal/console.hpp"
#include "cli/views/json.hpp"

namespace mloga::cli {
namespace {

/// The sample's standard deviation.
double spread(const Contender& contender, std::size_t figure) {
  double squares = 0;
  for (const Entry& entry : contender.entries) squares += std::pow(entry.figure(figure) - contender.mean(figure), 2);
  return std::sqrt(squares / static_cast<double>(contender.entries.size() - 1));
}

Table titles() {
  Table rows{{"method"}};
  for (std::size_t figure = 0; figure < Entry::figures; ++figure)
    rows[0].push_back(fmt::format("{} ", Entry::title(figure)));
  return rows;
}

}  // namespace

double Contender::mean(std::size_t figure) const {
  double sum = 0;
  for (const Entry& entry : entries) sum += entry.figure(figure);
  return sum / static_cast<double>(entries.size());
}

double Comparison::best(std::size_t figure) const {
  return std::ranges::min_element(contenders, {}, [&](const Contender& one) { return one.mean(figure); })->mean(figure);
}

Table rows_of(const Comparison& comparison) {
  Table rows = titles();
  rows[0].emplace_back("seconds");
  for (const Contender& contender : comparison.contenders) {
    const std::vector<Entry>& entries = contender.entries;
    std::vector<std::string>& row = rows.emplace_back(
        1, contender.name + (std::ranges::all_of(entries, &Entry::converged) ? "" : " (not converged)"));
    for (std::size_t figure = 0; figure < Entry::figures; ++figure) {
      const bool is_best = std::round(1000 * contender.mean(figure)) == std::round(1000 * comparison.best(figure));
      row.push_back(fmt::format("{:.3f}{}{}", contender.mean(figure),
                                entries.size() > 1 ? fmt::format(" +-{:.3f}", spread(contender, figure)) : "",
                                is_best ? '*' : ' '));
    }
    double seconds = 0;
    for (const Entry& entry : entries) seconds += entry.seconds / static_cast<double>(entries.size());
    row.push_back(contender.is_timed ? fmt::format("{:.2f}", seconds) : "-");
  }
  return rows;
}

Table rows_over_best(const std::vector<Comparison>& comparisons) {
  Table rows = titles();
  // The last graph has the fewest rows, if the run was stopped.
  for (std::size_t i = 0; i < comparisons.back().contenders.size(); ++i) {
    std::vector<std::string>& row = rows.emplace_back(1, comparisons.back().contenders[i].name);
    for (std::size_t figure = 0; figure < Entry::figures; ++figure) {
      double logs = 0;
      for (const Comparison& one : comparisons) {
        const double own = one.contenders[i].mean(figure);
        logs += own == one.best(figure) ? 0 : std::log(own / one.best(figure));
      }
      const double ratio = std::exp(logs / static_cast<double>(comparisons.size()));
      row.push_back(std::isfinite(ratio) ? fmt::format("{:.3f} ", ratio) : "- ");
    }
  }
  return rows;
}

std::string comparison_table(const Comparison& comparison) {
  return fmt::format("{}: {} nodes, {} arcs (* marks the best)\n{}", comparison.graph, grouped(comparison.size().nodes),
                     grouped(comparison.size().arcs), aligned(rows_of(comparison)));
}

std::string comparison_csv(const std::vector<Comparison>& comparisons, const std::string& preset) {
  std::string text = "graph,method";
  for (const Measure& measure : measures) text += fmt::format(",{}", measure.key);
  text += ",seconds,converged,written_bits_per_link,seed,preset,nodes,arcs\n";
  for (const Comparison& comparison : comparisons) {
    for (const Contender& contender : comparison.contenders) {
      for (const Entry& entry : contender.entries) {
        text += csv_cell(comparison.graph) + "," + csv_cell(contender.name);
        for (const Measure& measure : measures) text += fmt::format(",{:.6f}", entry.score.*measure.value);
        text += fmt::format(",{},{},{:.6f},{},{},{}\n", contender.is_timed ? fmt::format("{:.6f}", entry.seconds) : "",
                            entry.converged, entry.written_bits_per_link,
                            contender.is_timed ? fmt::format("{},{}", entry.seed, preset) : ",", entry.score.nodes,
                            entry.score.arcs);
      }
    }
  }
  return text;
}

std::string comparison_json(const std::vector<Comparison>& comparisons, const std::string& preset) {
  Json document = new_document();
  for (const Comparison& comparison : comparisons) {
    Json graph{{"graph", comparison.graph}};
    add_size(graph, comparison.size());
    for (const Contender& contender : comparison.contenders) {
      const auto if_timed = [&](const Json& value) { return contender.is_timed ? value : Json(); };
      for (const Entry& entry : contender.entries) {
        Json row{{"method", contender.name}, {"seed", if_timed(entry.seed)}, {"preset", if_timed(preset)}};
        add_size(row, entry.score);
        add_measures(row, entry.score);
        row["written_bits_per_link"] = entry.written_bits_per_link;
        row["seconds"] = if_timed(entry.seconds);
        row["converged"] = entry.converged;
        graph["methods"].push_back(std::move(row));
      }
    }
    document["graphs"].push_back(std::move(graph));
  }
  return to_text(document);
}

}  // namespace mloga::cli
