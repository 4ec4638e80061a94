#include "io/archive/rows.hpp"

#include "archive/adaptive.hpp"
#include "io/archive/packed_text.hpp"
#include "io/rows/rearrange.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga::archive {
namespace {

constexpr std::size_t sampled_rows = std::size_t{1} << 14;

/// How often each arc is listed; and if the rows have cells, from which end.
template <class Coder>
void code_listings(Coder& coder, std::vector<std::uint64_t>& counts, bool has_cells, std::vector<bool>& flips) {
  FlagModel repeats(8, 8);
  NumberModel<6> extras(8, 8);
  FlagModel is_flipped(8, 2);
  std::array<std::size_t, 2> last{};
  std::size_t history = 0;
  std::size_t row = 0;
  for (std::uint64_t& count : counts) {
    count = repeats.code(coder, last[0], last[1], count > 1) ? 2 + extras.code(coder, last[0], last[1], count - 2) : 1;
    require(count <= std::uint64_t{1} << 32, "an arc has too many rows");
    last = {scale(count - 1, 7), last[0]};
    for (std::uint64_t i = 0; i < count && has_cells; ++i, ++row) {
      const bool flip = is_flipped.code(coder, history % 8, i > 0 ? 1 : 0, !Coder::decodes && flips[row]);
      if (Coder::decodes) flips.push_back(flip);
      history = 2 * history + (flip ? 1 : 0);
    }
  }
}

/// The rows of some sources, as the coder takes them.
struct Slice {
  Range sources;
  std::span<const Edge> arcs;
  std::vector<std::uint64_t> counts;
  std::span<const io::ListedRow> rows;

