#include <memory>

#include "cli/arguments/arguments.hpp"
#include "cli/commands/subcommands.hpp"

namespace mloga::cli {
namespace {

struct ApplyArguments {
  Common common;
  OrderInput order;
  GraphOutput output;
  bool keep_rows = false;
  bool node_data = false;
  NodeRows rows = NodeRows::with_ids;
  std::optional<std::size_t> side;
};

void apply_to_graph(const ApplyArguments& arguments, Outputs& outputs) {
  const Common& common = arguments.common;
  arguments.output.open(outputs);
  const NamedGraph graph = common.read(common.graph);
  arguments.output.write(outputs, graph, common, arguments.order.read(graph.names));
}

void apply_to_rows(const ApplyArguments& arguments, Outputs& outputs) {
  const Common& common = arguments.common;
  if (arguments.output.options.format)
    throw std::invalid_argument("--to does not apply: the rows keep the form that they came in");
  outputs.open(arguments.output.path);
  const Activity activity = common.writing(arguments.output.path);
  const NamedOrder order = read_named_order(arguments.order.path, arguments.order.format, arguments.common.execution);
  if (arguments.keep_rows) {
    rename_edge_rows(outputs, arguments.output.path, common.graph, order, common.read_options());
  } else {
    reorder_node_data(outputs, arguments.output.path, common.graph,
                      arguments.side ? order_of_side(order, *arguments.side - 1) : order, common.read_options(),
                      arguments.rows);
  }
  outputs.commit();
}

void run(ApplyArguments& arguments) {
  arguments.node_data = arguments.node_data || arguments.rows != NodeRows::with_ids;
  if (arguments.side && !arguments.node_data) throw std::invalid_argument("--side needs --node-data");
  Outputs outputs(say);
  arguments.common.protect_inputs(outputs, {arguments.order.path});
  (arguments.keep_rows || arguments.node_data ? apply_to_rows : apply_to_graph)(arguments, outputs);
}

}  // namespace

void add_apply(CLI::App& program) {
  const auto arguments = std::make_shared<ApplyArguments>();
  Command command(program, "apply", "Renumber a graph, or the data that go with it, by an order",
                  "mloga apply email-Enron.txt.gz enron.order -o ordered.mtx");
  arguments->common.add_graph(command);
  arguments->order.add(command);
  arguments->output.add(command);
  arguments->common.add_storing(command);
  command.flag("--keep-rows", arguments->keep_rows, "Rename the two ends of each row, and leave all else as it is");
  command.flag("--node-data", arguments->node_data,
               "GRAPH is a table or a .npy array with a row for each node: reorder it");
  command.flag("--no-ids", "That table has no ids: row i is node i",
               [arguments] { arguments->rows = NodeRows::without_ids; });
  command.flag("--keep-unlinked", "That table also has nodes without edges: put them last",
               [arguments] { arguments->rows = NodeRows::with_unlinked; });
  command.flag("--id-list", "GRAPH is a list or array of ids: rename them",
               [arguments] { arguments->rows = NodeRows::id_list; });
  for (const char* flag : {"--node-data", "--no-ids", "--keep-unlinked", "--id-list"})
    command.exclusive("--keep-rows", flag);
  command.exclusive("--no-ids", "--keep-unlinked");
  command.exclusive("--no-ids", "--id-list");
  command.exclusive("--keep-unlinked", "--id-list");
  command.exclusive("--arcs-only", "--keep-rows");
  command.exclusive("--arcs-only", "--node-data");
  command.integer("--side", arguments->side, 1, 2, "Whose data they are, if the order has two sides");
  arguments->common.add_reading(command);
  arguments->common.add_running(command);
  add_bv_options(command, arguments->output.options.bv);
  command.on_run([arguments] { run(*arguments); });
}

}  // namespace mloga::cli
