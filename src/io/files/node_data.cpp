// Putting a table or an array that has a row for each node into the new order.
#include <deque>

#include "graph/permutation.hpp"
#include "io/bytes/output_file.hpp"
#include "io/files/copy_in_kind.hpp"
#include "io/formats/npy.hpp"
#include "io/names/names.hpp"
#include "io/table/header_row.hpp"
#include "io/table/headings.hpp"
#include "mloga/apply.hpp"

namespace mloga {
namespace io {
namespace {

void require_ids_from_zero(const NodeNames& names) {
  if (count_items(Chunks(names.size()),
                  [&](std::size_t node) { return names.number(static_cast<Node>(node)) != node; }) == 0)
    return;
  throw Fault(
      "the order's ids are not 0 to n-1, so the rows cannot be matched to them. If row i is id i, find the order with "
      "--nodes; if it is the i-th id in ascending order, find it with --order-format npy");
}

void rename_ids(Source& source, OutputFile& file, const NamedOrder& order) {
  const NpyHeader header = read_npy_header(source);
  const NpyInteger type = header.integer();
  file.write(header.bytes);
  std::string bytes;
  for (std::uint64_t left = header.items(); left > 0; left -= bytes.size() / type.bytes) {
    bytes.resize(std::min<std::uint64_t>(left, 1 << 16) * type.bytes);
    read_npy_data(source, bytes);
    for (std::size_t i = 0; i < bytes.size(); i += type.bytes) {
      type.put(order.position[find_node(order.names, type.get(&bytes[i]), "order")], &bytes[i]);
    }
    file.write(bytes);
  }
  expect_npy_end(source);
}

void permute_array(Source& source, OutputFile& file, const NamedOrder& order) {
  const NpyHeader header = read_npy_header(source);
  const std::size_t nodes = order.position.size();
  if (header.shape.empty() || header.shape[0] != nodes || nodes == 0) {
    throw Fault(
        "the array has the shape {}, but the order has {} nodes; if some rows have no edges, find it with --nodes",
        header.shape_text(), nodes);
  }
  require_ids_from_zero(order.names);
  // In column-major order, each index of the other axes has a column of its own to permute.
  const std::uint64_t columns = header.is_column_major ? header.items() / nodes : 1;
  const std::size_t width = header.item_bytes() * (header.is_column_major ? 1 : header.items() / nodes);
  const Array<Node> node_at = inverse(order.position);
  Array<char> bytes(nodes * width);
  file.write(header.bytes);
  for (std::uint64_t column = 0; column < columns && width > 0; ++column) {
    read_npy_data(source, bytes);
    const auto copy = [&](Range rows, std::string& out) {
      for (std::size_t row = rows.begin; row < rows.end; ++row) out.append(&bytes[node_at[row] * width], width);
    };
    file.write_chunks(nodes, copy, 1 + (std::size_t{1} << 20) / width);
  }
  expect_npy_end(source);
}

class NodeTable {
 public:
  NodeTable(TextReader& text, const NamedOrder& order, const ReadOptions& options, NodeRows kind)
      : text_(text),
        order_(order),
        kind_(kind),
        delimiter_(take_sample(text).dialect.delimiter),
        rows_(kind == NodeRows::id_list ? 0 : order.position.size()) {
    if (kind == NodeRows::without_ids) require_ids_from_zero(order.names);
    take_top(options);
    text.for_each_block([&](Lines& lines) { return parse(lines); },
                        [&](Part part, std::uint64_t lines_before) { collect(std::move(part), lines_before); });
    for (Node node = 0; node < order.names.size() && kind != NodeRows::id_list; ++node) {
      if (rows_[order.position[node]].empty())
        throw Fault("node {} is missing: it has no row", shown(order.names[node]));
    }
  }

