#include <fmt/core.h>

#include <memory>

#include "cli/commands/subcommands.hpp"
#include "cli/solving/report.hpp"

namespace mloga::cli {
namespace {

struct ScoreArguments {
  Common common;
  OrderInput order;
  BvOptions bv;
  bool json = false;
};

void run(const ScoreArguments& arguments) {
  Outputs outputs(say);
  arguments.common.protect_inputs(outputs, {arguments.order.path});
  outputs.open("-");
  const NamedGraph input = arguments.common.read(arguments.common.graph);
  const Score result = arguments.common.score(input.graph, arguments.order.read(input.names), arguments.bv);
  std::string text =
      fmt::format("{:18}{}\n{:18}{}\n{:18}{}\n", "nodes", result.nodes, "arcs", result.arcs, "loops", result.loops);
  for (const Measure& measure : measures) text += fmt::format("{:18}{:.4f}\n", measure.title, result.*measure.value);
  outputs.write("-", arguments.json ? score_json(result) : text);
  outputs.commit();
}

}  // namespace

void add_score(CLI::App& program) {
  const auto arguments = std::make_shared<ScoreArguments>();
  Command command(program, "score", "Measure an order: beta, log gap and BV bits per link",
                  "mloga score email-Enron.txt.gz enron.order");
  arguments->common.add_graph(command);
  arguments->order.add(command, "the input order, by ascending id");
  command.flag("--json", arguments->json, "Write JSON");
  arguments->common.add_reading(command);
  arguments->common.add_running(command);
  add_bv_options(command, arguments->bv);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
