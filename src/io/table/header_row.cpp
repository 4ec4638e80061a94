#include "io/table/header_row.hpp"

#include <algorithm>

#include "io/table/profile.hpp"

namespace mloga::io {
namespace {

constexpr std::size_t most_rows_above_data = 12;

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

bool has_number(const Cells& cells) {
  return std::any_of(cells.begin(), cells.end(), [](const std::string& cell) { return as_number(cell).has_value(); });
}

/// Whether the cells are 0, 1, 2 and so on after any empty ones, which is how pandas names columns that have no names.
bool counts_columns(const Cells& cells) {
  std::size_t next = 0;
  return std::all_of(cells.begin(), cells.end(),
                     [&](const std::string& cell) { return cell.empty() ? next == 0 : as_count(cell) == next++; });
}

class TopFinder {
 public:
  TopFinder(const Sample& sample, const ReadOptions& options)
      : rows_(sample.rows), width_(sample.width), wanted_(options.columns), stated_(options.header_row.has_value()) {
    while (first_numeric_ < rows_.size() && !starts_with_two_numbers(rows_[first_numeric_].cells)) ++first_numeric_;
    if (first_numeric_ == rows_.size() || first_numeric_ > most_rows_above_data) return;
    const auto is_stray = [&](const Row& row) {
      const Cells& cells = row.cells;
      const bool header_again = first_numeric_ > 0 && cells == rows_[first_numeric_ - 1].cells;
      return cells.size() > 1 && !starts_with_two_numbers(cells) && !header_again && !is_missing_value(cells[0]) &&
             !is_missing_value(cells[1]);
    };
    const std::span<const Row> body = rows_.subspan(first_numeric_);
    numeric_ = 10 * std::count_if(body.begin(), body.end(), is_stray) <= std::ssize(body);
  }

  Top find() {
    if (!find_by_names()) {
      if (numeric_) find_above_numbers();
      if (!numeric_) find_above_labels();
      if (stated_ && top_.header == nullptr) take_header(top_.rows);
    }
    while (numeric_ && top_.rows > 0 && top_.rows < first_numeric_ && !has_number(rows_[top_.rows].cells)) {
      remark(top_.rows++, "skipped as a second header row; pass --no-header if it is an edge");
    }
    return std::move(top_);
  }

 private:
  void take_header(std::size_t row, std::string_view doubt = {}) {
    top_.header = &rows_[row];
    top_.rows = row + 1;
    if (!doubt.empty() && !stated_) remark(row, fmt::format("{}; pass --no-header if it is an edge", doubt));
  }

  void remark(std::size_t row, std::string text) { top_.remarks.push_back({rows_[row].line, std::move(text)}); }

  std::string doubt_about(std::size_t row) const {
    return fmt::format("cannot tell whether {} is a header or an edge; pass --header or --no-header",
                       shown(rows_[row].text));
  }

  /// A row that names its columns as edge lists, data frames or the user do, under nothing that could be an edge.
  bool find_by_names() {
    const bool by_name = std::any_of(wanted_.begin(), wanted_.end(), [](auto& name) { return as_count(name) < 1; });
    for (std::size_t row = 0; row < std::min(rows_.size(), most_rows_above_data) && by_name; ++row) {
      if (!find_columns(rows_[row].cells, wanted_)) continue;
      take_header(row);
      return true;
    }
    for (std::size_t row = 0; row < std::min(rows_.size(), most_rows_above_data); ++row) {
      const Cells& cells = rows_[row].cells;
      const bool after_index = cells[0].empty() && cells.size() > 2 && (!has_number(cells) || counts_columns(cells));
      const auto ends = named_ends(cells);
      if (after_index || (ends && row < first_numeric_ && (numeric_ || !has_siblings(cells[(*ends)[0]], row)))) {
        const bool sure = after_index || numeric_ || lower_case(cells[(*ends)[0]]).starts_with("source");
        take_header(row, sure ? "" : "skipped as a header");
        return true;
      }
      const bool has_both_ends = cells.size() >= 2 && !cells[0].empty() && !cells[1].empty();
      if (numeric_ ? row == first_numeric_ : has_both_ends && cells.size() == width_ && !rows_[row].set_apart) break;
    }
    return false;
  }

