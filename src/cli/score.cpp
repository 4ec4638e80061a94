#include <fmt/core.h>

#include <memory>

#include "cli/report.hpp"
#include "cli/subcommands.hpp"

namespace mloga::cli {
namespace {

struct Arguments {
  Common common;
  std::string order;
  OrderFormat order_format = OrderFormat::pairs;
  BvOptions bv;
  bool json = false;
};

void run(const Arguments& arguments) {
  Outputs outputs;
  arguments.common.protect_inputs(outputs, {arguments.order});
  outputs.open("-");
  const NamedGraph input = arguments.common.read(arguments.common.graph);
  const std::vector<Node> position =
      arguments.order.empty() ? std::vector<Node>() : read_order(arguments.order, input.names, arguments.order_format);
  const Score result = score(input.graph, position, arguments.bv, arguments.common.execution);
  std::string text =
      fmt::format("{:18}{}\n{:18}{}\n{:18}{}\n", "nodes", result.nodes, "arcs", result.arcs, "loops", result.loops);
  for (const Measure& measure : measures) text += fmt::format("{:18}{:.4f}\n", measure.title, result.*measure.value);
  outputs.write("-", arguments.json ? score_json(result) : text);
  outputs.commit();
}

}  // namespace

void add_score(CLI::App& program) {
  const auto arguments = std::make_shared<Arguments>();
  Command command(program, "score", "Measure an order", "mloga score email-Enron.txt.gz enron.order");
  arguments->common.add_graph(command);
  command.positional("ORDER", arguments->order, "Default: the input order, by ascending id", false);
  command.flag("--json", arguments->json, "Write JSON");
  add_order_format(command, arguments->order_format);
  arguments->common.add_reading(command);
  arguments->common.add_running(command);
  add_bv_options(command, arguments->bv);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
