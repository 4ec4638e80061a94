// Graphs and orders in files. Everything here throws mloga::Error for bad input or failed I/O.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mloga/error.hpp"
#include "mloga/graph.hpp"
#include "mloga/score.hpp"

namespace mloga {

enum class GraphFormat {
  edge_list,
  matrix_market,
  metis,
  dimacs,
  bv,
  adjacency,
  archive,
  npy,         ///< a NumPy array of shape (m, 2)
  edge_index,  ///< one of shape (2, m)
  pairs32,     ///< raw little-endian source and target, in 32 bits each
  pairs64,
  graph_text,  ///< WebGraph's .graph-txt
};

enum class OrderFormat {
  pairs,       ///< a '#' line, then "node<TAB>position" lines
  positions,   ///< line i holds the position of node i
  inverse,     ///< line p holds the node at position p
  webgraph32,  ///< positions as big-endian 32-bit integers
  webgraph64,  ///< the same in 64 bits
  npy,         ///< positions as a NumPy array
};

constexpr bool holds_ids(OrderFormat format) { return format == OrderFormat::pairs || format == OrderFormat::inverse; }

/// Takes remarks that are not errors, such as that a header was skipped.
using Notify = std::function<void(const std::string&)>;

struct NameList;
struct Table;

/// What a file calls the nodes. They are numbered in ascending order of name: numbers by value, then text by bytes.
class NodeNames {
 public:
  /// The numbers from `first` on.
  NodeNames() = default;
  explicit NodeNames(std::size_t count, std::uint64_t first = 0) : count_(count), first_(first) {}
  /// These labels, in any order; find() then gives each one's node. Throws std::invalid_argument if two are equal.
  static NodeNames from_labels(std::span<const std::string> labels, const Execution& execution = {});
  /// Two kinds of node, each with ids of its own. The first side's nodes come first.
  static NodeNames of_two_sides(const NodeNames& first, const NodeNames& second);
  /// For the library's own use: NameList is not part of the API.
  explicit NodeNames(NameList list);

  std::size_t size() const { return count_; }
  std::string operator[](Node node) const;
  /// With two sides, `side` is 0 or 1; otherwise it is ignored.
  std::optional<Node> find(std::string_view name, std::size_t side = 0) const;
  /// The same for names that are whole numbers, without the text.
  std::optional<Node> find(std::uint64_t number, std::size_t side = 0) const;
  std::optional<std::uint64_t> number(Node node) const;
  /// Two, or none.
  std::span<const NodeNames> sides() const { return sides_ ? std::span(*sides_) : std::span<const NodeNames>(); }
  /// The first name, if the names are consecutive numbers.
  std::optional<std::uint64_t> consecutive_from() const {
    return list_ || sides_ ? std::nullopt : std::optional(first_);
  }

 private:
  friend struct NameList;

