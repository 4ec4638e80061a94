#include "io/table/sample.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include "io/table/declarations.hpp"

namespace mloga::io {
namespace {

constexpr std::size_t sampled_rows = 2000;

Cells cells_of(std::string_view line, char delimiter) {
  try {
    CellSplitter splitter;
    const std::vector<std::string_view>& cells = splitter.split(line, delimiter);
    return {cells.begin(), cells.end()};
  } catch (const Fault&) {
    // An open quote, which the reader will report with its line.
    std::string unquoted(line);
    std::erase(unquoted, '"');
    return cells_of(unquoted, delimiter);
  }
}

/// Nothing but delimiters and empty cells.
bool is_blank(std::string_view line) {
  for (line = trimmed(line); !line.empty(); line.remove_prefix(line[0] == '"' ? 2 : 1)) {
    if (!line.starts_with("\"\"") && std::string_view(",;\t ").find(line[0]) == std::string_view::npos) return false;
    if (line.starts_with("\"\"\"")) return false;
  }
  return true;
}

/// Nothing is guessed about a file that mloga wrote: it has tabs, and quotes whatever could be mistaken.
bool is_own(const Sample& sample) {
  return !sample.comments.empty() && trimmed(sample.comments[0].text).ends_with(own_mark);
}

/// Sorts the head's lines into rows and comments. Those that may be either are rows for now.
std::optional<char> gather_lines(TextReader& text, Sample& sample) {
  std::optional<char> stated_delimiter;
  Lines lines(text.head());
  while (!lines.done() && sample.rows.size() < sampled_rows) {
    const std::uint64_t number = text.line() + lines.count() + 1;
    const std::string_view line = next_row(lines, ",;\t");
    const bool at_top = sample.rows.empty();
    if (at_top && line.starts_with("sep=") && line.size() == 5) {
      stated_delimiter = line[4];
    } else if ((is_comment(line) && !may_be_marked_name(line)) ||
               (at_top && !is_own(sample) && (line.starts_with("\"# ") || line.starts_with("\"% ")))) {
      if (sample.comments.size() < sampled_rows) sample.comments.push_back({number, std::string(line)});
    } else if (!is_blank(line)) {
      sample.rows.push_back({number, std::string(line), {}});
    } else if (!at_top) {
      sample.rows.back().set_apart = true;
    }
  }
  sample.complete = lines.done() && text.head_is_all();
  return is_own(sample) ? '\t' : stated_delimiter;
}

std::vector<std::string_view> texts_of(const Sample& sample) {
  std::vector<std::string_view> texts;
  texts.reserve(sample.rows.size());
  for (const Row& row : sample.rows) {
    texts.push_back(
        std::string_view(row.text).substr(0, sample.has_attributes ? start_of_attributes(row.text) : SIZE_MAX));
  }
  return texts;
}

/// They are if such names also stand as targets, or if many rows of labels start with one.
bool marks_are_names(const Sample& sample) {
  const std::vector<std::string_view> texts = texts_of(sample);
  if (std::none_of(texts.begin(), texts.end(), is_comment)) return false;
  const char delimiter = choose_delimiter(texts);
  const std::size_t width = cells_of(texts.back(), delimiter).size();
  std::size_t sources = 0;
  std::size_t targets = 0;
  std::size_t numeric = 0;
  bool below_top = false;
  for (const std::string_view text : texts) {
    const Cells cells = cells_of(text, delimiter);
    below_top = below_top || !is_comment(text);
    if (cells.size() < 2 || cells.size() != width) continue;
    const std::string_view bare = std::string_view(cells[0]).substr(is_comment(text) ? 1 : 0);
    numeric += as_number(bare) || is_missing_value(cells[0]) ? 1 : 0;
    sources += is_comment(text) && (below_top || is_comment(texts.back())) ? 1 : 0;
    targets += may_be_marked_name(cells[1]) && !is_missing_value(cells[1]) ? 1 : 0;
  }
  return 2 * numeric < texts.size() && (targets > 0 || (sources >= 3 && 5 * sources >= texts.size()));
}

void move_marked_rows_to_comments(Sample& sample) {
  const auto is_unmarked = [](const Row& row) { return !is_comment(row.text); };
  const auto plain = std::find_if(sample.rows.rbegin(), sample.rows.rend(), is_unmarked);
  const bool has_labels = plain == sample.rows.rend() || !is_digit(trimmed(plain->text)[0]);
  const auto is_marked = [&](const Row& row) {
    return is_comment(row.text) && !(has_labels && is_escaped_name(row.text)) &&
           !is_missing_value(row.text.substr(0, row.text.find_first_of(" \t,;|")));
  };
  for (const Row& row : sample.rows) {
    if (is_marked(row)) sample.comments.push_back({row.line, row.text});
  }
  std::erase_if(sample.rows, is_marked);
  std::sort(sample.comments.begin(), sample.comments.end(), [](auto& a, auto& b) { return a.line < b.line; });
}

void cut_into_cells(Sample& sample, std::optional<char> stated_delimiter) {
  std::vector<Row>& rows = sample.rows;
  const auto has_attributes = [](const Row& row) { return start_of_attributes(row.text) != std::string_view::npos; };
  sample.has_attributes =
      !is_own(sample) && 2 * std::count_if(rows.begin(), rows.end(), has_attributes) > std::ssize(rows);
  const std::vector<std::string_view> texts = texts_of(sample);
  sample.delimiter = stated_delimiter.value_or(choose_delimiter(texts));
  std::size_t margin = SIZE_MAX;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Cells& cells = rows[i].cells = cells_of(texts[i], sample.delimiter);
    if (cells.size() == 1) {
      Cells alone = cells_of(texts[i], choose_delimiter({&texts[i], 1}));
      if (starts_with_two_numbers(alone)) cells = std::move(alone);
    }
    if (cells.empty()) cells.emplace_back();
    const auto filled = std::find_if(cells.begin(), cells.end() - 1, [](auto& cell) { return !cell.empty(); });
    if (cells.size() > 1) margin = std::min(margin, static_cast<std::size_t>(filled - cells.begin()));
  }
  sample.margin = margin == SIZE_MAX ? 0 : margin;
  const bool double_spaced =
      rows.size() > 2 && std::all_of(rows.begin(), rows.end() - 1, [](const Row& row) { return row.set_apart; });
  std::map<std::size_t, std::size_t> widths;
  for (Row& row : rows) {
    if (row.cells.size() > sample.margin) {
      row.cells.erase(row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(sample.margin));
    }
    row.set_apart = row.set_apart && !double_spaced;
    if (++widths[row.cells.size()] >= widths[sample.width]) sample.width = row.cells.size();
  }
}

std::size_t filled_cells(const Cells& cells) {
  return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, ""));
}

