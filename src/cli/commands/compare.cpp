#include <fmt/format.h>

#include <memory>
#include <utility>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"
#include "cli/drawing/density.hpp"
#include "cli/views/comparison.hpp"

namespace mloga::cli {
namespace {

constexpr std::size_t picture_size = 256;

struct CompareArguments {
  Common common;
  std::vector<std::string> graphs;
  Words<Method> rivals{method_words().begin() + 1, method_words().end()};
  std::vector<std::pair<std::string, std::string>> orders;  ///< each name and file
  OrderFormat order_format = OrderFormat::pairs;
  Options options;
  std::vector<std::uint64_t> seeds;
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

std::pair<std::string, std::string> parse_named_order(const std::string& text) {
  const std::size_t sign = text.find('=');
  if (sign == 0 || sign >= text.size() - 1) throw std::invalid_argument("'" + text + "' is not NAME=FILE");
  return {text.substr(0, sign), text.substr(sign + 1)};
}

std::string order_file(std::string pattern, const std::string& graph) {
  const std::size_t place = pattern.find("{}");
  return place == std::string::npos ? pattern : pattern.replace(place, 2, graph);
}

struct ComparedInput {
  Graph graph;
  std::vector<std::vector<Node>> orders;
};

ComparedInput read_input(const std::string& path, const CompareArguments& arguments) {
  const NamedGraph named = arguments.common.read(path);
  ComparedInput input{named.graph, {}};
  for (const auto& [name, file] : arguments.orders)
    input.orders.push_back(read_order(order_file(file, path), named.names, arguments.order_format));
  return input;
}

/// Adds each row as soon as it is finished.
void compare(ComparedInput input, const CompareArguments& arguments, Comparison& comparison,
             std::vector<Density>& densities) {
  const Common& common = arguments.common;
  Graph& graph = input.graph;
  const auto judge = [&](Contender& contender, const std::vector<Node>& position, Entry entry) {
    entry.written_bits_per_link = compressed_bits_per_link(graph, position, {.execution = common.execution});
    entry.score = common.score(graph, position);
    if (contender.entries.empty() && !arguments.html.empty()) densities.emplace_back(graph, position, picture_size);
    contender.entries.push_back(entry);
  };
  const auto enter = [&](const std::string& name, Method method, Objective objective) {
    Contender contender{name, method == Method::multiscale};
    for (const std::uint64_t seed : arguments.seeds) {
      const Result result = common.order(graph, {.method = method,
                                                 .objective = objective,
                                                 .preset = arguments.options.preset,
                                                 .seed = seed,
                                                 .cancel = interrupted});
      if (interrupted()) throw Cancelled();
      judge(contender, result.position, {.seed = seed, .seconds = result.seconds, .converged = result.converged});
    }
    comparison.contenders.push_back(std::move(contender));
  };
  for (const auto& [word, objective] : objective_words()) {
    enter(objective == Objective::distance ? "multiscale" : "multiscale-" + word, Method::multiscale, objective);
  }
  for (const auto& [name, method] : arguments.rivals) enter(name, method, Objective::distance);
  for (std::size_t i = 0; i < input.orders.size(); ++i) {
    Contender contender{.name = arguments.orders[i].first, .is_timed = false};
    judge(contender, input.orders[i], {});
    comparison.contenders.push_back(std::move(contender));
  }
}

void draw_pictures(Comparison& comparison, const std::vector<Density>& densities) {
  for (const Density& density : densities) comparison.peak = std::max(comparison.peak, density.peak());
  for (std::size_t i = 0; i < std::min(densities.size(), comparison.contenders.size()); ++i) {
    constexpr Point square{picture_size, picture_size};
    const std::unique_ptr<Canvas> canvas = new_canvas({PictureFormat::png, square, square});
    densities[i].draw(*canvas, comparison.peak, {0, 0}, square.x);
    comparison.contenders[i].png = canvas->finish();
  }
}

/// Reads every input, so that a bad one fails before the work. Keeps the first, and those that cannot be read twice.
std::vector<std::optional<ComparedInput>> checked_inputs(const CompareArguments& arguments, Outputs& outputs) {
  std::vector<std::optional<ComparedInput>> inputs(arguments.graphs.size());
  for (std::size_t i = inputs.size(); i-- > 0;) {
    const std::string& graph = arguments.graphs[i];
    arguments.common.protect_inputs(outputs, {graph});
    for (const auto& [name, file] : arguments.orders) outputs.protect(order_file(file, graph));
    inputs[i] = read_input(graph, arguments);
    if (i > 0 && bytes_of(graph)) inputs[i].reset();
  }
  return inputs;
}

void run(CompareArguments& arguments) {
  if (arguments.seeds.empty()) arguments.seeds = {arguments.options.seed};
  Outputs outputs(say);
  std::vector<std::optional<ComparedInput>> inputs = checked_inputs(arguments, outputs);
  outputs.open("-");
  if (!arguments.html.empty()) outputs.open(arguments.html);
  const bool shows_tables = !arguments.csv && !arguments.json && arguments.html != "-";
  std::vector<Comparison> comparisons;
  std::exception_ptr stop;
  catch_interrupts();
  for (std::size_t i = 0; i < inputs.size() && !stop; ++i) {
    Comparison comparison{arguments.graphs[i]};
    std::vector<Density> densities;
    try {
      std::optional<ComparedInput> input = std::exchange(inputs[i], {});
      compare(input ? std::move(*input) : read_input(comparison.graph, arguments), arguments, comparison, densities);
    } catch (const std::exception&) {
      if (i == 0 && comparison.contenders.empty()) throw;
      stop = std::current_exception();
    }
    if (comparison.contenders.empty()) break;
    draw_pictures(comparison, densities);
    if (shows_tables) outputs.write("-", (i > 0 ? "\n" : "") + comparison_table(comparison));
    comparisons.push_back(std::move(comparison));
  }
  const std::string preset = word_for(preset_words(), arguments.options.preset);
  if (shows_tables && comparisons.size() > 1)
    outputs.write("-", fmt::format("\n{}\n{}", over_best_title, aligned(rows_over_best(comparisons))));
  if (arguments.csv) outputs.write("-", comparison_csv(comparisons, preset));
  if (arguments.json) outputs.write("-", comparison_json(comparisons, preset));
  if (!arguments.html.empty())
    outputs.write(arguments.html,
                  comparison_page(comparisons, preset, fmt::to_string(fmt::join(arguments.seeds, ", "))));
  outputs.commit();
  try {
    if (stop) std::rethrow_exception(stop);
  } catch (const std::exception& cause) {
    throw Error(
        fmt::format("{}; the rows that were finished have been written", interrupted() ? "interrupted" : cause.what()));
  }
}

}  // namespace

void add_compare(CLI::App& program) {
  const auto arguments = std::make_shared<CompareArguments>();
  Command command(program, "compare", "Set our objectives beside the competing orderings",
                  "mloga compare email-Enron.txt.gz --methods llp,bisection --html enron.html");
  command.positionals("GRAPH", arguments->graphs, "One graph or more");
  command.option("--methods", "A,B,...", "Default: all of " + joined(arguments->rivals),
                 [arguments](const std::string& list) { arguments->rivals = parse_rivals(list); });
  command.repeatable("--order", "NAME=FILE", "Another tool's order; {} in FILE stands for GRAPH",
                     [arguments](const std::string& text) { arguments->orders.push_back(parse_named_order(text)); });
  add_order_format(command, arguments->order_format);
  command.flag("--csv", arguments->csv, "Write CSV instead of a table");
  command.flag("--json", arguments->json, "Write JSON instead of a table");
  command.exclusive("--csv", "--json");
  command.path("--html", "FILE", arguments->html, "Also write a page with a chart and pictures");
  command.choice("--preset", arguments->options.preset, preset_words(), "For our own rows");
  add_seed(command, arguments->options.seed);
  command.option("--seeds", "N,N,...", "Run with each, and show the mean and the standard deviation",
                 [arguments](const std::string& list) {
                   for (const std::string& word : split_at_commas(list))
                     arguments->seeds.push_back(parse_unsigned(word));
                 });
  command.exclusive("--seed", "--seeds");
  arguments->common.add_reading(command);
  arguments->common.add_running(command);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