  /// The cells of each column.
  std::vector<std::vector<std::string_view>> columns(std::size_t width) const {
    std::vector<std::vector<std::string_view>> all(width, std::vector<std::string_view>(rows.size()));
    for (std::size_t row = 0; row < rows.size(); ++row) {
      std::string_view cells = rows[row].cells;
      for (auto& column : all) column[row] = io::next_cell(cells);
    }
    return all;
  }
};

/// Cuts a block of a table between sources, into slices of about `most` rows, and calls take(Slice) for each.
template <class Take>
void for_each_slice(const Table& table, std::size_t block, const Adjacency& lists, std::size_t most, const Take& take) {
  const Range sources = table.blocks[block].sources;
  const std::vector<Edge> arcs = io::arcs_of(sources, table.direction, lists);
  const std::vector<io::ListedRow> rows = io::rows_of(arcs, table.blocks[block].records);
  Slice slice{{sources.begin, sources.begin}, {}, {}, {}};
  for (std::size_t arc = 0, row = 0, first_row = 0; slice.sources.end < sources.end; slice.counts.clear()) {
    const auto goes_on = [&] { return row - first_row < most || arcs[arc].source == arcs[arc - 1].source; };
    for (first_row = row; arc < arcs.size() && goes_on(); ++arc) {
      const std::size_t start = row;
      while (row < rows.size() && in_standard_form(rows[row].ends, table.direction) == arcs[arc]) ++row;
      slice.counts.push_back(row - start);
    }
    slice.sources = {slice.sources.end, arc < arcs.size() ? arcs[arc].source : sources.end};
    slice.arcs = std::span(arcs).first(arc).last(slice.counts.size());
    slice.rows = std::span(rows).subspan(first_row, row - first_row);
    take(slice);
  }
}

/// Of a graph that has no table.
std::vector<std::uint64_t> counts_of(const StoredGraph& graph, std::span<const Repeat> repeats,
                                     std::span<const Edge> arcs) {
  std::vector<std::uint64_t> counts(arcs.size(), 1);
  if (arcs.empty()) return counts;
  auto repeat = std::ranges::lower_bound(repeats, arcs[0].source, {}, &Repeat::source);
  const Adjacency& lists = graph.lists();
  for (std::size_t i = 0, arc = lists.offsets[arcs[0].source]; i < arcs.size(); ++i, ++arc) {
    while (arc < lists.offsets[arcs[i].source] || lists.targets[arc] != arcs[i].target) ++arc;
    if (!graph.weights().empty()) counts[i] = static_cast<std::uint64_t>(graph.weights()[arc]);
    if (repeat != repeats.end() && arcs[i] == Edge{repeat->source, repeat->target}) counts[i] += repeat++->extra;
  }
  return counts;
}

std::vector<Repeat> sorted_repeats(const StoredGraph& graph, Direction direction) {
  std::vector<Repeat> repeats(graph.repeats().begin(), graph.repeats().end());
  std::erase_if(repeats, [&](Repeat one) { return direction == Direction::undirected && one.source > one.target; });
  std::ranges::sort(repeats, {}, [](Repeat one) { return std::pair(one.source, one.target); });
  return repeats;
}

std::string encode_slice(Slice slice, std::span<const Recipe> recipes) {
  Encoder listings;
  std::vector<bool> flips(slice.rows.size());
  for (std::size_t arc = 0, row = 0; row < flips.size(); ++arc) {
    for (const std::size_t end = row + slice.counts[arc]; row < end; ++row)
      flips[row] = slice.rows[row].ends != slice.arcs[arc];
  }
  code_listings(listings, slice.counts, !recipes.empty(), flips);
  if (recipes.empty()) return listings.finish();
  const Kinship kin(slice.arcs, slice.counts);
  std::vector<CellColumn> columns;
  std::string text;
  std::string codes;
  for (const std::vector<std::string_view>& cells : slice.columns(recipes.size())) {
    const Recipe& recipe = recipes[columns.size()];
    const Array<std::uint32_t> order = recipe.key > 0 ? columns[recipe.key - 1].order() : Array<std::uint32_t>();
    codes +=
        with_length(columns.emplace_back(cells, recipe.has_numbers).encode(kin, order, recipe.has_differences, text));
  }
  return with_length(listings.finish()) + packed_text(text) + codes;
}

/// A column may follow the order of one of the first two, which are often a counter or a time, or of the one before it.
std::vector<Recipe> recipes_to_try(std::size_t column) {
  std::vector<Recipe> recipes{{false, false}, {true, false}, {true, true}};
  for (std::size_t key = 1; key <= column; key = key < 2 ? 2 : std::max(key + 1, column)) {
    recipes.insert(recipes.end(), {{false, false, key}, {true, true, key}});
  }
  return recipes;
}

std::vector<Recipe> best_recipes(Slice sample, std::size_t width) {
  constexpr double bytes_per_character = 0.5;  // packing the text would take longer than all the rest
  std::size_t left = 2 * sampled_rows;
  for (std::uint64_t& count : sample.counts) left -= count = std::min<std::uint64_t>(count, left);
  sample.rows = sample.rows.first(2 * sampled_rows - left);
  const Kinship kin(sample.arcs, sample.counts);
  const auto cells = sample.columns(width);
  std::vector<Array<std::uint32_t>> orders(1 + width);
  std::vector<Recipe> best;
  for (std::size_t column = 0; column < width; ++column) {
    const std::vector<Recipe> recipes = recipes_to_try(column);
    const std::vector<double> bytes = map_chunks(Chunks(recipes.size(), 1), [&](Range one) {
      const Recipe& recipe = recipes[one.begin];
      std::string text;
      const std::string code =
          CellColumn(cells[column], recipe.has_numbers).encode(kin, orders[recipe.key], recipe.has_differences, text);
      return (static_cast<double>(code.size()) + bytes_per_character * static_cast<double>(text.size())) *
             (recipe.key > 0 ? 1.02 : 1);  // sorting takes time
    });
    best.push_back(recipes[static_cast<std::size_t>(std::ranges::min_element(bytes) - bytes.begin())]);
    if (column + 1 < width) orders[column + 1] = CellColumn(cells[column], best.back().has_numbers).order();
  }
  return best;
}

struct ArcRows {
  std::vector<std::uint64_t> counts;
  io::Records records;  ///< none if there are no columns
};

ArcRows decode_block(const CodedRows& rows, std::size_t block, std::span<const Edge> arcs) {
  ArcRows decoded{std::vector<std::uint64_t>(arcs.size()), {}};
  Fields fields(rows.blocks[block].checked());
  Decoder listings(fields.bytes(rows.columns.empty() ? fields.left() : fields.number()));
  std::vector<bool> flips;
  code_listings(listings, decoded.counts, !rows.columns.empty(), flips);
  listings.finish();
  if (rows.columns.empty()) return decoded;

  const Array<char> patterns = take_packed_text(fields);
  std::string_view text(patterns.data(), patterns.size());
  const Kinship kin(arcs, decoded.counts);
  std::vector<CellColumn> columns;
  for (const Recipe& recipe : rows.columns) {
    const Array<std::uint32_t> order = recipe.key > 0 ? columns[recipe.key - 1].order() : Array<std::uint32_t>();
    columns.emplace_back().decode(kin, order, recipe.has_differences, fields.bytes(fields.number()), text);
  }
  require(fields.left() == 0 && text.empty(), "a block is longer than its content");
  std::string cells;
  for (std::size_t row = 0; row < flips.size(); ++row, cells.clear()) {
    for (const CellColumn& column : columns) {
      column.append_cell(row, cells);
      cells += io::cell_break;
    }
    require(!flips[row] || rows.direction == Direction::undirected, "an arc is listed from its target");
    decoded.records.add({cells, row > 0 && kin.rows[row].arc == kin.rows[row - 1].arc, flips[row]});
  }
  decoded.records.shrink_to_fit();
  return decoded;
}

std::size_t block_of_source(const CodedRows& rows, std::size_t source) {
  const auto block = std::ranges::upper_bound(rows.blocks, source, {}, [](const Block& one) { return one.items.end; });
  return static_cast<std::size_t>(block - rows.blocks.begin());
}

}  // namespace

