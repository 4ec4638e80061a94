#include "cli/solving/report.hpp"

#include "cli/terminal/process.hpp"
#include "cli/views/json.hpp"

namespace mloga::cli {
namespace {

Json options_json(const Solve& solve, const Result& result) {
  const Options& options = solve.options;
  const PaperParameters& paper = result.paper;
  const auto unless_empty = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  return {{"method", word_for(method_words(), options.method)},
          {"objective", word_for(objective_words(), options.objective)},
          {"preset", word_for(preset_words(), options.preset)},
          {"seed", options.seed},
          {"time_limit", options.time_limit > 0 ? Json(options.time_limit) : Json()},
          {"initial", unless_empty(solve.initial)},
          {"update", unless_empty(solve.update)},
          {"bipartite", solve.common.reading.bipartite},
          {"threads", result.threads},
          {"memory", result.memory},
          {"runtime", word_for(runtime_words(), solve.common.execution.runtime)},
          {"pin", solve.common.execution.pin},
          {"weighted", solve.common.reading.weighted},
          {"volumes", unless_empty(solve.common.reading.volumes)},
          {"paper",
           {{"test_vectors", *paper.test_vectors},
            {"jor_iterations", *paper.jor_iterations},
            {"omega", *paper.jor_omega},
            {"theta1", *paper.coupling_threshold},
            {"theta2", *paper.weight_threshold},
            {"interpolation_order", *paper.interpolation_order},
            {"grow", *paper.grow_on_coarse_levels},
            {"coarsest", *paper.coarsest_nodes},
            {"compatible_sweeps", *paper.compatible_sweeps},
            {"gauss_seidel_sweeps", *paper.gauss_seidel_sweeps},
            {"reach", *paper.node_by_node_reach},
            {"window_size", *paper.window_size}}},
          {"bv",
           {{"window", solve.bv.window},
            {"max_ref_count", solve.bv.max_references},
            {"min_interval_length", solve.bv.min_interval},
            {"zeta_k", solve.bv.zeta}}}};
}

}  // namespace

std::string score_json(const Score& score) {
  Json document = new_document();
  add_size(document, score);
  add_measures(document, score);
  return to_text(document);
}

std::string report_json(const Solve& solve, const Run& run) {
  Json document = new_document();
  document["graph"] = solve.common.graph;
  add_size(document, run.after);
  add_measures(document, run.after);
  if (run.written_bits_per_link) document["written_bits_per_link"] = *run.written_bits_per_link;
  for (const auto& [file, bytes] : run.files) document["bytes"][file] = bytes;
  add_measures(document["before"], run.before);
  document["seconds"] = {{"read", run.read_seconds},
                         {"solve", run.result.seconds},
                         {"write", run.write_seconds},
                         {"score", run.score_seconds},
                         {"total", run.total_seconds}};
  for (const PhaseTime& phase : run.result.phases) document["phases"][phase.name] = phase.seconds;
  document["levels"] = Json::array();
  for (const LevelSize& level : run.result.levels) {
    document["levels"].push_back({{"nodes", level.nodes}, {"arcs", level.arcs}});
  }
  document["options"] = options_json(solve, run.result);
  document["interrupted"] = run.result.interrupted;
  document["economies"] = run.result.economies;
  document["converged"] = run.result.converged;
  document["instruction_set"] = describe_machine().instruction_set;
  document["peak_memory_bytes"] = peak_memory_bytes();
  document["version"] = MLOGA_VERSION;
  return to_text(document);
}

}  // namespace mloga::cli
