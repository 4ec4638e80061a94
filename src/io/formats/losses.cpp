#include "io/formats/losses.hpp"

#include <fmt/format.h>

#include "io/bytes/fault.hpp"
#include "io/rows/table.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

constexpr std::string_view first_ids_mark = "% For mloga, the ids count from";

}  // namespace

void Losses::add_columns(const NamedGraph& graph, std::optional<std::size_t> kept) {
  for (std::size_t column = 0; graph.table && column < graph.table->width; ++column) {
    const bool is_named = column + 2 < graph.headings.size() && !graph.headings[column + 2].empty();
    add_if(column != kept,
           is_named ? "the column " + shown(graph.headings[column + 2]) : fmt::format("column {}", column + 3));
  }
}

void Losses::add_node_values(const NamedGraph& graph) {
  add_if(!graph.graph.volumes().empty(), "the volumes");
  add_if(!graph.notes.empty(), "the values of the nodes");
}

void Losses::add_nodes(const NamedGraph& graph) {
  add_node_values(graph);
  const std::size_t isolated = count_isolated(graph.graph.stored().lists());
  add_if(isolated > 0, fmt::format("{} isolated nodes", isolated));
}

void Losses::settle(const std::string& file, const WriteOptions& options) const {
  if (lost_.empty()) return;
  const std::string list = fmt::to_string(fmt::join(lost_, "; "));
  if (options.lossy) return tell(options.notify, file, "dropped, since this format has no place for them: " + list);
  throw Error(located(file, 0,
                      fmt::format("this format has no place for {}. Pass --lossy to write it without, or "
                                  "write .txt or .mlg, which hold everything",
                                  list)));
}

std::string first_ids_comment(const NodeNames& names, const WriteOptions& options, Losses& losses) {
  const std::span<const NodeNames> sides = names.sides().empty() ? std::span(&names, 1) : names.sides();
  std::string comment(first_ids_mark);
  bool is_usual = sides.size() == 1 || sides[0].size() != sides[1].size();
  bool has_gaps = false;
  for (const NodeNames& side : sides) {
    is_usual = is_usual && side.consecutive_from() == 1;
    has_gaps = has_gaps || !side.consecutive_from();
    comment += fmt::format(" {}", side.consecutive_from().value_or(0));
  }
  const bool is_lost = !is_usual && (has_gaps || options.lossy);
  losses.add_if(is_lost, "the ids, which it numbers from 1 in ascending order");
  return is_usual || is_lost ? "" : comment + "\n";
}

std::vector<std::uint64_t> first_ids_in(std::string_view line) {
  std::vector<std::uint64_t> firsts;
  if (!line.starts_with(first_ids_mark)) return firsts;
  for (const std::string_view word : words_of(line.substr(first_ids_mark.size()))) {
    firsts.push_back(std::min(parse_count(word, "first id"), UINT64_MAX - max_nodes));
  }
  return firsts;
}

}  // namespace mloga::io
