#include "io/dialect.hpp"

#include <algorithm>
#include <map>

namespace mloga::io {
namespace {

constexpr std::size_t sampled_rows = 2000;
constexpr std::size_t most_rows_above_data = 12;

using Cells = std::vector<std::string>;

Cells cells_of(std::string_view line, char delimiter) {
  try {
    CellSplitter splitter;
    const std::vector<std::string_view>& cells = splitter.split(line, delimiter);
    return {cells.begin(), cells.end()};
  } catch (const Fault&) {
    return {std::string(line)};  // the reader reports it, with its line
  }
}

bool starts_with_two_numbers(const Cells& cells) {
  const auto first = std::find_if(cells.begin(), cells.end(), [](const std::string& cell) { return !cell.empty(); });
  return cells.end() - first >= 2 && as_number(first[0]) && as_number(first[1]);
}

void read_comment(std::string_view line, Declarations& declared) {
  const std::string text = lower_case(line.substr(std::min(line.find_first_not_of("#%/\" \t"), line.size())));
  std::string spaced = text;
  std::replace_if(
      spaced.begin(), spaced.end(), [](char c) { return c == ',' || c == ';' || c == '"'; }, ' ');
  const std::vector<std::string_view> words = words_of(spaced);
  if (words.empty()) return;
  const bool konect = line.find('%') != std::string_view::npos;
  declared.bipartite = declared.bipartite || (konect && words[0] == "bip");
  // The first statement wins: SNAP's directed files may go on to describe an undirected network.
  if (!declared.direction) {
    const bool denied = text.find("not undirected") != std::string::npos;
    if (words[0].starts_with("directed") || (konect && words[0] == "asym")) {
      declared.direction = Direction::directed;
    } else if ((text.find("undirected") != std::string::npos && !denied) || (konect && words[0] == "sym")) {
      declared.direction = Direction::undirected;
    }
  }
  if (words.size() >= 4 && words[0] == "nodes:" && words[2] == "edges:") {
    declared.nodes = as_count(words[1]);
    declared.edges = as_count(words[3]);
  }
}

enum class Role { other, source, target, either_end, weight };

/// What a column of this name holds: "Source", "from_id", "node 2", "user_a" and the like.
Role role_of(std::string_view cell) {
  std::string name = lower_case(cell);
  std::erase_if(name, [](char c) { return std::string_view(" _-.:#").find(c) != std::string_view::npos; });
  const auto is_one_of = [&](std::string_view stems, std::string_view endings) {
    for (const std::string_view stem : words_of(stems)) {
      if (!name.starts_with(stem)) continue;
      const std::vector<std::string_view> allowed = words_of(endings);
      const std::string_view rest = std::string_view(name).substr(stem.size());
      if (rest.empty() || std::find(allowed.begin(), allowed.end(), rest) != allowed.end()) return true;
    }
    return false;
  };
  constexpr std::string_view of_node = "id node nodeid vertex name label user";
  if (is_one_of("source src from origin start sender follower citing parent", of_node)) return Role::source;
  if (is_one_of("target dst dest destination to end receiver recipient followee cited child", of_node))
    return Role::target;
  if (is_one_of("weight edgeweight", "")) return Role::weight;
  const bool is_end =
      is_one_of("id node nodeid vertex user userid name person protein gene author", "1 2 a b id 1id 2id");
  return is_end ? Role::either_end : Role::other;
}

struct Row {
  std::uint64_t line;
  Cells cells;
  bool set_apart = false;  ///< by a blank line after it
};

/// Finds where the data starts in the first rows of a file.
class Preamble {
 public:
  Preamble(const TextReader& text, std::vector<Row> rows, Dialect& dialect, const Notify& notify)
      : text_(text), rows_(std::move(rows)), dialect_(dialect), notify_(notify) {
    std::map<std::size_t, std::size_t> widths;
    for (const Row& row : rows_) {
      if (++widths[row.cells.size()] >= widths[width_]) width_ = row.cells.size();
    }
    while (first_numeric_ < rows_.size() && !starts_with_two_numbers(rows_[first_numeric_].cells)) ++first_numeric_;
    const auto numeric = static_cast<std::size_t>(
        std::count_if(rows_.begin(), rows_.end(), [](const Row& row) { return starts_with_two_numbers(row.cells); }));
    numeric_ =
        numeric > 0 && first_numeric_ <= most_rows_above_data && 10 * numeric >= 9 * (rows_.size() - first_numeric_);
  }

  /// The number of rows above the data.
  std::size_t find(bool has_header) {
    std::size_t above = named_header();
    if (above == 0) above = numeric_ ? above_numbers(has_header) : above_labels(has_header);
    if (has_header && dialect_.header_line == 0 && above == 0) take_header(above++);
    return above;
  }

