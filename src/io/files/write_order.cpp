#include "graph/permutation.hpp"
#include "io/bytes/output_file.hpp"
#include "io/files/signatures.hpp"
#include "io/files/write_graph.hpp"
#include "io/formats/node_values.hpp"
#include "io/formats/npy.hpp"
#include "io/names/names.hpp"
#include "io/text/cells.hpp"

namespace mloga {
namespace {

/// The usual order file, written without a check for room at every cell.
void append_numbered_pairs(std::string& out, std::uint64_t first_name, std::span<const Node> position, Range range) {
  constexpr std::size_t lines = 64;
  std::array<char, lines * 2 * (io::most_digits + 1)> text;
  for (std::size_t start = range.begin; start < range.end; start += lines) {
    char* end = text.data();
    for (std::size_t node = start; node < std::min(start + lines, range.end); ++node) {
      end = io::put_number(end, first_name + node);
      *end++ = '\t';
      end = io::put_number(end, position[node]);
      *end++ = '\n';
    }
    out.append(text.data(), static_cast<std::size_t>(end - text.data()));
  }
}

}  // namespace

void check_order_name(const std::string& path, OrderFormat format) {
  if (format == OrderFormat::webgraph32 || format == OrderFormat::webgraph64) return;
  if (format == OrderFormat::npy && io::extension_of(path) == ".npy") return;
  io::refuse_foreign_name(path, "orders as text, or as .npy under --order-format npy");
}

void write_order(Outputs& outputs, const std::string& path, const NodeNames& names, std::span<const Node> position,
                 OrderFormat format, const Execution& execution) {
  check_order_name(path, format);
  OutputFile& file = outputs.file(path);
  execute(execution, [&] {
    require_permutation(position, names.size());
    const Array<Node> order = format == OrderFormat::inverse ? inverse(position) : Array<Node>();
    const std::size_t rows = io::first_side(names);
    const bool has_sides = !names.sides().empty();
    const Array<Node> by_side = has_sides ? sides_apart(position, rows) : Array<Node>();
    const auto append_node = [&](std::string& out, Node node) {
      if (has_sides) out += node < rows ? "1\t" : "2\t";
      io::append_name(out, names, node);
    };
    const auto append_entry = [&](std::string& out, Node i) {
      switch (format) {
        case OrderFormat::pairs:
          append_node(out, i);
          out += '\t';
          if (has_sides) out += fmt::format("{}\t", by_side[i] - (i < rows ? 0 : rows));
          [[fallthrough]];
        case OrderFormat::positions:
          io::append_number(out, position[i]);
          break;
        case OrderFormat::inverse:
          append_node(out, order[i]);
          break;
        case OrderFormat::npy:
          return io::append_int64(out, position[i]);
        case OrderFormat::webgraph64:
          out.append(4, '\0');
          [[fallthrough]];
        case OrderFormat::webgraph32:
          for (const int shift : {24, 16, 8, 0}) out += static_cast<char>(position[i] >> shift);
          return;
      }
      out += '\n';
    };
    if (format == OrderFormat::pairs)
      file.write(has_sides ? fmt::format("{}\tposition\tamong all\n", io::side_heading) : "# node\tposition\n");
    if (format == OrderFormat::inverse && has_sides) file.write(fmt::format("{}\n", io::side_heading));
    if (format == OrderFormat::npy) file.write(io::npy_header(std::array<std::uint64_t, 1>{position.size()}));
    const std::optional<std::uint64_t> first_name = names.consecutive_from();
    file.write_chunks(position.size(), [&](Range range, std::string& out) {
      if (format == OrderFormat::pairs && first_name) return append_numbered_pairs(out, *first_name, position, range);
      for (std::size_t i = range.begin; i < range.end; ++i) append_entry(out, static_cast<Node>(i));
    });
  });
}

}  // namespace mloga
