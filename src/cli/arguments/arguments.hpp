// The arguments that several subcommands share.
#pragma once

#include "cli/arguments/command.hpp"
#include "cli/terminal/progress.hpp"
#include "mloga/mloga.hpp"

namespace mloga::cli {

/// For a score whose bits will not be shown, because those that were written take their place.
inline constexpr BvOptions quickest_bv{.window = 0, .min_interval = 0};

/// How to read a graph, where to run, and how much to say.
struct Common {
  std::string graph;
  ReadOptions reading{.arcs_only = true};
  bool drops_columns = false;
  Execution execution{.monitor = &monitor()};
  Verbosity verbosity = Verbosity::normal;

  void add_graph(Command& command);
  void add_reading(Command& command);
  /// For a subcommand that writes the graph again, and so reads all of it.
  void add_storing(Command& command);
  void add_by_position(Command& command);
  void add_running(Command& command);
  void add_memory(Command& command);

  /// Says remarks, unless the run is quiet.
  Notify notify() const;
  ReadOptions read_options() const;
  NamedGraph read(const std::string& path) const;
  /// What of a graph that has been read is to be written.
  NamedGraph to_store(NamedGraph input) const;
  /// Orders the graph on these threads, and shows the progress.
  Result order(Graph& input, Options options) const;
  Score score(const Graph& input, std::span<const Node> position, const BvOptions& bv = {}) const;
  /// Shows the progress of writing to `file`, unless that is the terminal itself.
  Activity writing(const std::string& file) const;
  /// Says how many bytes the input has, if it is a file, and how many were written.
  void summarise_sizes(std::uint64_t written, std::string_view content) const;
  /// Keeps the graph, its volumes and `others` from being overwritten.
  void protect_inputs(Outputs& outputs, std::initializer_list<std::string> others = {}) const;
};

/// Nothing unless it is a regular file.
std::optional<std::uint64_t> bytes_of(const std::string& file);

void add_seed(Command& command, std::uint64_t& seed);
void add_objective_and_preset(Command& command, Options& options);
void add_order_format(Command& command, OrderFormat& format);
void add_bv_options(Command& command, BvOptions& options);
void add_bv_options(Command& command, CompressOptions& options);
void add_generated_degree(Command& command, GenerateOptions& options);

/// An order to be read.
struct OrderInput {
  std::string path;
  OrderFormat format = OrderFormat::pairs;

  /// With `otherwise`, which says what happens without one, the order may be left out.
  void add(Command& command, const std::string& otherwise = {});
  /// No positions if it was left out.
  std::vector<Node> read(const NodeNames& names) const;
};

/// A graph to be written.
struct GraphOutput {
  std::string path;
  WriteOptions options;

  void add(Command& command, bool required = true);
  void open(Outputs& outputs) const;
  /// Commits, too. `position` is as in WriteOptions.
  void write(Outputs& outputs, const NamedGraph& graph, const Common& common,
             std::span<const Node> position = {}) const;
};

}  // namespace mloga::cli
