#include <memory>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"

namespace mloga::cli {
namespace {

struct DecompressArguments {
  Common common;
  GraphOutput output;
  std::optional<OrderFormat> order_format;
};

void run(const DecompressArguments& arguments) {
  const Common& common = arguments.common;
  Outputs outputs(say);
  common.protect_inputs(outputs, {compressed_files(common.graph).back()});
  arguments.output.open(outputs);
  const NamedGraph graph = [&] {
    const Activity activity(common.verbosity, "reading");
    if (common.reading.by_position) return read_graph(common.graph, common.read_options());
    return read_compressed(common.graph, arguments.order_format, common.execution, common.notify());
  }();
  arguments.output.write(outputs, graph, common);
}

}  // namespace

void add_decompress(CLI::App& program) {
  const auto arguments = std::make_shared<DecompressArguments>();
  Command command(program, "decompress", "Give back a compressed graph under its own ids",
                  "mloga decompress enron -o enron.txt");
  command.positional("BASE", arguments->common.graph, "What was given to compress -o");
  arguments->common.reading.format = GraphFormat::bv;
  arguments->output.add(command, false);
  command.choice("--order-format", arguments->order_format, order_format_words(),
                 "Default: as BASE.properties says, or else pairs");
  arguments->common.add_storing(command);
  arguments->common.add_by_position(command);
  arguments->common.add_running(command);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
