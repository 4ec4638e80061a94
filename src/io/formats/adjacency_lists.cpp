// Adjacency lists: a node and then its neighbours on each line, as in "1 2 3", "1: 2, 3" or "ann<TAB>bob,cy".
#include <unordered_set>

#include "graph/edge_collector.hpp"
#include "io/formats/formats.hpp"
#include "io/names/numbering.hpp"
#include "io/names/sides.hpp"
#include "io/table/declarations.hpp"
#include "io/table/sample.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

/// Where the node's name ends: at a colon that a space or the line's end follows, or that stands between two numbers.
std::size_t find_colon(std::string_view line) {
  const std::size_t digits = std::min(line.find_first_not_of("0123456789"), line.size());
  if (digits > 0 && line.substr(digits).starts_with(':')) return digits;
  return std::min({line.find(": "), line.find(":\t"), line.ends_with(':') ? line.size() - 1 : std::string_view::npos});
}

/// Appends the names in `text`, which `separators` part unless they are in double quotes.
void split_names(std::string_view text, std::string_view separators, std::vector<std::string_view>& names) {
  if (text = trimmed_cell(text); text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  while (!(text = trimmed_cell(text)).empty()) {
    const std::size_t quoted = text[0] == '"' ? end_of_quoted(text) : 0;
    if (quoted == std::string_view::npos) throw Fault("a quote is not closed");
    const std::size_t end = std::min(text.find_first_of(separators, quoted), text.size());
    const std::string_view name =
        quoted == end && end > 0 ? text.substr(1, end - 2) : trimmed_cell(text.substr(0, end));
    if (!name.empty()) names.push_back(name);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

/// The node, and then its neighbours; nothing for a comment.
void split_list(std::string_view line, std::string_view separators, std::vector<std::string_view>& names) {
  names.clear();
  if (line = trimmed_cell(line); is_comment(line) && !is_escaped_name(line)) return;
  line = line.substr(0, line.find(" # "));
  std::size_t colon = find_colon(line);
  if (colon != std::string_view::npos) split_names(line.substr(0, colon), separators, names);
  if (names.size() != 1) {
    names.clear();
    colon = std::string_view::npos;
  }
  line = trimmed_cell(line.substr(colon + 1));
  if (const std::size_t open = line.find('['); names.empty() && open > 0 && line.ends_with(']')) {
    split_names(line.substr(0, open), separators, names);
    line.remove_prefix(std::min(open, line.size()));
  }
  split_names(line, separators, names);
  if (names.size() > 1 && names[1] == "->") names.erase(names.begin() + 1);
}

/// Spaces part names too, unless more of the neighbours have lists of their own when they do not.
std::string_view choose_separators(std::string_view head) {
  const auto share_with_lists = [&](std::string_view separators) {
    std::unordered_set<std::string_view> nodes;
    std::vector<std::string_view> neighbours;
    std::vector<std::string_view> names;
    for (Lines lines(head); !lines.done();) {
      try {
        split_list(lines.next(), separators, names);
      } catch (const Fault&) {
        break;  // the reader will report it with its line
      }
      if (names.empty()) continue;
      nodes.insert(names[0]);
      neighbours.insert(neighbours.end(), names.begin() + 1, names.end());
    }
    const auto known =
        std::count_if(neighbours.begin(), neighbours.end(), [&](auto name) { return nodes.contains(name); });
    const bool numeric = std::all_of(neighbours.begin(), neighbours.end(), [](auto name) { return as_number(name); });
    return numeric && !neighbours.empty() ? 1 : static_cast<double>(known) / static_cast<double>(neighbours.size() + 1);
  };
  return share_with_lists("\t,;") > share_with_lists("\t,; ") ? "\t,;" : "\t,; ";
}

struct Part {
  EdgeBlock arcs;
  EdgeBlock isolated;  ///< each node without neighbours, as a loop
  std::uint64_t marked_lines = 0;
};

Part parse_lists(Lines& lines, std::string_view separators, std::optional<std::uint64_t> nodes, NameTable& table) {
  Part part;
  Array<Node> tokens;
  tokens.reserve(lines.bytes_left() / 2 + 1);  // requests point into it
  std::vector<std::size_t> ends;
  std::vector<NameTable::Request> requests;
  std::vector<std::string_view> names;
  while (!lines.done()) {
    const std::string_view line = lines.next();
    split_list(line, separators, names);
    part.marked_lines += names.empty() && may_be_marked_name(line) ? 1 : 0;
    for (const std::string_view name : names) {
      Node& token = tokens.emplace_back(nodes ? stated_node(name, *nodes) : small_number(name));
      if (token != no_node) continue;
      if (as_count(names[0]) && (is_missing_value(name) || name.find_first_of(":({") != std::string_view::npos)) {
        throw Fault("{} is not a node; adjacency lists have no weights or missing values", shown(name));
      }
      requests.push_back({name, &token});
    }
    if (!names.empty()) ends.push_back(tokens.size());
  }
  table.enter(requests);
  part.arcs.edges.reserve(tokens.size() - ends.size());
  std::size_t start = 0;
  for (const std::size_t end : ends) {
    if (end == start + 1) part.isolated.edges.push_back({tokens[start], tokens[start]});
    for (std::size_t i = start + 1; i < end; ++i) part.arcs.edges.push_back({tokens[start], tokens[i]});
    start = end;
  }
  return part;
}

}  // namespace

NamedGraph read_adjacency_lists(TextReader& text, const ReadOptions& options) {
  Declarations declared;
  while (!text.head().empty() && is_comment(Lines(text.head()).next()) && !is_escaped_name(text.head())) {
    read_comment(text.next_line().value_or(""), declared);
  }
  if (options.header_row.value_or(false)) text.next_line();
  const Direction direction = options.bipartite
                                  ? Direction::directed
                                  : options.direction.value_or(declared.direction.value_or(Direction::directed));
  const std::string_view separators = choose_separators(text.head());
  NameTable table;
  EdgeCollector arcs(direction);
  EdgeBlock isolated;
  std::uint64_t marked_lines = 0;
  text.for_each_block([&](Lines& lines) { return parse_lists(lines, separators, options.nodes, table); },
                      [&](Part part, std::uint64_t) {
                        marked_lines += part.marked_lines;
                        arcs.add(std::move(part.arcs));
                        isolated.edges.insert(isolated.edges.end(), part.isolated.edges.begin(),
                                              part.isolated.edges.end());
                      });
  std::vector<EdgeBlock> blocks = arcs.take();
  blocks.push_back(std::move(isolated));
  NodeNames names = options.nodes ? NodeNames(*options.nodes) : number_nodes(table, blocks, Spellings::merged);
  blocks.pop_back();
  remark_on_marked_lines(text.name(), marked_lines, options.notify);
  remark_on_weights(text.name(), false, options);
  const NamedGraph graph{build_graph(names.size(), std::move(blocks), direction), names, false, direction};
  return options.bipartite ? split_into_sides(graph, options.nodes.has_value()) : graph;
}

}  // namespace mloga::io
