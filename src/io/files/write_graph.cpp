// Chooses the writer for a file.
#include "io/files/write_graph.hpp"

#include <filesystem>

#include "graph/permutation.hpp"
#include "io/bytes/compression.hpp"
#include "io/bytes/output_file.hpp"
#include "io/files/compressed_set.hpp"
#include "io/files/signatures.hpp"
#include "io/names/names.hpp"
#include "io/names/sides.hpp"
#include "io/rows/rearrange.hpp"
#include "io/text/cells.hpp"
#include "mloga/compress.hpp"

namespace mloga {

void io::refuse_foreign_name(const std::string& path, std::string_view ours, std::string_view more) {
  constexpr std::string_view binary =
      ".npy .npz .parquet .feather .arrow .orc .h5 .hdf5 .mat .pkl .pickle .pt .rds .xls .xlsx .ods .zip .tar .tgz .7z "
      ".lz4 .sg .wsg .bin .adj .bel .lgr";
  const std::string extension = extension_of(path);
  if (!is_one_of(extension, binary) && !is_one_of(extension, more)) return;
  throw std::invalid_argument(fmt::format("{}: mloga does not write {} files; it writes {}", path, extension, ours));
}

NamedGraph io::writable(const NamedGraph& graph) {
  if (graph.names.size() != graph.graph.nodes()) throw std::invalid_argument("the graph needs one name for each node");
  if (!graph.names.sides().empty() && first_side(graph.names) != graph.matrix_rows) {
    throw std::invalid_argument("the first side must be the rows of the matrix");
  }
  if (!graph.weighted && !are_counts(graph.graph.stored().weights())) {
    throw std::invalid_argument("the weights do not count repeats, so NamedGraph::weighted must be set");
  }
  if ((graph.table && graph.table->fingerprint != fingerprint_of(graph.graph.stored().lists())) ||
      (!graph.notes.empty() && graph.notes.size() != graph.names.size())) {
    throw std::invalid_argument(
        "the table or the notes are another graph's; WriteOptions::position renumbers them with it");
  }
  return with_table(graph);
}

namespace {

/// The graph under the numbers that the format would give its nodes. In a file that has a shape, a rectangular matrix
/// keeps it: its rows and its columns are each numbered in their order.
NamedGraph at_positions(NamedGraph graph, GraphFormat format, const WriteOptions& options) {
  const bool from_one = format == GraphFormat::matrix_market || format == GraphFormat::metis;
  const bool keeps_sides = !graph.names.sides().empty() && format != GraphFormat::bv && format != GraphFormat::metis;
  const bool has_shape = keeps_sides || format == GraphFormat::matrix_market || format == GraphFormat::archive;
  const std::uint64_t rows = has_shape ? graph.matrix_rows : 0;
  graph.names = io::numbered_like(keeps_sides ? graph.names : NodeNames(graph.names.size()), from_one ? 1 : 0);
  require_permutation(options.position, graph.graph.nodes());
  graph.matrix_rows = rows;
  return io::renumbered(std::move(graph), sides_apart(options.position, rows));
}

/// Java WebGraph's own bytes. A graph that needs no side file notes the order, which then gives its ids back.
void write_plain_bv(Outputs& outputs, const std::string& path, const NamedGraph& graph, const NodeNames& given_names,
                    const WriteOptions& options) {
  const std::string base = io::bv_base(path);
  io::BvProperties properties{.header = {.options = options.bv}};
  if (options.lossy) {
    io::Losses losses;
    losses.add_if(graph.names.consecutive_from() != 0, "the ids, which it numbers from 0 in ascending order");
    losses.add_if(!graph.table && io::count_arc_lines(graph) > graph.graph.arcs(), "the repeats of arcs");
    losses.add_columns(graph);
    losses.add_node_values(graph);
    losses.settle(path, options);
  } else {
    io::write_side_file(outputs, base, graph, true, properties);
  }
  if (!options.position.empty() && !properties.rows_checksum) {
    properties.order_checksums = io::order_checksums(given_names, options.position);
  }
  io::write_bv(outputs, base, graph.graph.stored().lists(), properties, bv::References::greedy);
}

}  // namespace

GraphFormat output_format(const std::string& path, const WriteOptions& options) {
  const std::string_view name = io::without_compression_suffix(path);
  GraphFormat format = GraphFormat::edge_list;
  if (name.ends_with(".mtx")) format = GraphFormat::matrix_market;
  if (name.ends_with(".metis") || name.ends_with(".graph")) format = GraphFormat::metis;
  if (name.ends_with(".bv")) format = GraphFormat::bv;
  if (name.ends_with(".mlg")) format = GraphFormat::archive;
  if (name.ends_with(".gr")) format = GraphFormat::dimacs;
  if (name.ends_with(".npy")) format = GraphFormat::npy;
  if (name.ends_with(".pairs32")) format = GraphFormat::pairs32;
  if (name.ends_with(".pairs64")) format = GraphFormat::pairs64;
  if (!options.format && format != GraphFormat::npy) {
    io::refuse_foreign_name(path, "edge lists (.txt, .tsv, .csv), .mtx, .metis, .bv, .mlg, .npy, .pairs32 and .pairs64",
                            ".graphml .gexf .gml .graph-txt .adjlist .dot .gdf .net .json");
  }
  format = options.format.value_or(format);
  if (format == GraphFormat::dimacs) throw std::invalid_argument(path + ": DIMACS files can be read but not written");
  if (format == GraphFormat::adjacency || format == GraphFormat::graph_text)
    throw std::invalid_argument(path + ": adjacency lists can be read but not written");
  if (format != GraphFormat::bv) return format;
  if (const std::string file = std::filesystem::path(io::bv_base(path)).filename();
      io::is_one_of(file, ". ..") || file.empty()) {
    throw std::invalid_argument(path + ": this is a folder; add a base name for the files, as in folder/name");
  }
  if (path == "-" || path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path == "/dev/null" ||
      name != path) {
    throw std::invalid_argument(path + ": a BV graph is three files, so it needs a plain base name");
  }
  bv::validate(options.bv);
  return format;
}

std::vector<std::string> graph_files(const std::string& path, const WriteOptions& options) {
  if (output_format(path, options) != GraphFormat::bv) return {path};
  const std::string base = io::bv_base(path);
  return {base + ".graph", base + ".offsets", base + ".properties"};
}

void write_graph(Outputs& outputs, const std::string& path, const NamedGraph& given, const WriteOptions& options) {
  const GraphFormat format = output_format(path, options);
  execute(options.execution, [&] {
    const NamedGraph graph =
        options.position.empty() ? io::writable(given) : at_positions(io::writable(given), format, options);
    switch (format) {
      case GraphFormat::archive:
        return void(write_archive(outputs, path, graph, {}, {.execution = options.execution}));
      case GraphFormat::bv:
        return write_plain_bv(outputs, path, graph, given.names, options);
      case GraphFormat::matrix_market:
        return io::write_matrix_market(outputs.file(path), graph, options);
      case GraphFormat::metis:
        return io::write_metis(outputs.file(path), graph, options);
      case GraphFormat::edge_list:
        return io::write_edge_list(outputs.file(path), graph, options);
      default:
        const bool as_edge_index = format == GraphFormat::npy && !options.format && given.was_edge_index;
        return io::write_edge_array(outputs.file(path), graph, as_edge_index ? GraphFormat::edge_index : format,
                                    options);
    }
  });
}

}  // namespace mloga
