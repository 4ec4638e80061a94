#include <filesystem>
#include <memory>
#include <numeric>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"

namespace mloga::cli {
namespace {

/// A BV graph that replaces a compressed set notes that it is in the input order, so that decompress will refuse the
/// BASE.order which is left over.
std::vector<Node> order_to_note(const GraphOutput& output, const NamedGraph& graph) {
  if (output_format(output.path, output.options) != GraphFormat::bv) return {};
  const std::vector<std::string> files = compressed_files(output.path);
  if (!std::filesystem::exists(files.front()) || !std::filesystem::exists(files.back())) return {};
  std::vector<Node> position(graph.names.size());
  std::iota(position.begin(), position.end(), 0);
  return position;
}

}  // namespace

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
  arguments->common.add_reading(command);
  arguments->common.add_running(command);
  add_bv_options(command, arguments->output.options.bv);
  command.on_run([arguments] {
    const Common& common = arguments->common;
    Outputs outputs(say);
    common.protect_inputs(outputs);
    arguments->output.open(outputs);
    const NamedGraph graph = common.read(common.graph);
    arguments->output.write(outputs, graph, common, order_to_note(arguments->output, graph));
  });
}

}  // namespace mloga::cli