/// How much some rows look like an edge list when they are cut at one delimiter.
struct Fit {
  std::size_t regular_rows = 0;  ///< among the last ones, of the commonest width, if that is two or more
  std::size_t shared_names = 0;  ///< between the first two columns
  std::size_t width = 0;

  Fit(std::span<const std::string_view> rows, std::size_t witnesses, char delimiter) {
    std::map<std::size_t, std::size_t> widths;
    std::array<std::set<std::string>, 2> names;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Cells cells = cells_of(rows[i], delimiter);
      // A cell that ends in a mark shows spaces to be padding, as in "a, b".
      if (cells.size() < 2 || cells[0].ends_with(',') || cells[0].ends_with(';') || filled_cells(cells) < 2) continue;
      if (i + witnesses >= rows.size() && ++widths[cells.size()] > regular_rows) {
        std::tie(regular_rows, width) = std::pair(widths[cells.size()], cells.size());
      }
      names[0].insert(cells[0]);
      names[1].insert(cells[1]);
    }
    for (const std::string& name : names[0]) shared_names += names[1].count(name);
  }

  bool beats(const Fit& other) const {
    if (regular_rows != other.regular_rows)
      return regular_rows > other.regular_rows && shared_names >= other.shared_names;
    return shared_names > other.shared_names && width <= other.width;
  }
};

}  // namespace

bool starts_with_two_numbers(const Cells& cells) {
  std::size_t numbers = 0;
  for (auto cell = cells.begin(); cell != cells.end() && numbers < 2 && (cell->empty() || as_number(*cell)); ++cell) {
    numbers += cell->empty() ? 0 : 1;
  }
  return numbers == 2;
}

