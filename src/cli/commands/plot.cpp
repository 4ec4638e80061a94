#include <filesystem>
#include <memory>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"
#include "cli/views/matrix_figure.hpp"

namespace mloga::cli {
namespace {

struct PlotArguments {
  Common common;
  OrderInput order;
  Options options;
  PictureFile picture{PictureFormat::png};
};

Point parse_picture_size(std::string_view text) {
  const std::size_t cross = text.find('x');
  const auto length = [](std::string_view digits) { return static_cast<double>(parse_integer(digits, 64, 16384)); };
  return {length(text.substr(0, cross)), cross == std::string_view::npos ? 0 : length(text.substr(cross + 1))};
}

void run(const PlotArguments& arguments) {
  const Common& common = arguments.common;
  Outputs outputs(say);
  common.protect_inputs(outputs, {arguments.order.path});
  outputs.open(arguments.picture.path);
  NamedGraph input = common.read(common.graph);
  const std::vector<Node> position = arguments.order.path.empty()
                                         ? common.order(input.graph, arguments.options).position
                                         : arguments.order.read(input.names);
  const std::array panels{Panel{{}, common.score(input.graph, {})},
                          Panel{position, common.score(input.graph, position)}};
  outputs.write(arguments.picture.path,
                matrix_figure(arguments.picture, std::filesystem::path(common.graph).filename(), input.graph, panels));
  outputs.commit();
}

}  // namespace

void add_plot(CLI::App& program) {
  const auto arguments = std::make_shared<PlotArguments>();
  Command command(program, "plot", "Draw the adjacency matrix before and after ordering",
                  "mloga plot email-Enron.txt.gz enron.order -o enron.png");
  arguments->common.add_graph(command);
  arguments->order.add(command, "order the graph now");
  command.path("-o,--output", "FILE", arguments->picture.path, "The picture: .png, .svg or .pdf", true);
  command.option("--size", "WIDTH[xHEIGHT]", "In pixels, or for PDF in points (default 1340)",
                 [arguments](const std::string& text) { arguments->picture.size = parse_picture_size(text); });
  add_objective_and_preset(command, arguments->options);
  add_seed(command, arguments->options.seed);
  arguments->common.add_reading(command);
  arguments->common.add_running(command);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