 private:
  void take_header(std::size_t row) {
    const Cells& cells = rows_[row].cells;
    dialect_.header_line = rows_[row].line;
    if (cells.size() <= std::max(dialect_.source_column, dialect_.target_column)) return;
    dialect_.header = {cells[dialect_.source_column], cells[dialect_.target_column]};
  }

  void remark(std::size_t row, std::string_view text) const {
    if (notify_) notify_(located(text_.name(), rows_[row].line, text));
  }

  /// A row that names its columns as edge lists do, under nothing that could be an edge.
  std::size_t named_header() {
    for (std::size_t row = 0; row < std::min({rows_.size(), most_rows_above_data, first_numeric_}); ++row) {
      const Cells& cells = rows_[row].cells;
      std::map<Role, std::vector<std::size_t>> columns;
      for (std::size_t i = 0; i < cells.size(); ++i) columns[role_of(cells[i])].push_back(i);
      std::vector<std::size_t> ends = columns[Role::either_end];
      if (!columns[Role::source].empty() && !columns[Role::target].empty()) {
        ends = {columns[Role::source][0], columns[Role::target][0]};
      } else if (!numeric_ && ends.size() >= 2 && has_siblings(cells[ends[0]], row)) {
        ends.clear();
      }
      if (ends.size() >= 2) {
        // Names with spaces in them would shift the columns of a file that is split at spaces.
        if (dialect_.delimiter != white_space || cells.size() == width_) {
          dialect_.source_column = ends[0];
          dialect_.target_column = ends[1];
          dialect_.weight_column =
              columns[Role::weight].empty() ? std::max(ends[0], ends[1]) + 1 : columns[Role::weight][0];
        }
        take_header(row);
        return row + 1;
      }
      if (!numeric_ && cells.size() == width_ && !rows_[row].set_apart) break;
    }
    return 0;
  }

  /// "node1 node2" is an edge, not a header, if "node3" comes later.
  bool has_siblings(const std::string& name, std::size_t row) const {
    const std::string_view stem = std::string_view(name).substr(0, name.size() - 1);
    return row + 1 < rows_.size() && rows_[row + 1].cells[0].starts_with(stem);
  }

  std::size_t above_numbers(bool has_header) {
    std::size_t like_edges = 0;
    for (std::size_t row = 0; row < first_numeric_; ++row) {
      const Cells& cells = rows_[row].cells;
      if (cells.size() == 1 && as_number(cells[0]) && !has_header) return 0;  // a line with one id, to be reported
      if (cells.size() != width_ || cells.size() < 2 || rows_[row].set_apart) continue;
      const bool has_number = as_number(cells[0]) || as_number(cells[1]) || (width_ > 2 && as_number(cells[2]));
      if (!has_header && (has_number || ++like_edges > 1)) {
        throw text_.error_at(
            rows_[row].line,
            fmt::format("cannot tell whether {} {} is a header or an edge; pass --header or --no-header",
                        shown(cells[0]), shown(cells[1])));
      }
    }
    if (first_numeric_ == 0) return 0;
    take_header(first_numeric_ - 1);
    if (!has_header) remark(first_numeric_ - 1, "skipped as a header or title; pass --no-header if it is an edge");
    return first_numeric_;
  }

  std::size_t above_labels(bool has_header) {
    std::size_t row = 0;
    for (; row + 1 < std::min(rows_.size(), most_rows_above_data); ++row) {
      const Cells& cells = rows_[row].cells;
      const bool one_phrase = cells.size() == 1 && cells[0].find(' ') != std::string::npos;
      if (cells.size() == width_ || !(one_phrase || rows_[row].set_apart || has_header)) break;
      remark(row, "skipped as a title; pass --no-header if it is not one");
    }
    const Cells& cells = rows_[row].cells;
    const auto has_weight = [&](std::size_t i) { return rows_[i].cells.size() > 2 && as_number(rows_[i].cells[2]); };
    if (has_header ||
        (cells.size() > 2 && !has_weight(row) && row + 1 < rows_.size() && has_weight(row + 1) && !recurs(row))) {
      take_header(row);
      if (!has_header) remark(row, "skipped as a header; pass --no-header if it is an edge");
      return row + 1;
    }
    if (cells.size() >= 2 && !has_weight(row) && row + 1 < rows_.size() && !recurs(row)) {
      remark(row,
             fmt::format("{} {} may be a header, and is read as an edge; pass --header or --no-header to settle it",
                         shown(cells[0]), shown(cells[1])));
    }
    return row;
  }

  /// Whether either end of the row is a node further down.
  bool recurs(std::size_t row) const {
    const Cells& ends = rows_[row].cells;
    return std::any_of(rows_.data() + row + 1, rows_.data() + rows_.size(), [&](const Row& later) {
      const auto last = later.cells.begin() + std::min<std::ptrdiff_t>(2, std::ssize(later.cells));
      return std::find_first_of(later.cells.begin(), last, ends.begin(), ends.begin() + 2) != last;
    });
  }