bool is_escaped_name(std::string_view text) {
  const auto is_hex = [](unsigned char c) { return std::isxdigit(c) != 0; };
  if (text.size() < 3 || text[0] != '%' || !is_hex(text[1]) || !is_hex(text[2])) return false;
  // "%Date" and "%edges" are comments. Letters alone are an escape only in capitals, or before another.
  return is_digit(text[1]) || is_digit(text[2]) || (text[1] < 'a' && text[2] < 'a') || text.substr(3).starts_with('%');
}

bool may_be_marked_name(std::string_view text) {
  const std::size_t mark = text.starts_with("//") ? 2 : 1;
  return text.size() > mark && is_comment(text.substr(0, mark)) && !is_space(text[mark]) &&
         std::string_view("#%/!-=*,;").find(text[mark]) == std::string_view::npos;
}

std::size_t start_of_attributes(std::string_view row) {
  if (!trimmed(row).ends_with('}')) return std::string_view::npos;
  return std::min(row.find("{'"), row.find("{}"));
}

char choose_delimiter(std::span<const std::string_view> rows) {
  // Titles are at the top, so the last rows are the best witnesses.
  const std::size_t witnesses = std::min<std::size_t>((rows.size() + 1) / 2, 50);
  const auto most_rows = [&](char delimiter, const auto& test) {
    const auto passes = [&](std::string_view row) { return test(cells_of(row, delimiter)); };
    return 2 * static_cast<std::size_t>(std::ranges::count_if(rows.last(witnesses), passes)) >= witnesses;
  };
  if (most_rows('\1', [](const Cells& cells) { return cells.size() >= 2; })) return '\1';  // Hive's
  for (const char delimiter : {'\t', white_space, ';', ',', '|', double_colon}) {
    const auto numeric_without_gaps = [&](const Cells& cells) {
      return starts_with_two_numbers(cells) && (delimiter != '\t' || !cells[0].empty());
    };
    if (most_rows(delimiter, numeric_without_gaps)) return delimiter;
  }
  const auto has_decimal_comma = [](const Cells& cells) {
    return cells.size() == 3 && (cells[0] + cells[1]).find_first_of(",;") == std::string::npos &&
           cells[2].find_first_not_of("0123456789,") == std::string::npos;
  };
  if (most_rows('\t', [](const Cells& cells) { return filled_cells(cells) >= 2; })) return '\t';
  if (most_rows(white_space, has_decimal_comma)) return white_space;
  for (const char delimiter : {';', ',', '|', double_colon}) {
    if (!most_rows(delimiter, [](const Cells& cells) { return cells.size() >= 2; })) continue;
    // The mark may stand inside names, such as URLs, that spaces part.
    return Fit(rows, witnesses, white_space).beats(Fit(rows, witnesses, delimiter)) ? white_space : delimiter;
  }
  return white_space;
}

std::string_view next_row(Lines& lines, std::string_view delimiters) {
  const std::string_view text(lines.cursor(), lines.bytes_left());
  std::string_view row = lines.next();
  const auto parts_cells = [&](char c) {
    return c == '\r' || c == '\n' || delimiters.find(c) != std::string_view::npos;
  };
  for (std::size_t open = row.find('"'); open != std::string_view::npos && !is_comment(row);) {
    std::size_t end = open + 1;
    if (open == 0 || parts_cells(text[open - 1])) {
      const std::size_t length = end_of_quoted(text.substr(open));
      if (length == std::string_view::npos || !parts_cells(text[open + length])) break;
      end = open + length;
    }
    while (row.size() < end) {
      const std::string_view line = lines.next();
      row = {row.data(), line.data() + line.size()};
    }
    open = row.find('"', end);
  }
  return row;
}

Sample take_sample(TextReader& text) {
  Sample sample;
  for (;;) {
    const std::optional<char> stated_delimiter = gather_lines(text, sample);
    const std::uint64_t last = sample.rows.size() == sampled_rows ? sample.rows.back().line : UINT64_MAX;
    sample.marks_are_names = marks_are_names(sample);
    if (!sample.marks_are_names) move_marked_rows_to_comments(sample);
    if (!sample.rows.empty()) cut_into_cells(sample, stated_delimiter);
    if (!sample.rows.empty() || sample.complete) return sample;
    for (Lines lines(text.head()); !lines.done() && text.line() < last; text.next_line()) lines.next();
  }
}

}  // namespace mloga::io
