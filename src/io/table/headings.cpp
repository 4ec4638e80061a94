#include "io/table/headings.hpp"

#include <algorithm>

namespace mloga::io {
namespace {

constexpr std::string_view source_words = "source src from origin start sender follower citing parent";
constexpr std::string_view target_words = "target dst dest destination to end receiver recipient followee cited child";
constexpr std::string_view node_words = "id node nodeid vertex user userid name person protein gene author";

std::string bare_name(std::string_view cell) {
  std::string name = lower_case(trimmed(cell));
  std::erase_if(name, [](char c) { return std::string_view(" _-.:#~").find(c) != std::string_view::npos; });
  return name;
}

/// Which of the stems the name is, alone or with one of the endings; empty if none.
std::string_view stem_of(std::string_view cell, std::string_view stems, std::string_view endings) {
  const std::string name = bare_name(cell);
  for (const std::string_view stem : words_of(stems)) {
    if (name == stem || (name.starts_with(stem) && is_one_of(name.substr(stem.size()), endings))) return stem;
  }
  return {};
}

std::optional<std::size_t> find_stem(const Cells& cells, std::string_view stems, std::string_view endings) {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (!stem_of(cells[i], stems, endings).empty()) return i;
  }
  return std::nullopt;
}

/// Whether the cells are like "From city" and "To city", or "SOURCE_PAGE" and "TARGET_PAGE".
bool name_two_ends(std::string_view first, std::string_view second) {
  const std::size_t one = first.find_first_of(" _-.");
  const std::size_t other = second.find_first_of(" _-.");
  return one != std::string_view::npos && other != std::string_view::npos &&
         first.substr(one) == second.substr(other) && std::none_of(first.begin(), first.end(), is_digit) &&
         is_one_of(lower_case(first.substr(0, one)), source_words) &&
         is_one_of(lower_case(second.substr(0, other)), target_words);
}

}  // namespace

std::optional<Ends> named_ends(const Cells& header) {
  for (const auto& [from, to] : {std::pair(source_words, target_words), {"subject", "object"}, {"head", "tail"}}) {
    constexpr std::string_view of_node = "id node nodeid vertex name label user";
    const std::optional<std::size_t> source = find_stem(header, from, of_node);
    const std::optional<std::size_t> target = find_stem(header, to, of_node);
    // "start" and "end" after two other columns are more often times.
    if (source && target && !(*source >= 2 && bare_name(header[*source]) == "start")) return Ends{*source, *target};
  }
  const auto stem = [&](std::size_t i) { return stem_of(header[i], node_words, "1 2 a b id 1id 2id"); };
  for (std::size_t i = 0; i + 1 < header.size(); ++i) {
    if (name_two_ends(header[i], header[i + 1])) return Ends{i, i + 1};
    for (std::size_t j = i + 1; j < header.size() && !stem(i).empty(); ++j) {
      if (stem(i) == stem(j) || (header.size() == 2 && !stem(j).empty())) return Ends{i, j};
    }
  }
  return std::nullopt;
}

bool name_two_kinds(std::string_view first, std::string_view second) {
  constexpr std::string_view roles =
      "friend neighbor neighbour follow contact peer partner other related similar manager employee supervisor boss "
      "trust caller callee rater ratee reply mention retweet coauthor cit ref left right first second prev next col "
      "row "
      "source target src dst dest from sender receiver recipient parent child head tail node vertex";
  const auto kind = [&](std::string_view cell) -> std::string {
    std::string name = bare_name(cell);
    if (name.ends_with("id")) name.resize(name.size() - 2);
    std::erase_if(name, is_digit);
    const auto is_role = [&](std::string_view role) { return name.starts_with(role); };
    return name.size() < 3 || std::ranges::any_of(words_of(roles), is_role) ? "" : name;
  };
  const std::string one = kind(first);
  const std::string other = kind(second);
  const bool share_a_word = one.find(other) != std::string::npos || other.find(one) != std::string::npos ||
                            one.substr(0, one.size() - 1) == other.substr(0, other.size() - 1);
  return !share_a_word && !named_ends({std::string(first), std::string(second)});
}

bool names_nodes(std::string_view name) {
  return !stem_of(name, node_words, "id name label").empty() || bare_name(name) == "label" ||
         lower_case(name).ends_with("_id") || name.ends_with("Id") || name.ends_with("ID");
}

std::optional<std::size_t> column_called(const Cells& header, std::string_view names) {
  return find_stem(header, names, "");
}

std::optional<std::vector<std::size_t>> find_columns(const Cells& header, std::span<const std::string> wanted) {
  const bool from_zero = std::find(wanted.begin(), wanted.end(), "0") != wanted.end();
  std::vector<std::size_t> columns;
  for (const std::string& name : wanted) {
    if (const std::optional<std::uint64_t> number = as_count(name); number && !from_zero) {
      columns.push_back(*number - 1);
      continue;
    }
    auto cell = std::find(header.begin(), header.end(), name);
    if (cell == header.end()) {
      cell = std::find_if(header.begin(), header.end(),
                          [&](auto& other) { return lower_case(trimmed(other)) == lower_case(name); });
    }
    if (cell == header.end()) return std::nullopt;
    columns.push_back(static_cast<std::size_t>(cell - header.begin()));
  }
  return columns;
}

std::optional<Arrow> as_arrow(std::string_view cell) {
  const std::string word = lower_case(cell);
  if (is_one_of(word, "-> --> => \u2192 directed")) return Arrow::forward;
  if (is_one_of(word, "<- <-- \u2190")) return Arrow::backward;
  if (is_one_of(word, "-- --- <-> <--> <=> \u2194 undirected mutual")) return Arrow::both;
  return std::nullopt;
}

}  // namespace mloga::io
