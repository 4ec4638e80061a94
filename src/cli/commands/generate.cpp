#include <fmt/core.h>

#include <memory>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"

namespace mloga::cli {
namespace {

/// The names that the format itself would give the nodes.
NodeNames plain_numbers(const GraphOutput& output, std::size_t nodes) {
  const GraphFormat format = output_format(output.path, output.options);
  return NodeNames(nodes, format == GraphFormat::matrix_market || format == GraphFormat::metis ? 1 : 0);
}

struct GenerateArguments {
  Common common;
  std::string kind;
  GenerateOptions options;
  GraphOutput output;
};

void run(GenerateArguments& arguments) {
  arguments.options.kind = parse_word(kind_words(), arguments.kind);
  arguments.options.execution = arguments.common.execution;
  arguments.output.options.lossy = true;  // R-MAT's isolated nodes mean nothing
  Outputs outputs(say);
  arguments.output.open(outputs);
  const Graph graph = [&] {
    const Activity activity(arguments.common.verbosity, "generating");
    return generate(arguments.options);
  }();
  arguments.output.write(outputs, {graph, plain_numbers(arguments.output, graph.nodes())}, arguments.common);
  if (arguments.common.verbosity == Verbosity::quiet) return;
  print_error(fmt::format("generated {} nodes, {} arcs\n", grouped(graph.nodes()), grouped(graph.arcs())));
}

}  // namespace

void add_generate(CLI::App& program) {
  const auto arguments = std::make_shared<GenerateArguments>();
  Command command(program, "generate", "Make an undirected test graph",
                  "mloga generate communities --nodes 100000 --shuffle -o graph.txt");
  command.positional("KIND", arguments->kind, joined(kind_words()));
  arguments->output.add(command);
  command.integer("--nodes", arguments->options.nodes, 2, max_nodes, "Default 100000");
  add_generated_degree(command, arguments->options);
  command.flag("--shuffle", arguments->options.shuffle, "Give the nodes random ids");
  add_seed(command, arguments->options.seed);
  arguments->common.add_running(command);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
