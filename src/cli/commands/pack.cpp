#include <fmt/core.h>

#include <memory>

#include "cli/commands/subcommands.hpp"
#include "cli/solving/solve.hpp"

namespace mloga::cli {
namespace {

struct PackArguments {
  Solve solve;
  std::string output = "-";
  bool no_ids = false;
};

void run(PackArguments& arguments) {
  Solve& solve = arguments.solve;
  if (arguments.output == "-" && is_terminal(Stream::output)) {
    throw std::invalid_argument("an archive is not written to a terminal; pass -o FILE.mlg");
  }
  solve.options.packing = PackOptions{.keep_ids = !arguments.no_ids};
  solve.stream = arguments.output;
  Packed packed;
  bool is_exact = true;
  solve.run({arguments.output}, [&](Outputs& outputs, const NamedGraph& input, std::span<const Node> position) {
    is_exact = !input.values_changed;
    packed = write_archive(outputs, arguments.output, input, position,
                           {!arguments.no_ids, solve.common.execution, solve.common.notify()});
  });
  solve.common.summarise_sizes(
      packed.bytes, fmt::format("{}, {} ids, in the {} order", is_exact ? "checked" : "some values changed",
                                arguments.no_ids ? "without" : "with", packed.reordered ? "solver's" : "input's"));
}

}  // namespace

void add_pack(CLI::App& program) {
  const auto arguments = std::make_shared<PackArguments>();
  arguments->solve.options.objective = Objective::size;
  arguments->solve.shows_measures = false;
  arguments->solve.common.reading.own_ids = true;
  Command command(program, "pack", "Store a graph in one small, checked file",
                  "mloga pack email-Enron.txt.gz -o enron.mlg");
  arguments->solve.common.add_graph(command);
  command.path("-o,--output", "FILE.mlg", arguments->output, "Default: standard output");
  command.flag("--no-ids", arguments->no_ids, "Keep the structure alone, numbered in the solver's order");
  arguments->solve.add(command);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
