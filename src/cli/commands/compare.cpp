#include <memory>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"
#include "cli/drawing/density.hpp"
#include "cli/views/comparison.hpp"

namespace mloga::cli {
namespace {

struct CompareArguments {
  Common common;
  std::vector<std::string> graphs;
  Words<Method> rivals{method_words().begin() + 1, method_words().end()};
  Options options;
  bool csv = false;
  bool json = false;
  std::string html;
};

Words<Method> parse_rivals(const std::string& list) {
  Words<Method> rivals;
  for (const std::string& word : split_at_commas(list)) {
    if (word == "multiscale") continue;
    const std::pair rival{word, parse_word(method_words(), word)};
    if (std::find(rivals.begin(), rivals.end(), rival) == rivals.end()) rivals.push_back(rival);
  }
  return rivals;
}

Comparison compare(const std::string& path, const CompareArguments& arguments) {
  constexpr std::size_t picture_size = 256;
  Graph graph = arguments.common.read(path).graph;
  Comparison comparison{path, {}};
  std::vector<Density> densities;
  const auto enter = [&](const std::string& name, Method method, Objective objective) {
    Options options = arguments.options;
    options.method = method;
    options.objective = objective;
    const Result result = arguments.common.order(graph, options);
    comparison.contenders.push_back({name,
                                     method == Method::multiscale,
                                     arguments.common.score(graph, result.position),
                                     result.seconds,
                                     result.converged,
                                     {}});
    if (!arguments.html.empty()) densities.emplace_back(graph, result.position, picture_size);
  };
  for (const auto& [word, objective] : std::span(objective_words()).first(3)) enter(objective == Objective::distance ? "multiscale" : "multiscale-" + word, Method::multiscale, objective);
  for (const auto& [name, method] : arguments.rivals) enter(name, method, Objective::distance);

  for (const Density& density : densities) comparison.peak = std::max(comparison.peak, density.peak());
  for (std::size_t i = 0; i < densities.size(); ++i) {
    constexpr Point square{picture_size, picture_size};
    const std::unique_ptr<Canvas> canvas = new_canvas({PictureFormat::png, square, square});
    densities[i].draw(*canvas, comparison.peak, {0, 0}, square.x);
    comparison.contenders[i].png = canvas->finish();
  }
  return comparison;
}

void run(const CompareArguments& arguments) {
  Outputs outputs(say);
  for (const std::string& graph : arguments.graphs) arguments.common.protect_inputs(outputs, {graph});
  outputs.open("-");
  if (!arguments.html.empty()) outputs.open(arguments.html);
  std::vector<Comparison> comparisons;
  for (const std::string& graph : arguments.graphs) {
    comparisons.push_back(compare(graph, arguments));
    if (arguments.csv || arguments.json || arguments.html == "-") continue;
    outputs.write("-", (comparisons.size() > 1 ? "\n" : "") + comparison_table(comparisons.back()));
  }
  if (arguments.csv) outputs.write("-", comparison_csv(comparisons));
  if (arguments.json) outputs.write("-", comparison_json(comparisons));
  if (!arguments.html.empty())
    outputs.write(arguments.html, comparison_page(comparisons, word_for(preset_words(), arguments.options.preset),
                                                  arguments.options.seed));
  outputs.commit();
}

}  // namespace

void add_compare(CLI::App& program) {
  const auto arguments = std::make_shared<CompareArguments>();
  Command command(program, "compare", "Set our objectives beside the competing orderings",
                  "mloga compare email-Enron.txt.gz --methods llp,bisection --html enron.html");
  command.positionals("GRAPH", arguments->graphs, "One graph or more");
  command.option("--methods", "A,B,...", "Default: all of " + joined(arguments->rivals),
                 [arguments](const std::string& list) { arguments->rivals = parse_rivals(list); });
  command.flag("--csv", arguments->csv, "Write CSV instead of a table");
  command.flag("--json", arguments->json, "Write JSON instead of a table");
  command.exclusive("--csv", "--json");
  command.path("--html", "FILE", arguments->html, "Also write a page with a chart and pictures");
  command.choice("--preset", arguments->options.preset, preset_words(), "For our own rows");
  add_seed(command, arguments->options.seed);
  arguments->common.add_reading(command);
  arguments->common.add_running(command);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
