#include <fmt/core.h>

#include <memory>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"

namespace mloga::cli {
namespace {

struct NeighboursArguments {
  Common common;
  std::vector<std::string> ids;
  std::optional<OrderFormat> order_format;
  Way way = Way::out;
};

void run(const NeighboursArguments& arguments) {
  const Common& common = arguments.common;
  Outputs outputs(say);
  common.protect_inputs(outputs, {common.graph + ".order"});
  outputs.open("-");
  const CompressedGraph graph(common.graph, arguments.order_format, common.execution, common.notify(),
                              common.reading.by_position);
  std::vector<Node> nodes;
  for (const std::string& id : arguments.ids) {
    const std::optional<Node> node = graph.names().find(id, arguments.way == Way::in ? 1 : 0);
    if (!node) {
      const char* const side = arguments.way == Way::in ? "on the graph's second side" : "on the graph's first side";
      throw Error(fmt::format("{}: node '{}' is unknown: it is not {}", common.graph, id,
                              graph.names().sides().empty() ? "in the graph" : side));
    }
    nodes.push_back(*node);
  }
  write_neighbours(outputs, "-", graph, nodes, arguments.way, common.execution);
  outputs.commit();
}

}  // namespace

void add_neighbours(CLI::App& program) {
  const auto arguments = std::make_shared<NeighboursArguments>();
  Command command(program, "neighbours", "Print some nodes' arcs from a compressed graph, without unpacking it",
                  "mloga neighbours enron.mlg 0 1");
  command.positional("GRAPH", arguments->common.graph, "An archive, what was given to compress -o, or any BV graph");
  command.positionals("ID", arguments->ids, "The nodes, by their own ids");
  command.choice("--order-format", arguments->order_format, order_format_words(),
                 "Default: as BASE.properties says, or else pairs");
  command.flag("--in", "The arcs that lead to them, instead", [arguments] { arguments->way = Way::in; });
  arguments->common.add_by_position(command);
  arguments->common.add_running(command);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
