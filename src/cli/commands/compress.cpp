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
  std::vector<std::string> files = compressed_files(arguments.base);
  solve.stream = files.front();
  bool has_rows = false;
  const std::string rows = files.back().substr(0, files.back().rfind('.')) + ".rows";
  solve.run(files, [&](Outputs& outputs, const NamedGraph& input, std::span<const Node> position) {
    write_compressed(outputs, arguments.base, input, position, options);
    has_rows = outputs.is_open(rows);
  });
  if (solve.common.verbosity == Verbosity::quiet) return;
  if (has_rows) files.push_back(rows);
  std::uint64_t written = 0;
  for (const std::string& file : files) {
    const std::uint64_t bytes = bytes_of(file).value_or(0);
    print_error(file + " has " + grouped(bytes) + " bytes\n");
    written += bytes;
  }
  solve.common.summarise_sizes(written, solve.common.drops_columns ? "the arcs alone" : "every row");
}

}  // namespace

void add_compress(CLI::App& program) {
  const auto arguments = std::make_shared<CompressArguments>();
  arguments->solve.options.objective = Objective::size;
  Command command(program, "compress", "Order a graph and write it in WebGraph's BV format",
                  "mloga compress email-Enron.txt.gz -o enron");
  arguments->solve.common.add_graph(command);
  command.path("-o,--output", "BASE", arguments->base,
               "Writes BASE.graph, .offsets, .properties and .order, and .rows for repeats and columns", true);
  arguments->solve.common.add_storing(command);
  arguments->solve.add(command);
  add_bv_options(command, arguments->options);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
