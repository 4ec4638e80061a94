#include "io/formats/node_values.hpp"

#include <functional>

#include "graph/permutation.hpp"
#include "io/formats/npy.hpp"
#include "io/names/number_pairs.hpp"
#include "io/names/numbering.hpp"
#include "io/table/header_row.hpp"

namespace mloga::io {
namespace {

using RowCells = std::span<const std::string_view>;
using TakePair = std::function<void(Node first, Node second)>;

/// Calls take(parse(cells)) for each row of data. After the first, rows are parsed in parallel, and taken in turn. If
/// there is a `take_pair`, most rows of two small numbers go to that instead, several times as fast.
template <class Parse, class Take>
void for_each_row(TextReader& text, bool two_columns, const Parse& parse, const Take& take,
                  const TakePair& take_pair = {}) {
  const Sample sample = take_sample(text);
  const bool has_tabs = !sample.rows.empty() && sample.rows.back().text.find('\t') != std::string::npos;
  const char delimiter = !two_columns || has_tabs ? '\t' : sample.dialect.delimiter;
  const auto cells_of = [&](std::string_view line, CellSplitter& splitter) {
    return is_comment(line) ? RowCells() : splitter.split(line, delimiter);
  };
  struct Block {
    Array<Edge> first_lines;
    std::vector<std::pair<decltype(parse(RowCells())), std::uint64_t>> other_rows;
  };
  const auto parse_block = [&](Lines& lines) {
    Block block;
    if (take_pair) take_number_pairs(lines, delimiter, small_numbers - 1, block.first_lines);
    for (CellSplitter splitter; !lines.done();) {
      const RowCells cells = cells_of(lines.next(), splitter);
      if (!cells.empty()) block.other_rows.emplace_back(parse(cells), lines.count());
    }
    return block;
  };
  std::uint64_t line = 0;
  try {
    const std::span<const Row> rows = sample.rows;
    const bool has_header = rows.size() > (two_columns ? 1 : 2) &&
                            has_word_above_values(rows[0].cells, Profile(rows.subspan(1))) &&
                            std::ranges::none_of(rows[0].cells.back(), is_digit) && rows[0].cells.back().size() > 3;
    while (has_header && text.line() < rows[0].line) text.next_line();
    for (CellSplitter splitter; const std::optional<std::string_view> next = text.next_line();) {
      line = text.line();
      const RowCells cells = cells_of(*next, splitter);
      if (cells.empty()) continue;
      take(parse(cells));
      break;
    }
    text.for_each_block(parse_block, [&](const Block& block, std::uint64_t lines_before) {
      line = lines_before;
      for (const auto [first, second] : block.first_lines) {
        ++line;
        take_pair(first, second);
      }
      for (const auto& [row, own_line] : block.other_rows) {
        line = lines_before + own_line;
        take(row);
      }
    });
  } catch (const Fault& fault) {
    throw text.error_at(line, fault.what());
  }
}

std::size_t take_side(RowCells& cells) {
  if (cells.size() < 2 || (cells[0] != "1" && cells[0] != "2")) {
    throw Fault("the graph is bipartite, so a row must start with its side, 1 or 2, and a node");
  }
  return std::exchange(cells, cells.subspan(1))[0] == "1" ? 0 : 1;
}

/// An order that has more nodes than the graph may also cover the gaps between its ids.
std::string_view advice_for_gaps(const NodeNames& names) {
  return names.consecutive_from() != 0 && names.size() > 0 && names.number(0)
             ? "; pass --nodes if the order is of all ids from 0"
             : "";
}

/// Takes the node off the row, and its side if there are two.
Node take_node(const NodeNames& names, RowCells& cells, std::string_view where = "graph") {
  const std::size_t side = names.sides().empty() ? 0 : take_side(cells);
  return find_node(names, std::exchange(cells, cells.subspan(1))[0], where, side);
}

bool has_sides(TextReader& text) { return text.head().starts_with(side_heading); }

/// Collects positions, and checks that they make a permutation.
class OrderBuilder {
 public:
  explicit OrderBuilder(const NodeNames& names)
      : names_(names), position_(filled(names.size(), no_node)), is_taken_(names.size() + 1) {}

