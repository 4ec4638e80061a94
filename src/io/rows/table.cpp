// Rows are dealt into blocks of sources, and each block is then sorted by itself.
#include "io/rows/table.hpp"

#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace io {
namespace {

constexpr std::size_t rows_per_block = std::size_t{1} << 17;

/// The first source of each block, and then the number of nodes. The sample goes by the rows' places in the file, so
/// it does not depend on how that was cut.
std::vector<Node> block_bounds(std::size_t nodes, std::span<const EdgeBlock> edges, std::span<const ArcIndex> before,
                               Direction direction) {
  constexpr std::size_t stride = 509;
  std::vector<Node> sample;
  for (std::size_t b = 0, row = 0; b < edges.size(); ++b) {
    for (; row < before[b + 1]; row += stride) {
      sample.push_back(in_standard_form(edges[b].edges[row - before[b]], direction).source);
    }
  }
  sort_ids(sample);
  const Chunks blocks(sample.size(), rows_per_block / stride, SIZE_MAX);
  std::vector<Node> bounds{0};
  for (std::size_t block = 1; block < blocks.count(); ++block) {
    if (const Node first = sample[blocks[block].begin]; first > bounds.back()) bounds.push_back(first);
  }
  bounds.push_back(static_cast<Node>(nodes));
  return bounds;
}

/// Rows on their way to a block.
struct Pile {
  Array<Edge> arcs;
  Records records;
};

std::vector<Pile> dealt(std::span<const EdgeBlock> edges, std::span<Records> cells, std::span<const Node> bounds,
                        Direction direction) {
  std::vector<Pile> piles(bounds.size() - 1);
  std::size_t block = 0;
  for (std::size_t b = 0; b < edges.size(); ++b) {
    const Records records = std::move(cells[b]);
    Records::Reader next(records);
    for (const Edge ends : edges[b].edges) {
      const Edge arc = in_standard_form(ends, direction);
      if (arc.source < bounds[block] || arc.source >= bounds[block + 1]) {
        block = static_cast<std::size_t>(std::ranges::upper_bound(bounds, arc.source) - bounds.begin() - 1);
      }
      piles[block].arcs.push_back(arc);
      piles[block].records.add({.cells = next().cells, .is_flipped = arc != ends});
    }
  }
  for (Pile& pile : piles) {
    pile.arcs = Array<Edge>(pile.arcs);
    pile.records.shrink_to_fit();
  }
  return piles;
}

Records sorted(std::span<const Pile> piles) {
  std::vector<std::pair<Edge, Record>> rows;
  for (const Pile& pile : piles) {
    Records::Reader next(pile.records);
    for (const Edge arc : pile.arcs) rows.emplace_back(arc, next());
  }
  const auto arc_of = [](const auto& row) { return std::uint64_t{row.first.source} << 32 | row.first.target; };
  if (!std::ranges::is_sorted(rows, {}, arc_of)) std::ranges::stable_sort(rows, {}, arc_of);
  Records records;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].second.repeats_arc = i > 0 && rows[i].first == rows[i - 1].first;
    records.add(rows[i].second);
  }
  records.shrink_to_fit();
  return records;
}

std::size_t width_of(const Records& records) {
  std::size_t width = 0;
  Records::Reader next(records);
  for (std::size_t i = 0; i < records.count(); ++i) {
    const std::string_view cells = next().cells;
    if (!cells.empty()) width = std::max(width, 1 + static_cast<std::size_t>(std::ranges::count(cells, cell_break)));
  }
  return width;
}

}  // namespace

Table sorted_table(std::size_t nodes, std::span<const EdgeBlock> edges, std::vector<Records> cells,
                   Direction direction) {
  const auto before = offsets_from_sizes(edges.size(), [&](std::size_t b) { return edges[b].edges.size(); });
  const std::vector<Node> bounds = block_bounds(nodes, edges, before, direction);
  // With more parts, piles would be too small for the pool, and the ordinary heap would keep their pages.
  auto parts = map_chunks(Chunks(before, 2 * rows_per_block, 32), [&](Range part) {
    return dealt(edges.subspan(part.begin, part.size()), std::span(cells).subspan(part.begin), bounds, direction);
  });
  Table table{.direction = direction, .blocks = std::vector<Table::Block>(bounds.size() - 1)};
  std::vector<std::size_t> widths(table.blocks.size());
  run_tasks(table.blocks.size(), [&](std::size_t block) {
    std::vector<Pile> piles;
    piles.reserve(parts.size());
    for (std::vector<Pile>& part : parts) piles.push_back(std::move(part[block]));
    table.blocks[block] = {{bounds[block], bounds[block + 1]}, sorted(piles)};
    widths[block] = width_of(table.blocks[block].records);
  });
  table.width = largest<std::size_t>(widths);
  return table;
}

std::vector<ListedRow> rows_of(std::span<const Edge> arcs, const Records& records) {
  std::vector<ListedRow> rows(records.count());
  Records::Reader next(records);
  std::size_t taken = 0;
  for (ListedRow& row : rows) {
    const Record record = next();
    taken += record.repeats_arc ? 0 : 1;
    const Edge arc = arcs[taken - 1];
    row = {record.is_flipped ? Edge{arc.target, arc.source} : arc, record.cells};
  }
  return rows;
}

std::uint64_t fingerprint_of(const Adjacency& lists) {
  return sum_items<std::uint64_t>(lists.chunks(), [&](std::uint64_t node) {
    std::uint64_t sum = 1;
    for (const Node target : lists.row(node)) sum += mix(node << 32 | target);
    return sum;
  });
}

}  // namespace io

std::uint64_t Table::rows() const {
  std::uint64_t count = 0;
  for (const Block& block : blocks) count += block.records.count();
  return count;
}

bool Table::all_rows(FunctionRef<bool(std::string_view)> test) const {
  const auto has_exception = [&](std::size_t block) {
    io::Records::Reader next(blocks[block].records);
    for (std::size_t row = 0; row < blocks[block].records.count(); ++row) {
      if (!test(next().cells)) return true;
    }
    return false;
  };
  return count_items(Chunks(blocks.size(), 1), has_exception) == 0;
}

}  // namespace mloga
