#include <fmt/core.h>

#include <memory>

#include "cli/commands/subcommands.hpp"
#include "cli/solving/solve.hpp"

namespace mloga::cli {
namespace {

struct PackArguments {
  Solve solve;
  std::string output = "-";
  PackOptions options;
};

void run(PackArguments& arguments) {
  Solve& solve = arguments.solve;
  if (arguments.output == "-" && is_terminal(Stream::output)) {
    throw std::invalid_argument("an archive is not written to a terminal; pass -o FILE.mlg");
  }
  PackOptions& options = arguments.options;
  if (options.in_lists && !options.random_access) throw std::invalid_argument("--in-lists needs --random-access");
  options.execution = solve.common.execution;
  solve.options.packing = options;
  solve.stream = arguments.output;
  Packed packed;
  solve.run({arguments.output}, [&](Outputs& outputs, const NamedGraph& input, std::span<const Node> position) {
    packed = write_archive(outputs, arguments.output, input, position, options);
  });
  solve.common.summarise_sizes(
      packed.bytes,
      fmt::format("checked, {} ids, {}in the {} order", options.keep_ids ? "with" : "without",
                  solve.common.drops_columns ? "without columns, " : "", packed.reordered ? "solver's" : "input's"));
}

}  // namespace

void add_pack(CLI::App& program) {
  const auto arguments = std::make_shared<PackArguments>();
  arguments->solve.options.objective = Objective::size;
  arguments->solve.shows_measures = false;
  Command command(program, "pack", "Store a graph in one small, checked file",
                  "mloga pack email-Enron.txt.gz -o enron.mlg");
  arguments->solve.common.add_graph(command);
  command.path("-o,--output", "FILE.mlg", arguments->output, "Default: standard output");
  command.flag("--random-access", arguments->options.random_access, "Write a file whose lists are read in place");
  command.flag("--in-lists", arguments->options.in_lists, "With that, also store the arcs that lead to each node");
  command.flag("--no-ids", "Leave out the ids, and number the nodes in the solver's order",
               [arguments] { arguments->options.keep_ids = false; });
  arguments->solve.common.add_storing(command);
  arguments->solve.add(command);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
