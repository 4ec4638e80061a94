#include <memory>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"

namespace mloga::cli {

namespace {

struct ConvertArguments {
  Common common;
  GraphOutput output;
};

void run(const ConvertArguments& arguments) {
  const Common& common = arguments.common;
  Outputs outputs(say);
  common.protect_inputs(outputs);
  arguments.output.open(outputs);
  arguments.output.write(outputs, common.read(common.graph), common);
}

}  // namespace

void add_convert(CLI::App& program) {
  const auto arguments = std::make_shared<ConvertArguments>();
  Command command(program, "convert", "Write the same graph in another format",
                  "mloga convert email-Enron.txt.gz -o enron.mtx.zst");
  arguments->common.add_graph(command);
  arguments->output.add(command);
  arguments->common.add_storing(command);
  arguments->common.add_reading(command);
  arguments->common.add_running(command);
  add_bv_options(command, arguments->output.options.bv);
  command.on_run([arguments] { run(*arguments); });
}

/// A conversion from an archive.
void add_unpack(CLI::App& program) {
  const auto arguments = std::make_shared<ConvertArguments>();
  arguments->common.reading.format = GraphFormat::archive;
  arguments->output.options.edges_once = true;
  Command command(program, "unpack", "Give back a packed graph", "mloga unpack enron.mlg -o enron.txt");
  command.positional("ARCHIVE", arguments->common.graph, "What pack wrote; - is standard input");
  arguments->output.add(command, false);
  arguments->common.add_storing(command);
  arguments->common.add_running(command);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