  void write(OutputFile& file) const {
    file.write(top_);
    const auto copy = [&](Range rows, std::string& out) {
      for (std::size_t row = rows.begin; row < rows.end; ++row) out += rows_[row];
    };
    file.write_chunks(rows_.size(), copy, 4096);
  }

 private:
  struct Part {
    struct Row {
      Node node;  ///< no_node if the row has no id that the order knows
      std::uint64_t line;
      std::size_t end;
      std::size_t id_at;  ///< where an id that is yet to be given belongs
    };
    std::string text;  ///< the rows, renamed
    std::vector<Row> rows;
    std::string comments;
  };

  std::span<const std::string_view> take_row(Lines& lines, CellSplitter& splitter) const {
    const std::string_view row = delimiter_ == white_space ? lines.next() : next_row(lines, {&delimiter_, 1});
    if (is_comment(row)) {  // unless a node is called so
      const std::size_t end = row.find_first_of(delimiter_ == white_space ? " \t" : std::string(1, delimiter_));
      if (!order_.names.find(row.substr(0, end))) return {};
    }
    return splitter.split(row, delimiter_);
  }

  /// Takes the comments and the header, and finds the column of the ids.
  void take_top(const ReadOptions& options) {
    CellSplitter splitter;
    for (bool at_top = true; at_top && !text_.head().empty();) {
      const std::string_view head = text_.head();
      Lines lines(head);
      const std::span<const std::string_view> cells = take_row(lines, splitter);
      at_top = cells.empty();
      if (!at_top && !is_header({cells.begin(), cells.end()}, next_cells(lines), options)) return;
      top_.append(head.data(), lines.cursor());
      for (std::uint64_t i = 0; i < lines.count(); ++i) text_.next_line();
    }
  }

  Cells next_cells(Lines lines) const {
    CellSplitter splitter;
    std::span<const std::string_view> cells;
    while (cells.empty() && !lines.done()) cells = take_row(lines, splitter);
    return {cells.begin(), cells.end()};
  }

  [[noreturn]] void ask(std::string_view question) const { throw text_.error_at(text_.line() + 1, question); }

  /// Takes the first two rows.
  bool is_header(Cells first, const Cells& second, const ReadOptions& options) {
    if (kind_ == NodeRows::without_ids) return options.header_row.value_or(false);
    // R gives its row names no cell in the header, and pandas an empty one.
    const bool lacks_cell = first.size() + 1 == second.size() && !order_.names.find(first[0]) && !as_number(first[0]);
    if (lacks_cell && options.header_row != false) first.insert(first.begin(), "");
    if (!options.columns.empty()) {
      const auto found = find_columns(first, options.columns);
      if (!found) ask(fmt::format("there is no column {}", shown(options.columns[0])));
      column_ = found->front();
      if (as_count(options.columns[0]) < 1U) return true;
    } else if (is_index_name(first[0])) {
      const std::optional<std::size_t> named = column_called(first, "id node nodeid vertex vertexid");
      if (!named) ask("the first column has no name, and may only count the rows; pass --columns with that of the ids");
      column_ = *named;
      return true;
    }
    const std::string id = column_ < first.size() ? first[column_] : "";
    if (options.header_row || as_number(id) || order_.names.find(id)) return options.header_row.value_or(false);
    const Row below{0, "", second};
    if (has_word_above_values(first, Profile({&below, 1})) || id.empty() || names_nodes(id)) return true;
    ask(fmt::format("{} is not in the order; pass --header if this row is a header", shown(id)));
  }

  Node node_of(std::string_view id) const {
    if (kind_ == NodeRows::without_ids) return no_node;
    if (kind_ == NodeRows::id_list) return find_node(order_.names, id, "order");
    const std::optional<Node> node = find_as_spelled(order_.names, id);
    if (node || kind_ == NodeRows::with_unlinked) return node.value_or(no_node);
    throw Fault(
        "node {} is unknown: it is not in the order; pass --keep-unlinked if it has no edges, or --no-ids if the rows "
        "have no ids",
        shown(id));
  }

