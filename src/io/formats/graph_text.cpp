// WebGraph's .graph-txt: the number of nodes, and then each node's successors on a line of its own.
#include "io/formats/formats.hpp"
#include "io/names/numbering.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {

NamedGraph read_graph_text(TextReader& text, const ReadOptions& options) {
  const std::uint64_t nodes = parse_count(trimmed(text.next_line().value_or("")), "number of nodes");
  check_node_count(nodes);
  const Direction direction = options.direction.value_or(Direction::directed);
  std::vector<EdgeBlock> blocks;
  const auto parse = [&](Lines& lines) {
    EdgeBlock block;
    while (!lines.done()) {
      std::string_view line = lines.next();
      for (std::string_view word = next_word(line); !word.empty(); word = next_word(line)) {
        block.edges.push_back({static_cast<Node>(lines.count() - 1), stated_node(word, nodes)});
      }
    }
    return block;
  };
  text.for_each_block(parse, [&](EdgeBlock block, std::uint64_t lines_before) {
    for (Edge& edge : block.edges) {
      const std::uint64_t source = edge.source + lines_before - 1;
      if (source >= nodes)
        throw text.error_at(source + 2, fmt::format("there are more lists than the {} nodes", nodes));
      edge.source = static_cast<Node>(source);
    }
    blocks.push_back(std::move(block));
  });
  if (text.line() <= nodes)
    throw text.error(fmt::format("the file ends after {} of its {} lists", text.line() - 1, nodes));
  remark_on_weights(text.name(), false, options);
  return {build_graph(nodes, std::move(blocks), direction), NodeNames(nodes), false, direction};
}

}  // namespace mloga::io