  void put(Node node, std::uint64_t position) {
    if (position_[node] != no_node) throw Fault("node {} is repeated", shown(names_[node]));
    const std::size_t end = names_.size();
    // Positions may count from 1, and then none is 0.
    if (position > end || (position == end && is_taken_[0])) {
      throw Fault("position {} of node {} is out of range: positions run from 0 to {}{}", position, shown(names_[node]),
                  names_.size() - 1, advice_for_gaps(names_));
    }
    if (position == 0 && is_taken_[end])
      throw Fault("position {} is out of range: positions run from 0 to {}", end, end - 1);
    if (is_taken_[position]) {
      const auto holder = static_cast<Node>(std::ranges::find(position_, position) - position_.begin());
      throw Fault("position {} is repeated: nodes {} and {} both have it", position, shown(names_[holder]),
                  shown(names_[node]));
    }
    position_[node] = static_cast<Node>(position);
    is_taken_[position] = true;
    ++count_;
  }

  Node next_node() const {
    if (count_ == names_.size())
      throw Fault("there are more positions than the graph's {} nodes; pass --nodes if they are for all ids from 0",
                  names_.size());
    return static_cast<Node>(count_);
  }
  std::size_t count() const { return count_; }

  std::vector<Node> finish() {
    const auto missing = std::find(position_.begin(), position_.end(), no_node);
    for (Node& position : position_) position -= missing == position_.end() && is_taken_.back() ? 1 : 0;
    if (missing == position_.end()) return {position_.begin(), position_.end()};
    throw Fault("node {} is missing: the order has {} of the graph's {} nodes",
                shown(names_[static_cast<Node>(missing - position_.begin())]), count_, names_.size());
  }

