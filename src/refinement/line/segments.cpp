#include "refinement/line/segments.hpp"

namespace mloga {

std::vector<Range> cut_into_segments(const Level& level, std::span<const Node> order, Random random) {
  const std::size_t nodes = level.nodes();
  const std::size_t length = std::clamp<std::size_t>(nodes / 128, 128, 2048);
  const std::size_t shift = nodes > length ? random.below(0, static_cast<std::uint32_t>(length)) : 0;
  const std::size_t most_arcs = std::max<std::size_t>(level.arcs() / 512, std::size_t{1} << 16);
  std::vector<std::vector<Range>> pieces((nodes + shift + length - 1) / length);
  for_each_item(Chunks(pieces.size(), 4), [&](std::size_t i) {
    std::size_t begin = std::max(i * length, shift) - shift;
    const std::size_t end = std::min((i + 1) * length - shift, nodes);
    for (std::size_t rank = begin, arcs = 0; rank < end; ++rank) {
      arcs += level.degree(order[rank]);
      if (arcs < most_arcs && rank + 1 < end) continue;
      pieces[i].push_back({begin, rank + 1});
      begin = rank + 1;
      arcs = 0;
    }
  });
  std::vector<Range> segments;
  for (const std::vector<Range>& some : pieces) segments.insert(segments.end(), some.begin(), some.end());
  return segments;
}

}  // namespace mloga
