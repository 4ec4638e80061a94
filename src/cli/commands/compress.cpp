#include <memory>

#include "cli/commands/subcommands.hpp"
#include "cli/solving/solve.hpp"

namespace mloga::cli {
namespace {

struct CompressArguments {
  Solve solve;
  std::string base;
  CompressOptions options;
};

void run(CompressArguments& arguments) {
  Solve& solve = arguments.solve;
  CompressOptions& options = arguments.options;
  options.order_format = solve.order_format;
  options.execution = solve.common.execution;
  options.notify = solve.common.notify();
  solve.bv = options.bv();
  solve.options.compression = options;
  const std::vector<std::string> files = compressed_files(arguments.base);
  solve.stream = files.front();
  solve.run(files, [&](Outputs& outputs, const NamedGraph& input, std::span<const Node> position) {
    write_compressed(outputs, arguments.base, input, position, options);
  });
  if (solve.common.verbosity == Verbosity::quiet) return;
  std::uint64_t written = 0;
  for (const std::string& file : files) {
    const std::uint64_t bytes = bytes_of(file).value_or(0);
    print_error(file + " has " + grouped(bytes) + " bytes\n");
    written += bytes;
  }
  solve.common.summarise_sizes(written, "the distinct arcs, without weights or repeats");
}

}  // namespace

void add_compress(CLI::App& program) {
  const auto arguments = std::make_shared<CompressArguments>();
  arguments->solve.options.objective = Objective::size;
  Command command(program, "compress", "Order a graph and write it in WebGraph's BV format",
                  "mloga compress email-Enron.txt.gz -o enron");
  arguments->solve.common.add_graph(command);
  command.path("-o,--output", "BASE", arguments->base, "Writes BASE.graph, .offsets, .properties and .order", true);
  arguments->solve.add(command);
  add_bv_options(command, arguments->options);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
