#include <memory>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"

namespace mloga::cli {

void add_unpack(CLI::App& program) {
  struct UnpackArguments {
    Common common;
    GraphOutput output;
  };
  const auto arguments = std::make_shared<UnpackArguments>();
  arguments->common.reading.format = GraphFormat::archive;
  arguments->output.options.edges_once = true;
  Command command(program, "unpack", "Give back a packed graph", "mloga unpack enron.mlg -o enron.txt");
  command.positional("ARCHIVE", arguments->common.graph, "What pack wrote; - is standard input");
  arguments->output.add(command, false);
  arguments->common.add_storing(command);
  arguments->common.add_running(command);
  command.on_run([arguments] {
    const Common& common = arguments->common;
    Outputs outputs(say);
    common.protect_inputs(outputs);
    arguments->output.open(outputs);
    arguments->output.write(outputs, common.read(common.graph), common);
  });
}

}  // namespace mloga::cli
