#include "io/files/read_graph.hpp"

#include <unistd.h>

#include <cmath>
#include <filesystem>

#include "io/archive/archive.hpp"
#include "io/bytes/compression.hpp"
#include "io/bytes/container.hpp"
#include "io/bytes/source.hpp"
#include "io/files/compressed_set.hpp"
#include "io/files/parts.hpp"
#include "io/files/signatures.hpp"
#include "io/formats/node_values.hpp"
#include "io/names/sides.hpp"
#include "io/rows/rearrange.hpp"
#include "io/table/headings.hpp"
#include "io/webgraph/webgraph.hpp"
#include "metrics/measures.hpp"
#include "mloga/compress.hpp"

namespace mloga {
namespace io {
namespace {

constexpr std::size_t head_bytes = 4096;

[[noreturn]] void refuse(const Signature& signature) {
  throw Fault("this is {}, which mloga does not read; {}", signature.name, signature.advice);
}

/// Settles the format, and whatever else the choice implies.
ReadOptions recognise(TextReader& text, ReadOptions options) {
  if (options.format) return options;
  const std::string_view bytes = text.head();
  const Head head{bytes, text.head_is_all(), extension_of(text.name())};
  const Signature* signature = text_signature(head);
  const bool has_header_line = signature != nullptr && (signature->format == GraphFormat::matrix_market ||
                                                        signature->format == GraphFormat::dimacs);
  if (!options.columns.empty() && !has_header_line) return options;
  if (signature != nullptr) {
    if (!signature->format) refuse(*signature);
    options.format = signature->format;
  } else if (looks_like_metis(head.bytes, head.is_all, false) == Likeness::ambiguous) {
    tell(options.notify, text.name(), "read as an edge list, but it is valid METIS too; pass --format to settle it");
    options.header_row = options.header_row.value_or(false);
  } else if (head.extension == ".mtx") {
    tell(options.notify, text.name(), "there is no %%MatrixMarket banner, so every line is read as an edge");
  }
  return options;
}

void check_flags_apply(GraphFormat format, const ReadOptions& options) {
  if (format == GraphFormat::edge_list) return;
  if (!options.columns.empty()) throw Fault("--columns applies only to edge lists; --format edges makes this one");
  if (options.nodes && format != GraphFormat::adjacency && format != GraphFormat::npy)
    throw Fault("--nodes does not apply: this format counts its nodes");
}

NamedGraph read_text(TextReader& text, const ReadOptions& given) {
  try {
    const ReadOptions options = recognise(text, given);
    const GraphFormat format = options.format.value_or(GraphFormat::edge_list);
    check_flags_apply(format, options);
    switch (format) {
      case GraphFormat::matrix_market:
        return read_matrix_market(text, options);
      case GraphFormat::metis:
        return read_metis(text, options);
      case GraphFormat::dimacs:
        return read_dimacs(text, options);
      case GraphFormat::adjacency:
        return read_adjacency_lists(text, options);
      case GraphFormat::graph_text:
        return read_graph_text(text, options);
      default:
        return read_edge_list(text, options);
    }
  } catch (const Fault& fault) {
    throw text.error_at(std::max<std::uint64_t>(text.line(), 1), fault.what());
  }
}

/// The column called weight, or else the only one that may be.
std::size_t weight_column_of(const NamedGraph& graph) {
  if (const std::optional<std::size_t> named = column_called(graph.headings, weight_words); named >= 2U)
    return *named - 2;
  if (graph.table->width == 1 || graph.headings.size() <= 2 || graph.headings == complex_headings()) return 0;
  throw Fault("cannot tell which column is the weight; write the graph as text, and pass --columns with that");
}

/// Applies the stated direction and weights to a graph that was stored whole. One that was stored as weighted stays so.
NamedGraph as_asked(const std::string& name, NamedGraph stored, const ReadOptions& options) {
  if (options.weighted && !stored.weighted) {
    if (stored.table) stored = weighed_by(stored, weight_column_of(stored));
    remark_on_weights(name, stored.weighted, options);
  }
  const Graph& graph = stored.graph;
  const bool lacks_images = options.direction == Direction::undirected && !is_symmetric(graph.storage());
  if (stored.table && (lacks_images || (options.direction == Direction::directed && has_undirected_rows(stored)))) {
    stored = with_direction(stored, *options.direction);
  } else if (lacks_images) {
    stored.graph = Graph(symmetrised(graph.storage()), {graph.volumes().begin(), graph.volumes().end()});
  }
  stored.direction = options.direction.value_or(stored.direction);
  if (options.arcs_only) {
    stored.table = nullptr;
    stored.notes.clear();
  }
  return stored;
}

/// A few bytes of a bit stream may pass for text, but not for this.
bool has_lines_of_numbers(std::string_view head) {
  const auto is_plain = [](char c) { return c == '\n' || is_space(c) || (c >= ' ' && c <= '~'); };
  if (!std::all_of(head.begin(), head.end(), is_plain) || std::count(head.begin(), head.end(), '\n') < 2) return false;
  for (std::size_t i = 2; i < head.size(); ++i) {
    if (is_digit(head[i - 2]) && is_space(head[i - 1]) && is_digit(head[i])) return true;
  }
  return false;
}

/// METIS and BV share the extension .graph. A BV stream has a .properties file beside it, and is not text.
bool is_bv(const std::string& path) {
  const std::string base = bv_base(path);
  if (!io::is_file(path)) return io::is_file(base + ".graph") && io::is_file(base + ".properties");
  if (path != base + ".graph") return path == base + ".properties" || path == base + ".offsets";
  if (!std::filesystem::is_regular_file(path)) return false;
  return io::is_file(base + ".properties") && !has_lines_of_numbers(open_file(path)->peek(4096));
}

NamedGraph read_bv_files(const std::string& path, const ReadOptions& options, std::optional<OrderFormat> format = {}) {
  if (path == "-") throw Error("standard input: a BV graph is several files, so it must be read by name");
  const std::string base = bv_base(path);
  const BvProperties properties = read_properties(base);
  try {
    check_flags_apply(GraphFormat::bv, options);
    check_declared_size(properties.header.nodes, properties.header.arcs);
    const bool has_offsets = access((base + ".offsets").c_str(), R_OK) == 0 && io::is_file(base + ".offsets");
    const std::string offsets = has_offsets && concurrency() > 1 ? open_file(base + ".offsets")->read_all() : "";
    NamedGraph graph = read_bv(base, open_file(base + ".graph")->read_all(), offsets, properties);
    if (!options.by_position) {
      graph = with_side_files(base, properties, SideFiles(base, properties, format, options.notify), std::move(graph));
    }
    return as_asked(base + ".graph", std::move(graph), options);
  } catch (const Fault& fault) {
    throw Error(located(base + ".graph", 0, fault.what()));
  }
}

NamedGraph read_any(const std::string& path, const ReadOptions& options) {
  if (options.format ? *options.format == GraphFormat::bv : is_bv(path)) return read_bv_files(path, options);
  if (std::filesystem::is_directory(path)) return read_folder(path, options);
  // Raw ids can look like any magic number, so there only the name says whether the file is compressed.
  if ((is_raw(options.format) || extension_of(path).starts_with(".pairs")) &&
      compression_by_name(path) == Compression::none)
    return read_plain_stream(path, open_file(path), options);
  return read_stream(path, open_file(path), options);
}

void check_options(const ReadOptions& options) {
  if (options.columns.size() == 1 || options.columns.size() > 3) {
    throw std::invalid_argument("the columns must be SOURCE,TARGET or SOURCE,TARGET,WEIGHT");
  }
  if ((options.bipartite || options.second_side) && options.direction == Direction::undirected) {
    throw std::invalid_argument(
        "--bipartite and --undirected exclude each other: an arc leads from the first side to the second");
  }
  if (options.second_side && !options.nodes)
    throw std::invalid_argument("the size of a second side needs that of the first");
  if (options.nodes && (*options.nodes == 0 || *options.nodes > max_nodes)) {
    throw std::invalid_argument(fmt::format("the number of nodes must be from 1 to {}", max_nodes));
  }
}

}  // namespace

NamedGraph read_plain_stream(const std::string& name, std::unique_ptr<Source> source, const ReadOptions& options) {
  try {
    const std::string_view start = source->peek(head_bytes);
    const Signature* signature =
        is_raw(options.format) ? nullptr : binary_signature({start, false, extension_of(name)});
    if (signature != nullptr && !signature->format) refuse(*signature);
    const std::optional<GraphFormat> format = signature != nullptr ? signature->format : options.format;
    if (format == GraphFormat::npy || format == GraphFormat::edge_index) {
      check_flags_apply(GraphFormat::npy, options);
      return read_edge_array(name, *source, options);
    }
    if (is_raw(format)) {
      check_flags_apply(GraphFormat::npy, options);
      return read_raw_pairs(name, *source, format == GraphFormat::pairs32 ? 4 : 8, options);
    }
    if (format == GraphFormat::archive) {
      check_flags_apply(GraphFormat::archive, options);
      return as_asked(name, archive::unpack(source->read_all()), options);
    }
    if (name.ends_with(".graph") && is_binary(start) && !start.starts_with("\xff\xfe")) {
      throw Fault("this is binary data, not text (a BV graph would need {}.properties beside it)", bv_base(name));
    }
  } catch (const Fault& fault) {
    throw Error(located(name, 0, fault.what()));
  }
  TextReader text(name, std::move(source));
  return read_text(text, options);
}

NamedGraph read_stream(const std::string& name, std::unique_ptr<Source> source, const ReadOptions& options) {
  try {
    source = decompressed(std::move(source), [&](const std::string& remark) { tell(options.notify, name, remark); });
    const std::string_view start = source->peek(head_bytes);
    const Signature* signature = binary_signature({start, false, {}});
    if (is_container(start) && (signature == nullptr || !options.member.empty())) {
      return read_member(name, std::move(source), options);
    }
    if (!options.member.empty()) throw Fault("--member applies only to tar and zip files");
  } catch (const Fault& fault) {
    throw Error(located(name, 0, fault.what()));
  }
  return read_plain_stream(name, std::move(source), options);
}

}  // namespace io

NamedGraph read_graph(const std::string& path, const ReadOptions& options) {
  io::check_options(options);
  // Remarks wait until the file is known to be good, so that a bad one gets one message.
  std::vector<std::string> remarks;
  ReadOptions holding = io::before_sides(options);
  holding.notify = [&](const std::string& remark) { remarks.push_back(remark); };

  NamedGraph result;
  execute(options.execution, [&] {
    result = io::read_any(path, holding);
    try {
      result = io::with_sides(std::move(result), options);
    } catch (const io::Fault& fault) {
      throw Error(io::located(path, 0, fault.what()));
    }
    if (result.graph.nodes() == 0) throw Error(io::located(path, 0, "the file has no edges"));
    if (!std::isfinite(largest_magnitude(result.graph.stored().weights()))) {
      throw Error(io::located(path, 0, "the weights of a repeated arc add up to infinity"));
    }
  });
  if (!options.volumes.empty()) {
    io::TextReader volumes(options.volumes, io::open_file(options.volumes));
    result.graph = result.graph.with_volumes(io::read_volumes(volumes, result.names, holding.notify));
    try {
      require_measurable(result.graph.volumes());
    } catch (const std::invalid_argument& error) {
      throw volumes.error_at(0, error.what());
    }
  }
  if (options.notify) std::for_each(remarks.begin(), remarks.end(), options.notify);
  return result;
}

NamedGraph read_compressed(const std::string& base, std::optional<OrderFormat> order_format, const Execution& execution,
                           const Notify& notify) {
  NamedGraph graph;
  execute(execution,
          [&] { graph = io::read_bv_files(base, {.execution = execution, .notify = notify}, order_format); });
  return graph;
}

}  // namespace mloga
