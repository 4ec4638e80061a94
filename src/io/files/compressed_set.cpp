#include "io/files/compressed_set.hpp"

#include <filesystem>

#include "bv/tuning.hpp"
#include "graph/permutation.hpp"
#include "io/bytes/source.hpp"
#include "io/files/write_graph.hpp"
#include "io/names/names.hpp"
#include "io/text/cells.hpp"
#include "mloga/compress.hpp"
#include "runtime/base/checksum.hpp"

namespace mloga {
namespace io {
namespace {

bool holds_names(OrderFormat format) { return format == OrderFormat::pairs || format == OrderFormat::inverse; }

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
  NamedOrder order{holds_names(format) ? read_order_names(file, format) : NodeNames(nodes), {}};
  if (order.names.size() != nodes) {
    throw Error(fmt::format("{}: the order has {} nodes, but the graph has {}", file, order.names.size(), nodes));
  }
  order.position = read_order(file, order.names, format);
  if (const std::optional<OrderChecksums>& expected = properties.order_checksums) {
    const OrderChecksums found = order_checksums(order.names, order.position);
    if (found.positions != expected->positions || (holds_names(format) && found.names != expected->names)) {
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

}  // namespace

OrderChecksums order_checksums(const NodeNames& names, std::span<const Node> position) {
  return {checksum_of_lines(position.size(), [&](std::string& text, Node u) { append_number(text, position[u]); }),
          checksum_of_lines(names.size(), [&](std::string& text, Node u) { text += names[u]; })};
}

bool has_own_order(const std::string& base, const BvProperties& properties, const Notify& notify) {
  if (!io::is_file(base + ".order")) {
    if (properties.order_format) tell(notify, base + ".order", "this file is missing, so the ids are the positions");
    return false;
  }
  // The first release wrote no checksums.
  return properties.order_checksums || (!properties.graph_checksum && !properties.is_foreign);
}

NamedOrder read_set_order(const std::string& base, std::optional<OrderFormat> format, const BvProperties& properties,
                          const Notify& notify) {
  const OrderFormat used = format.value_or(properties.order_format.value_or(OrderFormat::pairs));
  NamedOrder order = read_own_order(base + ".order", used, properties);
  const std::optional<OrderChecksums>& expected = properties.order_checksums;
  if (expected && !holds_names(used) && expected->names != order_checksums(order.names, order.position).names) {
    tell(notify, base + ".order",
         "this format holds no ids, so the nodes are numbered from 0 in ascending order of id");
  }
  return order;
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

void write_compressed(Outputs& outputs, const std::string& base, const NamedGraph& graph,
                      std::span<const Node> position, const CompressOptions& options) {
  const std::vector<std::string> files = compressed_files(base);
  write_order(outputs, files.back(), graph.names, position, options.order_format, options.execution);
  execute(options.execution, [&] {
    io::check_writable(graph);
    const Renumbered lists(graph.graph.stored().lists(), position);
    const io::BvProperties properties{.header = {.options = bv::tuned(lists, options)},
                                      .order_checksums = io::order_checksums(graph.names, position),
                                      .order_format = options.order_format,
                                      .matrix_rows = graph.matrix_rows};
    io::write_bv(outputs, io::bv_base(base), lists, properties, bv::References::searched);

    io::report_losses(files[0], graph, GraphFormat::bv, {.names = true, .isolated_nodes = true}, options.notify);
  });
}

NamedGraph read_compressed(const std::string& base, std::optional<OrderFormat> order_format, const Execution& execution,
                           const Notify& notify) {
  const NamedGraph stored = read_graph(base, {.format = GraphFormat::bv, .execution = execution, .notify = notify});
  const io::BvProperties properties = io::read_properties(io::bv_base(base));
  NamedGraph result;
  execute(execution, [&] {
    const NamedOrder order = io::read_set_order(io::bv_base(base), order_format, properties, notify);
    result = {Graph(renumbered(stored.graph.storage(), inverse(order.position))), order.names};
    result.matrix_rows = order.names.sides().empty()
                             ? std::min<std::uint64_t>(properties.matrix_rows, order.names.size())
                             : io::first_side(order.names);
  });
  return result;
}

}  // namespace mloga
