#include "graph/permutation.hpp"
#include "io/archive/archive.hpp"
#include "io/bytes/output_file.hpp"
#include "io/files/write_graph.hpp"
#include "io/names/sides.hpp"
#include "mloga/compress.hpp"

namespace mloga {
namespace {

NamedGraph without_ids(const NamedGraph& graph, std::span<const Node> position, const Execution& execution) {
  return {position.empty() ? graph.graph : graph.graph.renumbered(sides_apart(position, graph.matrix_rows), execution),
          io::numbered_like(graph.names, 0), graph.weighted, graph.direction, graph.matrix_rows};
}

}  // namespace

Packed write_archive(Outputs& outputs, const std::string& path, const NamedGraph& graph, std::span<const Node> position,
                     const PackOptions& options) {
  if (graph.graph.nodes() == 0)
    throw std::invalid_argument("the graph has no nodes, so no reader would open its archive");
  if (!position.empty()) require_permutation(position, graph.graph.nodes());
  OutputFile& file = outputs.file(path);
  const NamedGraph stored = options.keep_ids ? graph : without_ids(graph, position, options.execution);
  archive::Archive packed;
  execute(options.execution, [&] {
    io::check_writable(graph);
    packed = archive::pack(stored, options.keep_ids ? position : std::span<const Node>());
    try {
      if (!archive::are_equal(archive::unpack(packed.bytes), stored)) throw io::Fault("it gives another graph");
    } catch (const io::Fault& fault) {
      throw Error(io::located(file.name(), 0, fmt::format("not written, since it failed its check: {}", fault.what())));
    }
  });
  file.write(packed.bytes);
  if (graph.columns_dropped) {
    io::tell(options.notify, file.name(),
             "the input has columns or weights that are dropped, so keep it if you need them");
  }
  return {packed.bytes.size(), packed.reordered || (!options.keep_ids && !position.empty())};
}

}  // namespace mloga
