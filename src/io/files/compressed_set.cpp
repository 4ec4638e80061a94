#include "io/files/compressed_set.hpp"

#include <filesystem>

#include <filesystem>

#include "bv/tuning.hpp"
#include "graph/permutation.hpp"
#include "io/bytes/source.hpp"
#include "io/files/write_archive.hpp"
#include "io/files/write_graph.hpp"
#include "io/names/names.hpp"
#include "io/text/cells.hpp"
#include "mloga/compress.hpp"
#include "runtime/base/checksum.hpp"

namespace mloga {
namespace io {
namespace {

/// The checksum of the checksums, in hexadecimal, of blocks of items, each item as text with a line feed after it.
std::uint64_t checksum_of_lines(std::size_t count, FunctionRef<void(std::string&, Node)> append) {
  constexpr std::size_t block = 16384;
  std::vector<std::uint64_t> sums((count + block - 1) / block);
  run_tasks(sums.size(), [&](std::size_t i) {
    std::string text;
    for (std::size_t item = i * block; item < std::min(count, (i + 1) * block); ++item) {
      append(text, static_cast<Node>(item));
      text += '\n';
    }
    sums[i] = checksum_of(text);
  });
  Checksum whole;
  for (const std::uint64_t sum : sums) whole.add(fmt::format("{:016x}", sum));
  return whole.value();
}

NamedOrder read_fitting_order(const std::string& file, OrderFormat format, const BvProperties& properties) {
  const std::uint64_t nodes = properties.header.nodes;
  NamedOrder order{holds_ids(format) ? read_order_names(file, format) : NodeNames(nodes), {}};
  if (order.names.size() != nodes) {
    throw Error(fmt::format("{}: the order has {} nodes, but the graph has {}", file, order.names.size(), nodes));
  }
  order.position = read_order(file, order.names, format);
  if (const std::optional<OrderChecksums>& expected = properties.order_checksums) {
    const OrderChecksums found = order_checksums(order.names, order.position);
    if (found.positions != expected->positions || (holds_ids(format) && found.names != expected->names)) {
      throw Error(located(file, 0,
                          "this is not the order that the graph was written with: its checksum differs, so it has "
                          "been replaced or damaged"));
    }
  }
  return order;
}

/// A set without checksums cannot tell its own order from another, but a kept file shows that it was replaced.
NamedOrder read_own_order(const std::string& file, OrderFormat format, const BvProperties& properties) {
  const std::string kept = kept_name(file, 1);
  if (!io::is_file(kept)) return read_fitting_order(file, format, properties);
  try {
    if (properties.order_checksums) return read_fitting_order(file, format, properties);
    throw Error(located(file, 0, "this order has replaced the one that the graph was written with"));
  } catch (const Error& error) {
    int last = 1;
    while (properties.order_checksums && io::is_file(kept_name(file, last + 1))) ++last;
    throw Error(fmt::format("{}; rename {} to {}", error.what(), kept_name(file, last), file));
  }
}

/// Whether BASE.order holds the graph's ids, and is not just an order that was found for it.
bool has_own_order(const std::string& file, const BvProperties& properties) {
  if (properties.order_format) return true;
  // The first release wrote no checksums.
  return is_file(file) && (properties.order_checksums || (!properties.graph_checksum && !properties.is_foreign));
}

void require_side_file(const std::string& file, std::string_view content) {
  if (is_file(file)) return;
  throw Error(located(
      file, 0,
      fmt::format("this file is missing, and it holds the graph's {}; pass --by-position to read the lists without it",
                  content)));
}

}  // namespace

OrderChecksums order_checksums(const NodeNames& names, std::span<const Node> position) {
  return {checksum_of_lines(position.size(), [&](std::string& text, Node u) { append_number(text, position[u]); }),
          checksum_of_lines(names.size(), [&](std::string& text, Node u) { text += names[u]; })};
}

void write_side_file(Outputs& outputs, const std::string& base, const NamedGraph& graph, bool needs_ids,
                     BvProperties& properties) {
  const StoredGraph& stored = graph.graph.stored();
  const bool has_rows = graph.table || !stored.weights().empty() || !stored.repeats().empty();
  if (!has_rows && graph.notes.empty() && graph.graph.volumes().empty() &&
      (!needs_ids || graph.names.consecutive_from() == 0)) {
    properties.headings = graph.headings;
    return;
  }
  properties.rows_checksum =
      write_checked(outputs.file(base + ".rows"), archive::described(graph, archive::Layout::absent), graph);
}

std::string order_file_of(const std::string& base) {
  for (const char* suffix : {".order", ".order.gz", ".order.xz", ".order.zst", ".order.bz2"}) {
    if (is_file(base + suffix)) return base + suffix;
  }
  return base + ".order";
}

SideFiles::SideFiles(const std::string& base, const BvProperties& properties, std::optional<OrderFormat> format,
                     const Notify& notify)
    : order{NodeNames(properties.header.nodes), {}} {
  if (const std::string file = order_file_of(base); format || has_own_order(file, properties)) {
    require_side_file(file, "ids");
    const OrderFormat used = format.value_or(properties.order_format.value_or(OrderFormat::pairs));
    order = read_own_order(file, used, properties);
    const std::optional<OrderChecksums>& expected = properties.order_checksums;
    if (expected && !holds_ids(used) && !properties.rows_checksum &&
        expected->names != order_checksums(order.names, order.position).names) {
      tell(notify, file, "this format holds no ids, so the nodes are numbered from 0 in ascending order of id");
    }
  }
  if (!properties.rows_checksum) return;
  const std::string file = base + ".rows";
  require_side_file(file, "repeats or columns");
  rows_file = std::make_shared<const MappedFile>(file);
  if (checksum_of(rows_file->bytes()) != properties.rows_checksum) {
    throw Error(located(file, 0, "this is not the file that the graph was written with: its checksum differs"));
  }
  archive::reading(file, [&] {
    contents = archive::parsed(rows_file->bytes());
    archive::require(contents.nodes == properties.header.nodes, "it has not as many nodes as the graph");
    order.names = archive::names_of(contents);
  });
}

NamedGraph with_side_files(const std::string& base, const BvProperties& properties, const SideFiles& sides,
                           NamedGraph stream) {
  const auto& [names, position, has_ids] = sides.order;
  if (!position.empty()) stream.graph = Graph(renumbered(stream.graph.storage(), inverse(position)));
  if (sides.rows_file) {
    Digraph lists{stream.graph.unshared()->lend(), {}};
    return archive::reading(base + ".rows", [&] { return archive::graph_of(sides.contents, std::move(lists)); });
  }
  stream.names = names;
  stream.headings = properties.headings;
  stream.matrix_rows =
      names.sides().empty() ? std::min<std::uint64_t>(properties.matrix_rows, names.size()) : first_side(names);
  return stream;
}

bool needs_order(const std::string& base, const std::string& order_file) {
  if (!io::is_file(base + ".graph") || !io::is_file(base + ".properties") || !io::is_file(order_file)) return false;
  // Once one has been kept, a file that is not provably the graph's order is only a later result.
  if (!io::is_file(kept_name(order_file, 1))) return true;
  try {
    const BvProperties properties = read_properties(base);
    read_own_order(order_file, properties.order_format.value_or(OrderFormat::pairs), properties);
    return true;
  } catch (const Error&) {
    return false;
  }
}

std::string kept_name(const std::string& order_file, int number) {
  return fmt::format("{}.kept{}", order_file, number > 1 ? std::to_string(number) : "");
}

}  // namespace io

std::vector<std::string> compressed_files(const std::string& base) {
  std::vector<std::string> files = graph_files(base, {GraphFormat::bv});
  files.push_back(io::bv_base(base) + ".order");
  return files;
}

double compressed_bits_per_link(const Graph& graph, std::span<const Node> position, const CompressOptions& options) {
  require_permutation(position, graph.nodes());
  std::uint64_t bits = 0;
  execute(options.execution, [&] { bits = bv::tuned_bits(graph.stored().renumbered(position), options); });
  return static_cast<double>(bits) / static_cast<double>(std::max<std::uint64_t>(graph.arcs(), 1));
}

void write_compressed(Outputs& outputs, const std::string& base, const NamedGraph& graph,
                      std::span<const Node> position, const CompressOptions& options) {
  const std::vector<std::string> files = compressed_files(base);
  if (const std::filesystem::path name = io::bv_base(base); name.has_extension()) {
    io::tell(options.notify, base,
             fmt::format("webgraph-rs replaces a name's extension, so give it {}.graph, or it opens {}",
                         name.filename().string(), name.stem().string()));
  }
  write_order(outputs, files.back(), graph.names, position, options.order_format, options.execution);
  execute(options.execution, [&] {
    io::BvProperties properties{.order_checksums = io::order_checksums(graph.names, position),
                                .order_format = options.order_format,
                                .matrix_rows = graph.matrix_rows};
    io::write_side_file(outputs, io::bv_base(base), io::writable(graph), !holds_ids(options.order_format), properties);
    const Renumbered lists = graph.graph.stored().renumbered(position);
    properties.header.options = bv::tuned(lists, options);
    io::write_bv(outputs, io::bv_base(base), lists, properties, bv::References::searched);
  });
}

}  // namespace mloga