 private:
  const NodeNames& names_;
  Array<Node> position_;
  std::vector<bool> is_taken_;
  std::size_t count_ = 0;
};

}  // namespace

std::vector<Node> read_text_order(TextReader& text, const NodeNames& names, OrderFormat format) {
  if (has_sides(text) && names.sides().empty()) throw text.error_at(1, "this order has two sides; pass --bipartite");
  OrderBuilder order(names);
  const bool is_by_side = format == OrderFormat::pairs && !names.sides().empty();
  std::optional<OrderBuilder> by_side;
  if (is_by_side) by_side.emplace(names);
  const auto rows = static_cast<Node>(first_side(names));
  struct Entry {
    Node node;
    std::uint64_t position;
    std::uint64_t position_by_side = 0;
  };
  const std::string where = fmt::format("graph{}", advice_for_gaps(names));
  const auto parse = [&](RowCells cells) -> Entry {
    if (is_by_side) {
      const Node node = take_node(names, cells);
      if (cells.empty() || cells.size() > 2)
        throw Fault("expected a side, a node, its position there, and perhaps that among all nodes");
      const std::uint64_t position = parse_count(cells[0], "position");
      if (position >= names.sides()[node < rows ? 0 : 1].size())
        throw Fault("position {} is out of range for this side", position);
      const std::uint64_t apart = position + (node < rows ? 0 : rows);
      return {node, cells.size() == 2 ? parse_count(cells[1], "position") : apart, apart};
    }
    if (cells.size() != (format == OrderFormat::pairs || (format == OrderFormat::inverse && rows > 0) ? 2 : 1)) {
      throw Fault("expected {}; --order-format names the other formats",
                  format == OrderFormat::pairs ? "a node and its position" : "one value a line");
    }
    const Node node = format == OrderFormat::positions ? no_node : take_node(names, cells, where);
    return {node, format == OrderFormat::inverse ? 0 : parse_count(cells.back(), "position")};
  };
  const auto take = [&](const Entry& entry) {
    if (by_side) by_side->put(entry.node, entry.position_by_side);
    order.put(format == OrderFormat::positions ? order.next_node() : entry.node,
              format == OrderFormat::inverse ? order.count() : entry.position);
  };
  const auto take_pair = [&](Node id, Node position) { order.put(find_node(names, id, where), position); };
  const bool is_pairs = format == OrderFormat::pairs;
  for_each_row(text, is_pairs, parse, take, is_pairs && !is_by_side ? take_pair : TakePair());
  try {
    std::vector<Node> position = order.finish();
    if (by_side && !std::ranges::equal(by_side->finish(), sides_apart(position, rows))) {
      throw Fault("the positions among all nodes contradict those within the sides");
    }
    return position;
  } catch (const Fault& fault) {
    throw text.error(fault.what());
  }
}

std::vector<Node> read_binary_order(const std::string& file, std::string_view bytes, const NodeNames& names,
                                    std::size_t width) {
  OrderBuilder order(names);
  try {
    if (const std::size_t other = 12 - width; bytes.size() == other * names.size() && !bytes.empty()) {
      throw Fault("its size fits webgraph{}, not webgraph{}, for the graph's {} nodes", 8 * other, 8 * width,
                  names.size());
    }
    if (bytes.size() % width != 0) {
      throw Fault("its {} bytes are not a whole number of {}-bit integers", bytes.size(), 8 * width);
    }
    for (; !bytes.empty(); bytes.remove_prefix(width)) {
      std::uint64_t position = 0;
      for (const char byte : bytes.substr(0, width)) position = position << 8 | static_cast<unsigned char>(byte);
      order.put(order.next_node(), position);
    }
    return order.finish();
  } catch (const Fault& fault) {
    throw Error(located(file, 0, fault.what()));
  }
}

std::vector<Node> read_npy_order(const std::string& file, Source& source, const NodeNames& names) {
  OrderBuilder order(names);
  try {
    const NpyHeader header = read_npy_header(source);
    const NpyInteger type = header.integer();
    if (header.shape != std::vector<std::uint64_t>{names.size()}) {
      throw Fault("the array has the shape {}, but the graph has {} nodes", header.shape_text(), names.size());
    }
    std::string bytes(names.size() * type.bytes, '\0');
    read_npy_data(source, bytes);
    expect_npy_end(source);
    for (Node node = 0; node < names.size(); ++node) order.put(node, type.get(&bytes[node * type.bytes]));
    return order.finish();
  } catch (const Fault& fault) {
    throw Error(located(file, 0, fault.what()));
  }
}

std::vector<double> read_volumes(TextReader& text, const NodeNames& names, const Notify& notify) {
  std::vector<double> volumes(names.size(), 0);
  std::size_t count = 0;
  bool named = false;
  const auto parse = [&](RowCells cells) {
    if (count == 0) named = cells.size() > 1;
    if (cells.size() != (named ? 2 + names.sides().size() / 2 : 1)) {
      throw Fault("expected {}",
                  named ? (names.sides().empty() ? "a node and its volume" : "a side, a node and its volume")
                        : "one volume a line");
    }
    const Node node = named ? take_node(names, cells) : no_node;
    return std::pair(node, parse_volume(cells.back()));
  };
  for_each_row(text, true, parse, [&](std::pair<Node, double> entry) {
    if (!named && count == names.size()) throw Fault("there are more volumes than the graph's {} nodes", names.size());
    const std::size_t node = named ? entry.first : count;
    if (volumes[node] > 0) throw Fault("node {} is repeated", shown(names[static_cast<Node>(node)]));
    volumes[node] = entry.second;
    ++count;
  });
  if (count == names.size()) return volumes;
  if (!named) throw text.error(fmt::format("there are {} volumes for the graph's {} nodes", count, names.size()));
  tell(notify, text.name(), fmt::format("{} nodes are not listed, and have volume 1", names.size() - count));
  std::replace(volumes.begin(), volumes.end(), 0.0, 1.0);
  return volumes;
}

NodeNames read_text_names(TextReader& text, OrderFormat format) {
  struct Side {
    NameTable table;
    EdgeBlock block;
  };
  std::vector<Side> sides(has_sides(text) ? 2 : 1);
  const auto parse = [&](RowCells cells) {
    Side& side = sides[sides.size() == 1 ? 0 : take_side(cells)];
    Node token = small_number(cells[0]);
    if (token == no_node) side.table.enter({{{cells[0], &token}}});
    return std::pair(&side, token);
  };
  const auto take = [](std::pair<Side*, Node> entry) {
    entry.first->block.edges.push_back({entry.second, entry.second});
  };
  const auto take_pair = [&](Node id, Node) { take({sides.data(), id}); };
  const bool is_pairs = format == OrderFormat::pairs;
  for_each_row(text, is_pairs, parse, take, is_pairs && sides.size() == 1 ? take_pair : TakePair());
  const auto names_of = [](Side& side) { return number_nodes(side.table, {&side.block, 1}, Spellings::kept); };
  return sides.size() == 1 ? names_of(sides[0]) : NodeNames::of_two_sides(names_of(sides[0]), names_of(sides[1]));
}

}  // namespace mloga::io
