#include "io/table/sample.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include "io/table/declarations.hpp"

namespace mloga::io {
namespace {

constexpr std::size_t sampled_rows = 2000;

std::size_t start_of_attributes(std::string_view row) {
  return trimmed(row).ends_with('}') ? std::min({row.find("{'"), row.find("{}"), row.size()}) : row.size();
}

/// An open quote is left for the reader to report, with its line.
Cells cells_of(std::string_view row, const Dialect& dialect) {
  try {
    CellSplitter splitter;
    const std::span<const std::string_view> cells = dialect.split(row, splitter);
    return cells.empty() ? Cells(1) : Cells(cells.begin(), cells.end());
  } catch (const Fault&) {
    std::string unquoted(row);
    std::erase(unquoted, '"');
    return cells_of(unquoted, dialect);
  }
}

/// How much some rows look like an edge list when they are cut at one delimiter. Titles are at the top, so only the
/// later half are counted.
struct Fit {
  std::size_t cut = 0;      ///< rows with two cells or more
  std::size_t numeric = 0;  ///< those that start with two numbers
  std::size_t regular = 0;  ///< those of the commonest width
  std::size_t shared = 0;   ///< names in both of the first two columns, of all the rows

  Fit(std::span<const std::string_view> rows, char delimiter) {
    std::map<std::size_t, std::size_t> widths;
    std::array<std::set<std::string>, 2> names;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Cells cells =
          rows[i].find(delimiter) == std::string_view::npos ? Cells() : cells_of(rows[i], {.delimiter = delimiter});
      const bool is_indented = rows[i].starts_with('\t') && delimiter == '\t';
      std::erase(cells, "");
      // A cell that ends in a mark shows spaces to be padding, as in "a, b".
      if (cells.size() < 2 || cells[0].ends_with(',') || cells[0].ends_with(';')) continue;
      for (const std::size_t end : {0U, 1U}) names[end].insert(cells[end]);
      const std::vector<std::string_view> words = words_of(cells[0]);
      const bool is_in_weight = words.size() == 3 && as_number(words[2]) && as_count(cells[1]);  // as in "a b 1,5"
      if (i < rows.size() / 2 || is_in_weight) continue;
      ++cut;
      numeric += as_number(cells[0]) && as_number(cells[1]) && !is_indented ? 1 : 0;
      regular = std::max(regular, ++widths[cells.size()]);
    }
    for (const std::string& name : names[0]) shared += names[1].count(name);
  }
};

/// The first that gives most rows two numbers, or else two cells.
char choose_delimiter(std::span<const std::string_view> rows) {
  rows = rows.first(std::min<std::size_t>(rows.size(), 500));
  for (const char delimiter : {'\1', '\t', white_space, ';', ',', '|', double_colon}) {
    if (4 * Fit(rows, delimiter).numeric >= rows.size()) return delimiter;
  }
  const Fit spaces(rows, white_space);
  for (const char delimiter : {'\1', '\t', ';', ',', '|', double_colon}) {
    const Fit fit(rows, delimiter);
    if (4 * fit.cut < rows.size()) continue;
    // A visible mark may stand inside names or numbers that spaces part, as in URLs.
    const bool is_inside = spaces.regular >= fit.regular && spaces.shared >= fit.shared &&
                           spaces.regular + spaces.shared > fit.regular + fit.shared;
    return delimiter > ' ' && is_inside ? white_space : delimiter;
  }
  return white_space;
}

/// They are if such names also stand as targets, or if many rows of labels start with one.
bool marks_are_names(std::span<const Row> rows) {
  std::size_t sources = 0;
  std::size_t targets = 0;
  std::size_t numeric = 0;
  bool below_top = is_comment(rows.back().text);
  for (const auto& [line, text, cells, set_apart] : rows) {
    below_top = below_top || !is_comment(text);
    if (cells.size() < 2 || cells.size() != rows.back().cells.size()) continue;
    numeric += as_number(cells[0].substr(may_be_marked_name(cells[0]) ? 1 : 0)) || is_missing_value(cells[0]) ? 1 : 0;
    sources += is_comment(text) && below_top ? 1 : 0;
    targets += may_be_marked_name(cells[1]) && !is_missing_value(cells[1]) ? 1 : 0;
  }
  return 2 * numeric < rows.size() && (targets > 0 || (sources >= 3 && 5 * sources >= rows.size()));
}

/// Works out the dialect from the lines that may be rows. Nothing is guessed about a file that mloga wrote.
Dialect dialect_of(std::span<const Row> lines) {
  if (trimmed(lines[0].text).ends_with(own_mark)) return {.delimiter = '\t'};
  std::vector<Row> rows;
  std::ranges::copy_if(lines, std::back_inserter(rows), [](const Row& row) {
    return !trimmed(row.text).empty() && !Dialect{.marks_are_names = true}.is_comment(row.text);
  });
  if (rows.empty()) return {};
  Dialect dialect;
  const auto has_attributes = [](const Row& row) { return start_of_attributes(row.text) < row.text.size(); };
  dialect.has_attributes = 2 * std::ranges::count_if(rows, has_attributes) > std::ssize(rows);
  std::vector<std::string_view> texts;
  texts.reserve(rows.size());
  for (const Row& row : rows) texts.emplace_back(row.text.data(), dialect.end_of_cells(row.text));
  const std::string& first = rows[0].text;
  dialect.delimiter = first.starts_with("sep=") && first.size() == 5 ? first[4] : choose_delimiter(texts);
  for (Row& row : rows) row.cells = cells_of(row.text, dialect);
  dialect.marks_are_names = marks_are_names(rows);
  return dialect;
}

}  // namespace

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