  std::size_t count_ = 0;
  std::uint64_t first_ = 0;
  std::shared_ptr<const NameList> list_;
  std::shared_ptr<const std::vector<NodeNames>> sides_;
};

struct NamedGraph {
  Graph graph;
  NodeNames names;
  /// The weights are the file's own. Otherwise any that the graph has count repeated arcs.
  bool weighted = false;
  /// Undirected if the file gave each edge once for both of its arcs.
  Direction direction = Direction::directed;
  /// For a rectangular matrix or two sides, the rows: they are the first nodes, and the columns follow. Otherwise 0.
  std::uint64_t matrix_rows = 0;
  /// What the file calls the sources, the targets and the further columns. It may name only the first few, or none.
  std::vector<std::string> headings = {};
  /// The cells of the further columns, or null; see columns.hpp. They belong to the arcs of this very `graph`.
  std::shared_ptr<const Table> table = {};
  /// What the file says of each node, such as METIS's vertex weights; or none.
  std::vector<std::string> notes = {};
  /// The file was an array of shape (2, m), and one that is written by its extension will be too.
  bool was_edge_index = false;
};

struct ReadOptions {
  /// These three are told from the content unless they are set.
  std::optional<GraphFormat> format = {};
  std::optional<Direction> direction = {};
  std::optional<bool> header_row = {};
  /// Weigh the arcs by the file's weights, and in METIS files its vertex weights as volumes.
  bool weighted = false;
  /// A file of "node volume" lines, or of one volume a line in ascending order of name.
  std::string volumes = {};
  Execution execution = {};
  Notify notify = {};
  /// An edge list's source, target and perhaps weight, each by name or by number from 1. A third implies `weighted`.
  std::vector<std::string> columns = {};
  /// The file to read from a tar or zip file that holds several graphs.
  std::string member = {};
  /// The ids of an edge or adjacency list are 0 to nodes - 1, and those that it does not name are isolated nodes.
  std::optional<std::uint64_t> nodes = {};
  /// A set that write_compressed() wrote is read as WebGraph reads it, without its ids, repeats and columns.
  bool by_position = false;
  /// Sources and targets are different kinds of node, even where their ids are equal. Arcs lead from the first to the
  /// second.
  bool bipartite = false;
  /// Leaves out the table and the notes. Ordering and scoring need neither, and reading is then quicker.
  bool arcs_only = false;
  /// With `nodes`, which then counts the first side, the size of a second. It implies `bipartite`.
  std::optional<std::uint64_t> second_side = {};
};

/// "-" is standard input. gzip, bzip2, xz, zstd, tar and zip are undone on the way. A folder is read as parts.
NamedGraph read_graph(const std::string& path, const ReadOptions& options = {});

/// Returns each node's position. Names any node that is repeated, missing or unknown.
std::vector<Node> read_order(const std::string& path, const NodeNames& names, OrderFormat format = OrderFormat::pairs);

/// The nodes that an order lists, in the pairs or the inverse format.
NodeNames read_order_names(const std::string& path, OrderFormat format = OrderFormat::pairs);

/// An order together with the ids that it is of.
struct NamedOrder {
  NodeNames names;
  std::vector<Node> position;
  /// False if the file had none, so that the ids are only taken to be 0, 1, 2 and so on.
  bool has_ids = true;
};

/// Reads an order without its graph. In a format that has no ids, they are 0, 1, 2 and so on.
NamedOrder read_named_order(const std::string& path, OrderFormat format = OrderFormat::pairs,
                            const Execution& execution = {});

/// For Options::update: each node's position in `earlier`, or `new_node` if it is not there.
std::vector<Node> carried_over(const NamedOrder& earlier, const NodeNames& names, const Execution& execution = {});

class OutputFile;

/// Files that appear whole, on commit(), or not at all. A name that ends in .gz, .bz2, .xz or .zst is compressed. "-"
/// is standard output; it, pipes and devices are written to directly.
class Outputs {
 public:
  Outputs();
  /// `notify` hears of files that commit() has had to keep under another name, or to write in place.
  explicit Outputs(Notify notify);
  Outputs(const Outputs&) = delete;
  Outputs& operator=(const Outputs&) = delete;
  ~Outputs();

  /// From now on, refuses to open this file, or the files of the BV graph that `input` stands for.
  void protect(const std::string& input);
  /// Fails now if the file could not be written later. Writing opens a file too.
  void open(const std::string& path);
  bool is_open(const std::string& path) const;
  void write(const std::string& path, std::string_view bytes);
  /// Of an open file, so far.
  std::uint64_t bytes_written(const std::string& path);
  /// A BASE.order that a BV graph beside it needs is not lost when it is replaced: it becomes BASE.order.kept.
  void commit();

  /// For the library's own use: OutputFile is not part of the API.
  OutputFile& file(const std::string& path);

 private:
  Notify notify_;
  std::vector<std::string> inputs_;
  std::vector<std::unique_ptr<OutputFile>> files_;
};

struct WriteOptions {
  /// By extension unless set: .mtx, .metis or .graph for METIS, .bv, .mlg, .npy, and otherwise an edge list. Not
  /// DIMACS.
  std::optional<GraphFormat> format = {};
  BvOptions bv = {};
  Execution execution = {};
  Notify notify = {};
  /// Writes an undirected graph's edges once each, under a header that says so, instead of as two arcs.
  bool edges_once = false;
  /// Writes node u as the number position[u], or one more where the format counts from 1. BV notes the order's
  /// checksum.
  std::span<const Node> position = {};
  /// Leaves out what the format has no place for. Without this, that goes into comments or a side file, or is an Error.
  bool lossy = false;
};

/// The format that write_graph() uses. Throws std::invalid_argument if it cannot be written to `path`.
GraphFormat output_format(const std::string& path, const WriteOptions& options = {});

/// The files that write_graph() writes: `path`, or for BV its base name with .graph, .offsets and .properties.
std::vector<std::string> graph_files(const std::string& path, const WriteOptions& options = {});

/// Writes every row with all its cells, or throws an Error that says what would be lost.
void write_graph(Outputs& outputs, const std::string& path, const NamedGraph& graph, const WriteOptions& options = {});

/// Throws std::invalid_argument if the name promises another kind of file, as write_order() would.
void check_order_name(const std::string& path, OrderFormat format);

void write_order(Outputs& outputs, const std::string& path, const NodeNames& names, std::span<const Node> position,
                 OrderFormat format = OrderFormat::pairs, const Execution& execution = {});

}  // namespace mloga
