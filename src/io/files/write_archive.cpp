#include "io/files/write_archive.hpp"

#include "graph/permutation.hpp"
#include "io/bytes/output_file.hpp"
#include "io/files/write_graph.hpp"
#include "io/names/sides.hpp"
#include "io/rows/rearrange.hpp"

namespace mloga {

std::uint64_t io::write_checked(OutputFile& file, archive::Contents contents, const NamedGraph& graph) {
  const Array<char> stored = archive::serialised(std::move(contents));
  const std::string_view bytes(stored.data(), stored.size());
  try {
    if (!archive::unless_damaged([&] { return archive::holds(archive::parsed(bytes), graph); })) {
      throw Fault("it gives another graph");
    }
  } catch (const Fault& fault) {
    throw Error(located(file.name(), 0, fmt::format("not written, since it failed its check: {}", fault.what())));
  }
  file.write(bytes);
  return checksum_of(bytes);
}

Packed write_archive(Outputs& outputs, const std::string& path, const NamedGraph& given, std::span<const Node> position,
                     const PackOptions& options) {
  if (given.graph.nodes() == 0)
    throw std::invalid_argument("the graph has no nodes, so no reader would open its archive");
  if (options.in_lists && !options.random_access) throw std::invalid_argument("--in-lists needs --random-access");
  OutputFile& file = outputs.file(path);
  Packed packed{.reordered = !position.empty()};
  execute(options.execution, [&] {
    if (!position.empty()) require_permutation(position, given.graph.nodes());
    NamedGraph graph = io::writable(given);
    if (!options.keep_ids) {
      if (!position.empty()) graph = io::renumbered(std::move(graph), sides_apart(position, given.matrix_rows));
      graph.names = io::numbered_like(graph.names, 0);
      position = {};
    }
    archive::Contents contents =
        archive::described(graph, options.random_access ? archive::Layout::pages : archive::Layout::blocks);
    archive::add_lists(contents, graph.graph.stored(), position, options);
    if (options.keep_ids) packed.reordered = !contents.order.empty();
    io::write_checked(file, std::move(contents), graph);
  });
  packed.bytes = file.size();
  return packed;
}

}  // namespace mloga