CodedRows encode_rows(const NamedGraph& graph, std::size_t block_rows) {
  const StoredGraph& stored = graph.graph.stored();
  const Adjacency& lists = stored.lists();
  CodedRows coded{io::has_undirected_rows(graph) ? Direction::undirected : Direction::directed};
  if (!graph.table) {
    if (stored.weights().empty() && stored.repeats().empty()) return {};
    const std::vector<Repeat> repeats = sorted_repeats(stored, coded.direction);
    coded.blocks = blocks_of(Chunks(lists.offsets, std::size_t{1} << 20, SIZE_MAX), [&](Range sources) {
      const std::vector<Edge> arcs = io::arcs_of(sources, coded.direction, lists);
      return encode_slice({sources, arcs, counts_of(stored, repeats, arcs), {}}, {});
    });
    return coded;
  }
  const Table& table = *graph.table;
  const auto largest_block =
      std::ranges::max_element(table.blocks, {}, [](auto& block) { return block.records.count(); });
  for_each_slice(table, static_cast<std::size_t>(largest_block - table.blocks.begin()), lists,
                 std::min(block_rows, sampled_rows), [&](const Slice& slice) {
                   if (coded.columns.empty()) coded.columns = best_recipes(slice, table.width);
                 });
  const auto parts = map_chunks(Chunks(table.blocks.size(), 1, SIZE_MAX), [&](Range one) {
    Section blocks;
    for_each_slice(table, one.begin, lists, block_rows, [&](const Slice& slice) {
      blocks.push_back(block_of(slice.sources, encode_slice(slice, coded.columns)));
    });
    return blocks;
  });
  for (const Section& part : parts) coded.blocks.insert(coded.blocks.end(), part.begin(), part.end());
  return coded;
}

