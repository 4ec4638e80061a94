// Chooses the writer for a file, and reports what its format cannot hold.
#include "io/files/write_graph.hpp"

#include <filesystem>

#include "graph/permutation.hpp"
#include "io/bytes/compression.hpp"
#include "io/bytes/output_file.hpp"
#include "io/files/compressed_set.hpp"
#include "io/files/signatures.hpp"
#include "io/names/names.hpp"
#include "io/names/sides.hpp"
#include "io/text/cells.hpp"
#include "mloga/compress.hpp"

namespace mloga {

void io::refuse_foreign_name(const std::string& path, std::string_view ours, std::string_view more) {
  constexpr std::string_view binary =
      ".npy .npz .parquet .feather .arrow .orc .h5 .hdf5 .mat .pkl .pickle .pt .rds .xls .xlsx .ods .zip .tar .tgz .7z "
      ".lz4";
  const std::string extension = extension_of(path);
  if (!is_one_of(extension, binary) && !is_one_of(extension, more)) return;
  throw std::invalid_argument(fmt::format("{}: mloga does not write {} files; it writes {}", path, extension, ours));
}

void io::check_writable(const NamedGraph& graph) {
  if (graph.names.size() != graph.graph.nodes()) throw std::invalid_argument("the graph needs one name for each node");
  if (!graph.names.sides().empty() && first_side(graph.names) != graph.matrix_rows) {
    throw std::invalid_argument("the first side must be the rows of the matrix");
  }
  if (!graph.weighted && !are_counts(graph.graph.stored().weights())) {
    throw std::invalid_argument("the weights do not count repeats, so NamedGraph::weighted must be set");
  }
}

void io::report_losses(const std::string& path, const NamedGraph& graph, GraphFormat format, const io::Kept& kept,
                       const Notify& notify) {
  const auto dropped = [&](const std::string& what) {
    io::tell(notify, path, what + " are dropped: this format cannot hold them");
  };
  if (graph.weighted && !kept.weights) dropped("weights");
  if (!graph.graph.volumes().empty() && !kept.volumes) dropped("volumes");
  if (const std::uint64_t repeats = io::count_arc_lines(graph) - graph.graph.arcs(); repeats > 0 && !kept.repeats) {
    dropped(fmt::format("{} repeats of arcs", repeats));
  }
  if (const std::size_t isolated = kept.isolated_nodes ? 0 : count_isolated(graph.graph.stored().lists());
      isolated > 0) {
    dropped(fmt::format("{} isolated nodes", isolated));
  }
  const std::uint64_t first = format == GraphFormat::metis || format == GraphFormat::matrix_market ? 1 : 0;
  const auto is_kept = [&](const NodeNames& names) { return names.consecutive_from() == first; };
  const bool keeps_sides = format == GraphFormat::matrix_market && !graph.names.sides().empty();
  if (!kept.names && !(keeps_sides ? std::ranges::all_of(graph.names.sides(), is_kept) : is_kept(graph.names))) {
    io::tell(
        notify, path,
        fmt::format("ids are not kept: this format numbers the nodes from {}, here in ascending order of id", first));
  }
}

namespace {

/// The graph under the numbers that the format would give its nodes. In a file that has a shape, a rectangular matrix
/// keeps it: its rows and its columns are each numbered in their order.
NamedGraph at_positions(const NamedGraph& graph, GraphFormat format, const WriteOptions& options) {
  const bool from_one = format == GraphFormat::matrix_market || format == GraphFormat::metis;
  const bool keeps_sides = !graph.names.sides().empty() && format != GraphFormat::bv && format != GraphFormat::metis;
  const bool has_shape = keeps_sides || format == GraphFormat::matrix_market || format == GraphFormat::archive;
  const std::uint64_t rows = has_shape ? graph.matrix_rows : 0;
  const NodeNames names =
      io::numbered_like(keeps_sides ? graph.names : NodeNames(graph.names.size()), from_one ? 1 : 0);
  require_permutation(options.position, graph.graph.nodes());
  return {graph.graph.renumbered(sides_apart(options.position, rows), options.execution), names, graph.weighted,
          graph.direction, rows};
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
  if (!options.format && format != GraphFormat::npy) {
    io::refuse_foreign_name(path, "edge lists (.txt, .tsv, .csv), .mtx, .metis, .bv, .mlg and .npy",
                            ".graphml .gexf .gml");
  }
  format = options.format.value_or(format);
  if (format == GraphFormat::dimacs) throw std::invalid_argument(path + ": DIMACS files can be read but not written");
  if (format == GraphFormat::adjacency)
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
  execute(options.execution, [&] { io::check_writable(given); });
  const GraphFormat format = output_format(path, options);
  const NamedGraph graph = options.position.empty() ? given : at_positions(given, format, options);
  if (format == GraphFormat::archive) {
    write_archive(outputs, path, graph, {}, {.execution = options.execution, .notify = options.notify});
    return;
  }
  execute(options.execution, [&] {
    const bool edges_once =
        options.edges_once && graph.direction == Direction::undirected && is_symmetric(graph.graph.storage());
    io::Kept kept;
    if (format == GraphFormat::edge_list)
      kept = io::write_edge_list(outputs.file(path), graph, edges_once, options.notify);
    if (format == GraphFormat::matrix_market) kept = io::write_matrix_market(outputs.file(path), graph, edges_once);
    if (format == GraphFormat::npy || format == GraphFormat::edge_index) {
      kept = io::write_edge_array(outputs.file(path), graph,
                                  format == GraphFormat::edge_index || (!options.format && given.was_edge_index));
    }
    if (format == GraphFormat::metis) kept = io::write_metis(outputs.file(path), graph, options.notify);
    if (format == GraphFormat::bv) {
      io::BvProperties properties{.header = {.options = options.bv}};
      if (!options.position.empty()) properties.order_checksums = io::order_checksums(given.names, options.position);
      kept = {.isolated_nodes = true};
      io::write_bv(outputs, io::bv_base(path), graph.graph.stored().lists(), properties, bv::References::greedy);
    }
    io::report_losses(path == "-" ? "standard output" : path, graph, format, kept, options.notify);
  });
}

}  // namespace mloga