  /// "node1 node2" is an edge, not a header, if "node3" comes later.
  bool has_siblings(const std::string& name, std::size_t row) const {
    const std::string_view stem = std::string_view(name).substr(0, name.size() - 1);
    return !stem_of(name, node_words, "1 2 a b").empty() && row + 1 < rows_.size() &&
           rows_[row + 1].cells[0].starts_with(stem);
  }

  void find_above_numbers() {
    std::size_t like_edges = 0;
    for (std::size_t row = 0; row < first_numeric_ && !stated_; ++row) {
      const Cells& cells = rows_[row].cells;
      if (cells.size() == 1 && as_number(cells[0])) {
        throw Question{{rows_[row].line,
                        fmt::format("an edge needs two ids, and this line has one: {}; pass --header if it is a count",
                                    shown(cells[0]))}};
      }
      if (cells.size() != width_ || cells.size() < 2 || rows_[row].set_apart) continue;
      if (has_number(cells) && (is_missing_value(cells[0]) || is_missing_value(cells[1]))) return;  // likewise
      if (has_number(cells) || ++like_edges > 1) throw Question{{rows_[row].line, doubt_about(row)}};
    }
    if (first_numeric_ > 0) take_header(first_numeric_ - 1, "skipped as a header or title");
  }

  void find_above_labels() {
    std::size_t& row = top_.rows;
    for (; row + 1 < std::min(rows_.size(), most_rows_above_data); ++row) {
      const Cells& cells = rows_[row].cells;
      const bool one_phrase = cells.size() == 1 && cells[0].find(' ') != std::string::npos;
      const bool is_title = one_phrase || rows_[row].set_apart || (stated_ && cells.size() == 1);
      if (cells.size() == width_ || !is_title) break;
      remark(row, "skipped as a title; pass --no-header if it is not one");
    }
    const Cells& cells = rows_[row].cells;
    if (stated_ || row + 1 == rows_.size() || cells.size() < 2) return;
    const Profile below(rows_.subspan(row + 1));
    const auto is_node = [&](const std::string& cell) {
      return below[0].values.contains(cell) || below[1].values.contains(cell);
    };
    const bool over_labels = below[0].kind == Kind::label || below[1].kind == Kind::label;
    if (is_node(cells[0]) && is_node(cells[1])) return;
    if (starts_with_two_numbers(cells) && over_labels && (counts_columns(cells) || !has_numbers_below(row))) {
      if (wanted_.empty()) throw Question{{rows_[row].line, doubt_about(row)}};
      return remark(row, doubt_about(row));
    }
    if (is_node(cells[0]) || is_node(cells[1])) return;
    bool word_over_values = false;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      word_over_values = word_over_values || (below[i].kind != Kind::label && kind_of(cells[i]) == Kind::label &&
                                              !cells[i].empty() && !is_missing_value(cells[i]));
    }
    if (word_over_values && (cells.size() > 2 || !has_number(cells))) return take_header(row, "skipped as a header");
    if (has_number(cells)) return;
    remark(row, fmt::format("{} {} may be a header, and is read as an edge; pass --header or --no-header to settle it",
                            shown(cells[0]), shown(cells[1])));
  }

  /// Whether a later row is as numeric as this one, or there are too few to tell.
  bool has_numbers_below(std::size_t row) const {
    const std::span<const Row> later = rows_.subspan(row + 1);
    return later.size() < 3 ||
           std::any_of(later.begin(), later.end(), [](const Row& next) { return starts_with_two_numbers(next.cells); });
  }

  std::span<const Row> rows_;
  std::size_t width_;
  std::span<const std::string> wanted_;
  bool stated_;  ///< the user has said that there is a header
  std::size_t first_numeric_ = 0;
  bool numeric_ = false;  ///< the rows from first_numeric_ on have numbers for ids
  Top top_;
};

}  // namespace

Top find_top(const Sample& sample, const ReadOptions& options) {
  return options.header_row.value_or(true) ? TopFinder(sample, options).find() : Top{};
}

std::optional<std::array<std::size_t, 2>> named_ends(const Cells& header) {
  using Ends = std::array<std::size_t, 2>;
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

}  // namespace mloga::io