std::vector<std::vector<std::string>> rows_of_arcs(const CodedRows& rows, std::span<const Edge> wanted,
                                                   FunctionRef<std::vector<Edge>(Range)> arcs_of) {
  const auto arc_of = [&](Edge ends) {
    const Edge arc = in_standard_form(ends, rows.direction);
    return std::pair(arc.source, arc.target);
  };
  const Groups asking = group_items(
      tabulate<Node>(wanted.size(), [&](std::size_t i) { return block_of_source(rows, arc_of(wanted[i]).first); }),
      rows.blocks.size());
  std::vector<std::vector<std::string>> found(wanted.size());
  run_tasks(asking.count(), [&](std::size_t block) {
    if (asking[block].empty()) return;
    const std::vector<Edge> arcs = arcs_of(rows.blocks[block].items);
    const ArcRows decoded = decode_block(rows, block, arcs);
    const std::vector<io::ListedRow> listed = io::rows_of(arcs, decoded.records);
    for (const Node i : asking[block]) {
      auto row = std::ranges::lower_bound(listed, arc_of(wanted[i]), {}, [&](auto& one) { return arc_of(one.ends); });
      for (; row != listed.end() && arc_of(row->ends) == arc_of(wanted[i]); ++row) found[i].emplace_back(row->cells);
    }
  });
  return found;
}

void decode_rows(const CodedRows& rows, Adjacency lists, NamedGraph& graph) {
  const bool is_undirected = rows.direction == Direction::undirected;
  require(!is_undirected || is_symmetric(lists, {}), "the rows are undirected, and the lists are not");
  Table table{.direction = rows.direction, .width = rows.columns.size()};
  table.blocks.resize(rows.blocks.size());
  const auto repeats = map_chunks(Chunks(rows.blocks.size(), 1, SIZE_MAX), [&](Range one) {
    const std::vector<Edge> arcs = io::arcs_of(rows.blocks[one.begin].items, rows.direction, lists);
    auto [counts, records] = decode_block(rows, one.begin, arcs);
    table.blocks[one.begin] = {rows.blocks[one.begin].items, std::move(records)};
    std::vector<Repeat> some;
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      const auto [source, target] = arcs[i];
      if (counts[i] > 1) some.push_back({source, target, counts[i] - 1});
      if (counts[i] > 1 && is_undirected && source != target) some.push_back({target, source, counts[i] - 1});
    }
    return some;
  });
  if (table.width > 0) {
    table.fingerprint = io::fingerprint_of(lists);
    graph.table = std::make_shared<const Table>(std::move(table));
  }
  graph.graph = with_repeats(std::move(lists), joined(repeats));
}

bool are_rows_of(const CodedRows& rows, const NamedGraph& graph) {
  const StoredGraph& stored = graph.graph.stored();
  if (rows.blocks.empty()) return !graph.table && stored.weights().empty() && stored.repeats().empty();
  const std::vector<Repeat> repeats = sorted_repeats(stored, rows.direction);
  const auto counts_differ = [&](std::size_t block) {
    const std::vector<Edge> arcs = io::arcs_of(rows.blocks[block].items, rows.direction, stored.lists());
    return decode_block(rows, block, arcs).counts != counts_of(stored, repeats, arcs);
  };
  if (!graph.table) return count_items(Chunks(rows.blocks.size(), 1), counts_differ) == 0;
  const auto rows_differ = [&](std::size_t own) {
    const std::vector<io::ListedRow> expected = graph.table->rows_of(own, stored.lists());
    const Range sources = graph.table->blocks[own].sources;
    auto next = expected.begin();
    for (std::size_t block = block_of_source(rows, sources.begin); block < block_of_source(rows, sources.end);
         ++block) {
      const std::vector<Edge> arcs = io::arcs_of(rows.blocks[block].items, rows.direction, stored.lists());
      const ArcRows decoded = decode_block(rows, block, arcs);
      for (const io::ListedRow& row : io::rows_of(arcs, decoded.records)) {
        if (next == expected.end() || *next++ != row) return true;
      }
    }
    return next != expected.end();
  };
  return count_items(Chunks(graph.table->blocks.size(), 1), rows_differ) == 0;
}

}  // namespace mloga::archive
