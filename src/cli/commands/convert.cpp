#include <memory>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"

namespace mloga::cli {

void add_convert(CLI::App& program) {
  struct ConvertArguments {
    Common common;
    GraphOutput output;
  };
  const auto arguments = std::make_shared<ConvertArguments>();
  Command command(program, "convert", "Write the same graph in another format",
                  "mloga convert email-Enron.txt.gz -o enron.mtx.zst");
  arguments->common.add_graph(command);
  arguments->output.add(command);
  arguments->common.add_storing(command);
  arguments->common.add_reading(command);
  arguments->common.add_running(command);
  add_bv_options(command, arguments->output.options.bv);
  command.on_run([arguments] {
    const Common& common = arguments->common;
    Outputs outputs(say);
    common.protect_inputs(outputs);
    arguments->output.open(outputs);
    arguments->output.write(outputs, common.read(common.graph), common);
  });
}

}  // namespace mloga::cli
