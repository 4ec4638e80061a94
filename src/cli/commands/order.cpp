#include <memory>

#include "cli/commands/subcommands.hpp"
#include "cli/solving/solve.hpp"

namespace mloga::cli {

void add_order(CLI::App& program) {
  struct OrderArguments {
    Solve solve;
    std::string output = "-";
  };
  const auto arguments = std::make_shared<OrderArguments>();
  Command command(program, "order", "Find a good order for a graph's nodes",
                  "mloga order email-Enron.txt.gz -o enron.order");
  arguments->solve.common.add_graph(command);
  command.path("-o,--output", "ORDER", arguments->output, "Default: standard output");
  arguments->solve.add(command);
  command.on_run([arguments] {
    Solve& solve = arguments->solve;
    check_order_name(arguments->output, solve.order_format);
    solve.run({arguments->output}, [&](Outputs& outputs, const NamedGraph& input, std::span<const Node> position) {
      write_order(outputs, arguments->output, input.names, position, solve.order_format, solve.common.execution);
    });
  });
}

}  // namespace mloga::cli
