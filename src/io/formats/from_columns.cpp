// An edge list that a program holds as columns.
#include <deque>

#include "io/formats/formats.hpp"
#include "io/names/numbering.hpp"
#include "io/names/sides.hpp"
#include "io/table/headings.hpp"
#include "mloga/columns.hpp"

namespace mloga {
namespace io {
namespace {

/// The ends, then the weight if one is used, then the other columns if they are kept.
std::vector<std::size_t> columns_to_read(const std::vector<std::string>& headings, const ReadOptions& options) {
  const auto ends = named_ends(headings).value_or(std::array<std::size_t, 2>{0, 1});
  std::vector<std::size_t> columns(ends.begin(), ends.end());
  if (!options.columns.empty()) columns = find_columns(headings, options.columns).value_or(std::vector<std::size_t>());
  if (columns.size() < 2 || columns.size() > 3 || columns[0] == columns[1] ||
      std::ranges::max(columns) >= headings.size()) {
    throw Fault("the columns must be a source, a target and perhaps a weight, among the table's {}", headings.size());
  }
  const auto is_used = [&](std::size_t column) { return std::ranges::count(columns, column) > 0; };
  if (options.weighted && columns.size() == 2) {
    const std::optional<std::size_t> named = column_called(headings, weight_words);
    if (!named && headings.size() != 3)
      throw Fault("cannot tell which column is the weight; name it third in the columns");
    columns.push_back(named.value_or(3 - columns[0] - columns[1]));
  }
  for (std::size_t column = 0; column < headings.size() && !options.arcs_only; ++column) {
    if (!is_used(column)) columns.push_back(column);
  }
  return columns;
}

struct BatchPart {
  const Batch* batch;
  Range rows;
  std::size_t rows_before;  ///< in earlier batches
};

RowBlock read_part(const BatchPart& part, std::span<const std::size_t> columns, bool weighted,
                   const ReadOptions& options, NameTable& table) {
  RowBlock block;
  block.edges.reserve(part.rows.size());  // requests point into it
  std::deque<std::string> labels;
  std::vector<NameTable::Request> requests;
  const auto take_id = [&](const BatchColumn& cells, std::size_t row, Node& token) {
    const std::uint64_t number = cells.number ? cells.number(row) : BatchColumn::no_number;
    if (number < options.nodes.value_or(small_numbers)) return void(token = static_cast<Node>(number));
    std::string& id = labels.emplace_back();
    cells.write(row, id);
    if (id.empty() || id.find_first_of(std::string_view("\0\n", 2)) != std::string::npos) {
      throw Fault("an id is missing, or holds a line break or a zero byte");
    }
    token = options.nodes ? stated_node(id, *options.nodes) : small_number(id);
    if (token == no_node) requests.push_back({id, &token});
  };
  std::string text;
  for (std::size_t i = part.rows.begin; i < part.rows.end; ++i, text.clear()) {
    try {
      const std::size_t row = part.batch->first_row + i;
      Edge& ends = block.edges.emplace_back();
      take_id(part.batch->columns[columns[0]], row, ends.source);
      take_id(part.batch->columns[columns[1]], row, ends.target);
      for (const std::size_t column : columns.subspan(2)) append_cell_of(part.batch->columns[column].write, row, text);
      if (weighted) block.weights.push_back(parse_real(cell_at(text, 0), "weight"));
      if (!options.arcs_only) block.add_cells(text);
    } catch (const Fault& fault) {
      throw Fault("row {}: {}", part.rows_before + i, fault.what());
    }
  }
  table.enter(requests);
  block.cells.shrink_to_fit();
  return block;
}

NamedGraph read_columns(const std::vector<std::string>& headings, std::span<const Batch> batches,
                        const ReadOptions& options) {
  const std::vector<std::size_t> columns = columns_to_read(headings, options);
  NamedGraph graph{.weighted = options.weighted || options.columns.size() == 3,
                   .direction = options.direction.value_or(Direction::directed)};
  for (const std::size_t column : columns) graph.headings.push_back(headings[column]);
  std::vector<BatchPart> parts;
  for (std::size_t before = 0; const Batch& batch : batches) {
    const Chunks chunks(batch.rows, std::size_t{1} << 15, SIZE_MAX);
    for (std::size_t i = 0; i < chunks.count(); ++i) parts.push_back({&batch, chunks[i], before});
    before += batch.rows;
  }
  NameTable table;
  std::vector<RowBlock> blocks(parts.size());
  run_tasks(parts.size(),
            [&](std::size_t i) { blocks[i] = read_part(parts[i], columns, graph.weighted, options, table); });
  RowCollector rows(graph.direction, columns.size() > 2 && !options.arcs_only);
  for (RowBlock& block : blocks) rows.add(std::move(block));
  graph.names = options.nodes ? NodeNames(*options.nodes) : number_nodes(table, rows.ends(), Spellings::kept);
  rows.build(graph, graph.names.size(), graph.direction);
  return options.bipartite ? split_into_sides(std::move(graph), options.nodes.has_value()) : graph;
}

}  // namespace
}  // namespace io

NamedGraph from_columns(const std::vector<std::string>& headings, std::span<const Batch> batches,
                        const ReadOptions& options) {
  NamedGraph graph;
  try {
    execute(options.execution,
            [&] { graph = io::with_sides(io::read_columns(headings, batches, io::before_sides(options)), options); });
  } catch (const io::Fault& fault) {
    throw std::invalid_argument(fault.what());
  }
  return graph;
}

}  // namespace mloga