bool Dialect::is_comment(std::string_view line) const {
  if (!may_be_marked_name(line)) return io::is_comment(line);
  const std::string_view first = line.substr(0, line.find_first_of(" \t,;|"));
  const bool is_name = marks_are_names || (is_escaped_name(first) && !as_number(first.substr(1)));
  return first.size() == line.size() || !(is_name || is_missing_value(first));
}

std::size_t Dialect::end_of_cells(std::string_view row) const {
  return has_attributes ? start_of_attributes(row) : row.size();
}

std::span<const std::string_view> Dialect::split(std::string_view row, CellSplitter& splitter) const {
  row = row.substr(0, end_of_cells(row));
  const std::vector<std::string_view>& cells = splitter.split(row, delimiter);
  if (cells.size() != 1) return cells;
  // Files put together by hand may change delimiter, which is safe to follow between two numbers.
  for (const char other : {white_space, ';', ','}) {
    if (splitter.split(row, other).size() >= 2 && as_number(cells[0]) && as_number(cells[1])) return cells;
  }
  return splitter.split(row, delimiter);
}

Sample take_sample(TextReader& text) {
  for (Sample sample;;) {
    std::vector<Row> lines;
    Lines rest(text.head());
    while (!rest.done() && lines.size() < sampled_rows) {
      lines.push_back({text.line() + rest.count() + 1, std::string(next_row(rest, ",;\t"))});
    }
    sample.complete = rest.done() && text.head_is_all();
    if (!lines.empty()) sample.dialect = dialect_of(lines);
    for (Row& row : lines) {
      // A spreadsheet puts a comment in quotes if it holds the delimiter.
      const bool is_note =
          sample.rows.empty() && sample.dialect.delimiter != '\t' &&
          (row.text.starts_with("sep=") || row.text.starts_with("\"# ") || row.text.starts_with("\"% "));
      if (!is_note && !sample.dialect.is_comment(row.text)) row.cells = cells_of(row.text, sample.dialect);
      if (!row.cells.empty() && row.cells != Cells(1)) {
        sample.rows.push_back(std::move(row));
        continue;
      }
      if (!sample.rows.empty()) sample.rows.back().set_apart = true;
      if (row.cells.empty() && sample.comments.size() < sampled_rows) sample.comments.push_back(std::move(row));
    }
    if (!sample.rows.empty() || sample.complete) return sample;
    for (std::uint64_t left = rest.count(); left > 0; --left) text.next_line();
  }
}

}  // namespace mloga::io