  Part parse(Lines& lines) const {
    Part part;
    CellSplitter splitter;
    while (!lines.done()) {
      const char* const start = lines.cursor();
      const std::span<const std::string_view> cells = take_row(lines, splitter);
      if (cells.empty()) {
        if (is_comment({start, lines.cursor()})) part.comments.append(start, lines.cursor());
        continue;
      }
      if (column_ >= cells.size()) throw Fault("this row has no column {}", column_ + 1);
      const Node node = node_of(cells[column_]);
      const std::string_view written =
          kind_ == NodeRows::without_ids ? std::string_view(start, start) : splitter.as_written(column_);
      const std::size_t id_at = part.text.append(start, written.data()).size();
      if (node != no_node) append_number(part.text, order_.position[node]);
      part.text.append(written.data() + written.size(), lines.cursor());
      part.rows.push_back({node, lines.count(), part.text.size(), id_at});
    }
    return part;
  }

  void collect(Part part, std::uint64_t lines_before) {
    top_ += part.comments;
    const std::string_view text = texts_.emplace_back(std::move(part.text));
    std::size_t start = 0;
    for (const auto& [known, line, end, id_at] : part.rows) {
      const std::string_view row = text.substr(start, end - start);
      const Node node = kind_ == NodeRows::without_ids ? taken_++ : known;
      if (kind_ == NodeRows::id_list) {
        rows_.push_back(row);
      } else if (node == no_node) {
        rows_.push_back(texts_.emplace_back(row).insert(id_at - start, std::to_string(rows_.size())));
      } else if (node >= order_.names.size()) {
        throw text_.error_at(lines_before + line,
                             fmt::format("there are more rows than the order's {} nodes; is one a --header?", node));
      } else if (!std::exchange(rows_[order_.position[node]], row).empty()) {
        throw text_.error_at(
            lines_before + line,
            fmt::format("node {} is repeated; pass --no-ids if the rows have no ids", shown(order_.names[node])));
      }
      start = end;
    }
  }

  TextReader& text_;
  const NamedOrder& order_;
  NodeRows kind_;
  char delimiter_;
  Node taken_ = 0;
  std::size_t column_ = 0;
  std::string top_;  ///< the header and all comments
  std::deque<std::string> texts_;
  std::vector<std::string_view> rows_;  ///< by position
};

}  // namespace
}  // namespace io

void reorder_node_data(Outputs& outputs, const std::string& output, const std::string& input, const NamedOrder& order,
                       const ReadOptions& options, NodeRows rows) {
  require_permutation(order.position, order.names.size());
  if (!order.names.sides().empty())
    throw std::invalid_argument("the order has two sides; pass --side 1 or 2 to say whose data these are");
  if (options.columns.size() > 1)
    throw std::invalid_argument("with --node-data, --columns names the one column of ids");
  execute(options.execution, [&] {
    io::copy_in_kind(
        outputs, output, input, options,
        [&](io::Source& source, OutputFile& file) {
          (rows == NodeRows::id_list ? io::rename_ids : io::permute_array)(source, file, order);
        },
        [&](io::TextReader& text, OutputFile& file) { io::NodeTable(text, order, options, rows).write(file); });
  });
}

NamedOrder order_of_side(const NamedOrder& order, std::size_t side) {
  if (side >= order.names.sides().size())
    throw std::invalid_argument("a side can be chosen only in an order that has two");
  require_permutation(order.position, order.names.size());
  const auto rows = static_cast<Node>(io::first_side(order.names));
  const Array<Node> apart = sides_apart(order.position, rows);
  const Node first = side == 0 ? 0 : rows;
  NamedOrder own{order.names.sides()[side], std::vector<Node>(order.names.sides()[side].size())};
  for (std::size_t node = 0; node < own.position.size(); ++node) own.position[node] = apart[first + node] - first;
  return own;
}

}  // namespace mloga
