#include "io/bytes/compression.hpp"
#include "io/formats/node_values.hpp"
#include "io/formats/npy.hpp"
#include "io/names/names.hpp"
#include "io/text/cells.hpp"

namespace mloga {
namespace io {
namespace {

std::size_t width_of(OrderFormat format) {
  return format == OrderFormat::webgraph32 ? 4 : (format == OrderFormat::webgraph64 ? 8 : 0);
}

/// Calls read(source, format), where the format is npy if the content shows that.
template <class Read>
auto with_order_file(const std::string& path, OrderFormat format, const Read& read) {
  try {
    std::unique_ptr<Source> source = open_file(path);
    // WebGraph's positions can look like any magic number, so there only the name says whether the file is compressed.
    if (width_of(format) == 0 || compression_by_name(path) != Compression::none)
      source = decompressed(std::move(source));
    if (width_of(format) == 0 && is_npy(source->peek(8))) format = OrderFormat::npy;
    return read(std::move(source), format);
  } catch (const Fault& fault) {
    throw Error(located(path, 0, fault.what()));
  }
}

std::vector<Node> positions_in(const std::string& path, std::unique_ptr<Source> source, OrderFormat format,
                               const NodeNames& names) {
  if (format == OrderFormat::npy) return read_npy_order(path, *source, names);
  if (width_of(format) > 0) return read_binary_order(path, source->read_all(), names, width_of(format));
  TextReader text(path, std::move(source));
  return read_text_order(text, names, format);
}

NodeNames names_in(const std::string& path, std::string_view bytes, OrderFormat format) {
  if (width_of(format) > 0) return NodeNames(bytes.size() / width_of(format));
  if (format == OrderFormat::npy)
    return NodeNames(std::min<std::uint64_t>(read_npy_header(*open_bytes(bytes)).items(), bytes.size()));
  TextReader text(path, open_bytes(bytes));
  if (format != OrderFormat::positions) return read_text_names(text, format);
  std::size_t count = 0;
  text.for_each_line([&](std::string_view line) { count += is_comment(line) || trimmed(line).empty() ? 0 : 1; });
  return NodeNames(count);
}

}  // namespace
}  // namespace io

std::vector<Node> read_order(const std::string& path, const NodeNames& names, OrderFormat format) {
  return io::with_order_file(path, format, [&](std::unique_ptr<io::Source> source, OrderFormat found) {
    return io::positions_in(path, std::move(source), found, names);
  });
}

NodeNames read_order_names(const std::string& path, OrderFormat format) {
  io::TextReader text(path, io::open_file(path));
  return io::read_text_names(text, format);
}

NamedOrder read_named_order(const std::string& path, OrderFormat format, const Execution& execution) {
  NamedOrder order;
  execute(execution, [&] {
    io::with_order_file(path, format, [&](std::unique_ptr<io::Source> source, OrderFormat found) {
      const std::string bytes = source->read_all();  // a pipe cannot be read twice
      order.has_ids = holds_ids(found);
      order.names = io::names_in(path, bytes, found);
      order.position = io::positions_in(path, io::open_bytes(bytes), found, order.names);
    });
  });
  return order;
}

std::vector<Node> carried_over(const NamedOrder& earlier, const NodeNames& names, const Execution& execution) {
  if (earlier.names.sides().size() != names.sides().size()) {
    throw std::invalid_argument(
        "only one of the graph and the earlier order has two sides; --bipartite gives a graph two");
  }
  std::vector<Node> position(names.size());
  execute(execution, [&] {
    for_each_item(Chunks(names.size()), [&](std::size_t node) {
      const std::optional<std::uint64_t> number = names.number(static_cast<Node>(node));
      const std::size_t side = node < io::first_side(names) ? 0 : 1;
      const std::optional<Node> before =
          number ? earlier.names.find(*number, side) : earlier.names.find(names[static_cast<Node>(node)], side);
      position[node] = before ? earlier.position.at(*before) : new_node;
    });
  });
  return position;
}

}  // namespace mloga