  const TextReader& text_;
  std::vector<Row> rows_;
  Dialect& dialect_;
  const Notify& notify_;
  std::size_t width_ = 0;  ///< the commonest number of cells
  std::size_t first_numeric_ = 0;
  bool numeric_ = false;  ///< the rows from first_numeric_ on have numbers for ids
};

bool is_blank(std::string_view line) { return trimmed(line).find_first_not_of(",;\t \"") == std::string_view::npos; }

/// Takes the comments at the top, and Excel's "sep=" line if there is one.
std::optional<char> read_top(TextReader& text, Declarations& declared) {
  std::optional<char> delimiter;
  for (Lines lines(text.head()); !lines.done(); lines = Lines(text.head())) {
    const std::string_view line = lines.next();
    if (line.starts_with("sep=") && line.size() == 5) {
      delimiter = line[4];
    } else if (is_comment(line) || line.starts_with("\"# ") || line.starts_with("\"% ")) {
      read_comment(line, declared);
    } else if (!is_blank(line)) {
      break;
    }
    text.next_line();
  }
  return delimiter;
}

}  // namespace

char choose_delimiter(std::span<const std::string_view> rows) {
  // Titles are at the top, so the last rows are the best witnesses.
  rows = rows.last(std::min<std::size_t>((rows.size() + 1) / 2, 50));
  const auto most_rows = [&](char delimiter, const auto& test) {
    const auto passes = [&](std::string_view row) { return test(cells_of(row, delimiter)); };
    return 2 * std::count_if(rows.begin(), rows.end(), passes) >= std::ssize(rows);
  };
  for (const char delimiter : {'\t', white_space, ';', ',', '|'}) {
    const auto numeric_without_gaps = [&](const Cells& cells) {
      return starts_with_two_numbers(cells) && (delimiter != '\t' || !cells[0].empty());
    };
    if (most_rows(delimiter, numeric_without_gaps)) return delimiter;
  }
  const auto has_decimal_comma = [](const Cells& cells) {
    return cells.size() == 3 && (cells[0] + cells[1]).find_first_of(",;") == std::string::npos &&
           cells[2].find_first_not_of("0123456789,") == std::string::npos;
  };
  if (most_rows('\t', [](const Cells& cells) { return cells.size() >= 2 && !cells[1].empty(); })) return '\t';
  if (most_rows(white_space, has_decimal_comma)) return white_space;
  for (const char delimiter : {';', ',', '|'}) {
    if (most_rows(delimiter, [](const Cells& cells) { return cells.size() >= 2; })) return delimiter;
  }
  return white_space;
}

Dialect read_dialect(TextReader& text, std::optional<bool> header_row, const Notify& notify) {
  Dialect dialect;
  const std::optional<char> stated_delimiter = read_top(text, dialect.declared);
  std::vector<std::string_view> contents;
  std::vector<Row> rows;
  for (Lines lines(text.head()); !lines.done() && rows.size() < sampled_rows;) {
    const std::string_view line = lines.next();
    if (is_blank(line)) {
      if (!rows.empty()) rows.back().set_apart = true;
    } else if (!is_comment(line)) {
      contents.push_back(line);
      rows.push_back({text.line() + lines.count(), {}});
    }
  }
  if (rows.empty()) return dialect;

  dialect.delimiter = stated_delimiter.value_or(choose_delimiter(contents));
  std::size_t margin = SIZE_MAX;  // empty columns to the left of the table
  bool all_set_apart = rows.size() > 2;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Cells& cells = rows[i].cells = cells_of(contents[i], dialect.delimiter);
    if (cells.size() == 1 && starts_with_two_numbers(cells_of(contents[i], choose_delimiter({&contents[i], 1})))) {
      cells = cells_of(contents[i], choose_delimiter({&contents[i], 1}));
    }
    if (cells.empty()) cells.emplace_back();
    const auto filled =
        std::find_if(cells.begin(), cells.end() - 1, [](const std::string& cell) { return !cell.empty(); });
    if (cells.size() > 1) margin = std::min(margin, static_cast<std::size_t>(filled - cells.begin()));
    all_set_apart = all_set_apart && (rows[i].set_apart || i + 1 == rows.size());
  }
  if (margin == SIZE_MAX) margin = 0;
  for (Row& row : rows) {
    if (row.cells.size() > margin)
      row.cells.erase(row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(margin));
    row.set_apart = row.set_apart && !all_set_apart;
  }

  if (header_row.value_or(true)) {
    const std::size_t above = Preamble(text, rows, dialect, notify).find(header_row.has_value());
    const std::uint64_t data_line = above < rows.size() ? rows[above].line : rows.back().line + 1;
    while (text.line() + 1 < data_line) {
      if (const std::string_view line = text.next_line().value_or(""); is_comment(line))
        read_comment(line, dialect.declared);
    }
  }
  for (std::size_t* column : {&dialect.source_column, &dialect.target_column, &dialect.weight_column})
    *column += margin;
  return dialect;
}

}  // namespace mloga::io
