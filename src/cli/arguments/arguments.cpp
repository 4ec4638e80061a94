#include "cli/arguments/arguments.hpp"

#include <fmt/core.h>

#include <climits>
#include <filesystem>

namespace mloga::cli {
namespace {

template <class Settings>
void add_bv_flags(Command& command, Settings& settings, const std::string& usual_interval,
                  const std::string& usual_zeta) {
  command.group("WebGraph settings");
  command.integer("--window", settings.window, 0, 4096, "Earlier lists that a list may copy from (default 7)");
  command.integer("--max-ref-count", settings.max_references, -1, INT_MAX,
                  "Longest chain of copies; -1 for any (default 3)");
  command.integer("--min-interval-length", settings.min_interval, 0, INT_MAX,
                  "Shortest interval; 0 for none (" + usual_interval + ")");
  command.integer("--zeta-k", settings.zeta, 1, 7, "Parameter of the residuals' code (" + usual_zeta + ")");
}

}  // namespace

void Common::add_graph(Command& command) {
  command.positional("GRAPH", graph, "A graph in any supported format; - is standard input");
}

void Common::add_reading(Command& command) {
  command.group("Reading");
  command.choice("--format", reading.format, format_words(), "The graph's format, if its content does not show it");
  command.option("--columns", "SOURCE,TARGET[,WEIGHT]", "An edge list's columns, by name or by number from 1",
                 [this](const std::string& list) { reading.columns = split_at_commas(list); });
  command.path("--member", "NAME", reading.member, "The graph to take from a tar or zip file");
  if (!command.has("--nodes")) {
    command.option("--nodes", "N[,M]", "The ids are 0 to N-1, isolated nodes included; M sizes a second side",
                   [this](const std::string& list) {
                     const std::size_t comma = list.find(',');
                     reading.nodes = parse_integer(list.substr(0, comma), 1, max_nodes);
                     if (comma != std::string::npos)
                       reading.second_side = parse_integer(list.substr(comma + 1), 1, max_nodes);
                   });
  }
  command.flag("--weighted", reading.weighted, "Weigh the arcs by the third column, or by the format's own weights");
  command.path("--volumes", "FILE", reading.volumes, "How much of the line each node takes: 'node volume' lines");
  command.flag("--directed", "Each edge is one arc, whatever the header says",
               [this] { reading.direction = Direction::directed; });
  command.flag("--undirected", "Each edge is an arc in both directions",
               [this] { reading.direction = Direction::undirected; });
  command.exclusive("--directed", "--undirected");
  command.flag("--bipartite", reading.bipartite, "The two columns hold different kinds of node, each with its own ids");
  command.flag("--header", "The edge list has a header row", [this] { reading.header_row = true; });
  command.flag("--no-header", "Its first row is an edge", [this] { reading.header_row = false; });
  command.exclusive("--header", "--no-header");
  add_by_position(command);
}

void Common::add_by_position(Command& command) {
  command.flag("--by-position", reading.by_position, "Read a compressed set as WebGraph does, without its ids");
}

void Common::add_storing(Command& command) {
  reading.arcs_only = false;
  command.flag("--arcs-only", drops_columns, "Leave out all columns but the two ends");
}

void Common::add_running(Command& command) {
  command.group("Running");
  command.integer("--threads", execution.threads, 1, max_threads, "Default: all that affinity and the CPU quota allow");
  command.choice("--runtime", execution.runtime, runtime_words(), "The scheduler (default tbb)");
  add_memory(command);
  command.flag("--pin", execution.pin, "Bind each thread to a CPU, physical cores first");
  command.flag("-q,--quiet", "Say nothing but errors", [this] { verbosity = Verbosity::quiet; });
}

void Common::add_memory(Command& command) {
  command.option("--memory", "SIZE", "A ceiling, such as 21G; default: all that the machine or container has",
                 [this](const std::string& text) { execution.memory = parse_size(text); });
}

Notify Common::notify() const {
  if (verbosity == Verbosity::quiet) return {};
  return [](const std::string& remark) { say(remark); };
}

ReadOptions Common::read_options() const {
  ReadOptions options = reading;
  options.execution = execution;
  options.notify = notify();
  // Weights that the solver adds up would hide the repeats, which are still to be written.
  if (drops_columns && !reading.weighted && reading.columns.size() < 3) options.arcs_only = true;
  return options;
}

NamedGraph Common::read(const std::string& path) const {
  const Activity activity(verbosity, "reading");
  return read_graph(path, read_options());
}

NamedGraph Common::to_store(NamedGraph input) const {
  return drops_columns ? without_columns(std::move(input), execution) : input;
}

Result Common::order(Graph& input, Options options) const {
  const Activity activity(verbosity, "ordering");
  options.execution = execution;
  if (verbosity == Verbosity::verbose) options.progress = log_step;
  Result result = order_in_place(input, options);
  if (verbosity != Verbosity::quiet)
    std::ranges::for_each(result.economies, [](const std::string& remark) { say(remark); });
  return result;
}

Score Common::score(const Graph& input, std::span<const Node> position, const BvOptions& bv) const {
  const Activity activity(verbosity, "scoring");
  return mloga::score(input, position, bv, execution);
}

Activity Common::writing(const std::string& file) const {
  const bool to_terminal = (file == "-" || file.starts_with("/dev/")) && is_terminal(Stream::output);
  return {to_terminal ? Verbosity::quiet : verbosity, "writing"};
}

void Common::summarise_sizes(std::uint64_t written, std::string_view content) const {
  if (verbosity == Verbosity::quiet) return;
  const std::optional<std::uint64_t> input = bytes_of(graph == "-" ? "/dev/stdin" : graph);
  print_error(fmt::format("{}wrote {} bytes: {}\n", input ? fmt::format("read {} bytes, ", grouped(*input)) : "",
                          grouped(written), content));
}

std::optional<std::uint64_t> bytes_of(const std::string& file) {
  std::error_code error;
  const std::uint64_t bytes = std::filesystem::file_size(file, error);
  return error ? std::nullopt : std::optional(bytes);
}

void Common::protect_inputs(Outputs& outputs, std::initializer_list<std::string> others) const {
  std::vector<std::string> inputs(others);
  inputs.insert(inputs.end(), {graph, reading.volumes});
  if (std::count(inputs.begin(), inputs.end(), "-") > 1) {
    throw std::invalid_argument("only one input can be standard input");
  }
  for (const std::string& input : inputs) {
    if (!input.empty()) outputs.protect(input);
  }
}

void add_seed(Command& command, std::uint64_t& seed) {
  command.option("--seed", "N", "Seed of the random choices (default 1)",
                 [&seed](const std::string& text) { seed = parse_unsigned(text); });
}

void add_objective_and_preset(Command& command, Options& options) {
  command.choice("--objective", options.objective, objective_words(),
                 "Short arcs (low beta), small gaps, fast PageRank, or the smallest file (default " +
                     word_for(objective_words(), options.objective) + ")");
  command.choice("--preset", options.preset, preset_words(), "How hard to try, or the paper's method");
}

void add_order_format(Command& command, OrderFormat& format) {
  command.choice("--order-format", format, order_format_words(), "How orders are read and written (default pairs)");
}

void add_bv_options(Command& command, BvOptions& options) { add_bv_flags(command, options, "default 4", "default 3"); }

void add_bv_options(Command& command, CompressOptions& options) {
  add_bv_flags(command, options, "default: the best", "default: the best");
}

void add_generated_degree(Command& command, GenerateOptions& options) {
  command.positive("--degree", "X", options.degree, "Arcs drawn for each node, but for a grid (default 16)");
}

void OrderInput::add(Command& command, const std::string& otherwise) {
  command.positional("ORDER", path, otherwise.empty() ? "Each node's new number" : "Default: " + otherwise,
                     otherwise.empty());
  add_order_format(command, format);
}

std::vector<Node> OrderInput::read(const NodeNames& names) const {
  return path.empty() ? std::vector<Node>() : read_order(path, names, format);
}

void GraphOutput::add(Command& command, bool required) {
  if (!required) path = "-";
  command.path("-o,--output", "FILE", path, "Format and compression follow the extension; - is standard output",
               required);
  const Words<GraphFormat> formats{{"edges", GraphFormat::edge_list},       {"mtx", GraphFormat::matrix_market},
                                   {"metis", GraphFormat::metis},           {"bv", GraphFormat::bv},
                                   {"mlg", GraphFormat::archive},           {"npy", GraphFormat::npy},
                                   {"edge-index", GraphFormat::edge_index}, {"pairs32", GraphFormat::pairs32},
                                   {"pairs64", GraphFormat::pairs64}};
  command.choice("--to", options.format, formats, "The format to write, whatever the extension");
  command.flag("--lossy", options.lossy, "Leave out what the format has no place for");
}

void GraphOutput::open(Outputs& outputs) const {
  for (const std::string& file : graph_files(path, options)) outputs.open(file);
}

void GraphOutput::write(Outputs& outputs, const NamedGraph& graph, const Common& common,
                        std::span<const Node> position) const {
  WriteOptions full = options;
  full.position = position;
  full.execution = common.execution;
  full.notify = common.notify();
  if (full.notify && !full.format && path.ends_with(".graph")) {
    say(path + ": writing METIS; pass --to bv for WebGraph's format");
  }
  const Activity activity = common.writing(path);
  write_graph(outputs, path, common.to_store(graph), full);
  outputs.commit();
}

}  // namespace mloga::cli
