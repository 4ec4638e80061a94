#include "io/table/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/table/header_row.hpp"
#include "io/table/headings.hpp"
#include "io/table/shape.hpp"

namespace mloga::io {
namespace {

/// Whether the weights are written as in "0,5". Where nothing shows it, semicolons between the cells do.
bool has_decimal_commas(const Column& weights, char delimiter) {
  bool has_points = false;
  for (const std::string& cell : weights.values) {
    const bool has_comma = cell.find_first_not_of("0123456789,") == std::string::npos && !as_count(cell);
    if (has_comma && !could_group_thousands(cell, ',')) return true;
    has_points = has_points || (as_number(cell) && cell.find('.') != std::string::npos);
  }
  return delimiter == ';' && !has_points;
}

Cells cells_of_comment(std::string_view comment, char delimiter, bool keeps_quotes = false) {
  std::string text(comment.substr(std::min(comment.find_first_not_of("#%/ \t"), comment.size())));
  if (!keeps_quotes || std::ranges::count(text, '"') % 2 == 1) std::erase(text, '"');
  CellSplitter splitter;
  const std::vector<std::string_view>& cells = splitter.split(text, delimiter);
  return {cells.begin(), cells.end()};
}

class Planner {
 public:
  Planner(const TextReader& text, const Sample& sample, const ReadOptions& options)
      : text_(text), sample_(sample), options_(options) {}

  Plan take() {
    const bool is_own = !sample_.comments.empty() && trimmed(sample_.comments[0].text).ends_with(own_mark);
    const Top top = is_own && !options_.header_row ? Top{} : find_top(text_, sample_, options_);
    rows_ = std::span(sample_.rows).subspan(top.rows);
    plan_ = {.dialect = sample_.dialect,
             .top = {sample_.rows.data(), rows_.data()},
             .first_line = rows_.empty() ? sample_.rows.back().line + 1 : rows_[0].line,
             .profile = Profile(rows_),
             .weighted = options_.weighted || options_.columns.size() == 3};
    if (rows_.empty()) return std::move(plan_);
    for (const Row& comment : comments_above()) read_comment(comment.text, plan_.declared);
    if (top.header != nullptr) name_columns(top.header->cells);
    if (!plan_.declared.binding) find_direction();
    if (!options_.columns.empty()) take_stated_columns();
    if (options_.columns.empty() && !plan_.declared.own) choose_ends();
    if (options_.columns.size() < 3) choose_weight();
    if (!plan_.declared.own) describe_ends();
    if (top.is_doubtful && plan_.is_guessed) plan_.doubtful_row = {rows_[0].cells[0], rows_[0].cells[1]};
    if (top.header == nullptr && !options_.header_row && !plan_.declared.edges && options_.columns.empty())
      note_possible_counts();
    plan_.decimal_comma = has_decimal_commas(profile_[plan_.weight_column], plan_.dialect.delimiter);
    list_headings();
    return std::move(plan_);
  }

 private:
  [[noreturn]] void ask(std::string_view question) const {
    throw text_.error_at(plan_.first_line, fmt::format("{}. The first row is {}", question, shown(rows_[0].text)));
  }

  std::span<const Row> comments_above() const {
    return {sample_.comments.begin(), std::ranges::upper_bound(sample_.comments, plan_.first_line, {}, &Row::line)};
  }

  void name_columns(Cells names) {
    // R gives its row names no cell in the header.
    const bool has_row_names = profile_[0].values.size() == rows_.size() && rows_[0].text[0] == '"';
    if (names.size() + 1 == profile_.width && has_row_names) names.insert(names.begin(), "");
    // Names with spaces in them shift the columns of a file that is split at spaces.
    if (plan_.dialect.delimiter == white_space && names.size() != profile_.width) return;
    plan_.declared.two_sided = plan_.declared.two_sided || names[0].ends_with(side_marks[0]);
    plan_.names = std::move(names);
  }

  /// The header's names, or else those of the last comment above the data, as in SNAP's "# FromNodeId ToNodeId".
  Cells all_names() const {
    Cells names = plan_.names;
    for (const Row& comment : plan_.names.empty() ? comments_above() : std::span<const Row>()) {
      Cells words = cells_of_comment(comment.text, plan_.dialect.delimiter, plan_.declared.binding);
      if (words.size() == profile_.width || plan_.declared.binding) names = std::move(words);
    }
    return names;
  }

  void list_headings() {
    Cells names = all_names();
    if (names.size() <= std::max(plan_.ends[0], plan_.ends[1])) return;
    if (plan_.names.empty() && !plan_.declared.binding && (names.size() == 2 || !named_ends(names))) return;
    plan_.headings = {names[plan_.ends[0]], names[plan_.ends[1]]};
    if (plan_.weighted) plan_.headings.push_back(plan_.weight_column < names.size() ? names[plan_.weight_column] : "");
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (plan_.is_further(column)) plan_.headings.push_back(names[column]);
    }
    if (plan_.names.empty() && plan_.headings[0] == "FromNodeId") plan_.headings[0] = plan_.headings[1] = "";
  }

  /// The next column from this one on that is neither empty, nor a data frame's index, nor an arrow.
  std::size_t next_filled(std::size_t column) const {
    const auto is_index = [&] {
      return column + 2 < std::min(plan_.names.size(), profile_.width) && is_index_name(plan_.names[column]);
    };
    while (column + 1 < profile_.width &&
           (profile_[column].values.empty() || is_index() || column == plan_.direction_column))
      ++column;
    return column;
  }

  void find_direction() {
    for (const std::size_t column :
         {column_called(plan_.names, direction_words).value_or(no_column), next_filled(0) + 1}) {
      const auto has_arrow = [&](const Row& row) { return column < row.cells.size() && as_arrow(row.cells[column]); };
      if (profile_.width > 2 && 2 * std::ranges::count_if(rows_, has_arrow) > std::ssize(rows_))
        plan_.direction_column = column;
    }
  }

  void take_stated_columns() {
    const auto columns = find_columns(all_names(), options_.columns);
    if (!columns || std::ranges::max(*columns) >= std::max(profile_.longest, plan_.names.size())) {
      ask(fmt::format("not all of the columns {} are there; --columns takes the header's names, or numbers from 1",
                      shown(fmt::to_string(fmt::join(options_.columns, ",")))));
    }
    plan_.ends = {(*columns)[0], (*columns)[1]};
    if (plan_.ends[0] == plan_.ends[1]) ask("the source and the target are one column; --columns needs two");
    if (columns->size() == 3) plan_.weight_column = (*columns)[2];
    if (std::ranges::count(*columns, plan_.direction_column) > 0) plan_.direction_column = no_column;
  }

  void choose_ends() {
    const std::optional<Ends> named = named_ends(plan_.names);
    plan_.ends = named.value_or(Ends{next_filled(0), next_filled(next_filled(0) + 1)});
    plan_.is_guessed = true;
    if (named || plan_.declared.konect || column_called(plan_.names, weight_words) == plan_.ends[1] + 1) return;
    if (const auto shape =
            options_.format ? std::nullopt : other_shape(rows_, profile_, plan_.dialect, plan_.names.size())) {
      ask(*shape + ", or pass --columns 1,2 if each row is one edge");
    }
    for (std::size_t column = plan_.ends[1] + 1; column < profile_.width; ++column) {
      plan_.takes_census = plan_.takes_census || profile_[column].may_hold_ids();
    }
  }

  void choose_weight() {
    const std::optional<std::size_t> named = column_called(plan_.names, weight_words);
    const std::size_t chosen = plan_.weight_column =
        named.value_or(next_filled(std::max(plan_.ends[0], plan_.ends[1]) + 1));
    std::vector<std::string> others;
    for (std::size_t column = next_filled(0); column < profile_.width; ++column) {
      const bool is_free = column != plan_.ends[0] && column != plan_.ends[1] && column != chosen;
      if (is_free && profile_[column].is_numeric() && !profile_[column].is_time())
        others.push_back(plan_.flag_for(column));
    }
    const auto is_called = [&](std::string_view words) { return column_called({plan_.flag_for(chosen)}, words); };
    const bool is_clear =
        named || plan_.declared.konect || plan_.dialect.has_attributes || (others.empty() && !is_called("id"));
    plan_.weights_are_clear = is_clear && chosen < profile_.width && profile_[chosen].is_numeric() &&
                              !profile_[chosen].is_time() && !is_called("time timestamp ts unixts unixtime date year");
    if (is_clear || !plan_.weighted) return;
    if (profile_[chosen].is_numeric()) others.insert(others.begin(), plan_.flag_for(chosen));
    if (others.empty()) return;  // the first row will be refused for its weight
    ask(fmt::format(
        "cannot tell which column is the weight; the numeric ones are {}; pass --columns {},{},{} or the like",
        fmt::join(others, ", "), plan_.flag_for(plan_.ends[0]), plan_.flag_for(plan_.ends[1]), others.back()));
  }

  void describe_ends() {
    const Column& sources = profile_[plan_.ends[0]];
    plan_.numeric_ids = std::ranges::all_of(plan_.ends, [&](std::size_t end) {
      return profile_[end].is_numeric() && profile_[end].least <= profile_[end].most;
    });
    const auto is_open = [](const std::string& id) {
      return id.find_first_of("([") == 0 && id.find_first_of(")]") == std::string::npos;
    };
    if (2 * std::ranges::count_if(sources.values, is_open) > std::ssize(sources.values)) {
      ask("the delimiter stands between brackets; take those off, as with tr -d '()[]', or put tabs between the names");
    }
    for (const Row& comment : comments_above()) {
      plan_.marked_lines += may_be_marked_name(comment.text) && plan_.looks_like_edge(comment.text) ? 1 : 0;
    }
    // One may be the header.
    if (plan_.marked_lines > 1 && !plan_.numeric_ids && plan_.is_guessed) {
      ask("the lines above this one may be comments or edges; put names that start with '#' or '%' in double quotes, "
          "or a space after a comment's mark");
    }
  }

  /// A first row like "NODES EDGES", "EDGES NODES" or "ROWS COLUMNS ENTRIES", with room for all the ids below it.
  void note_possible_counts() {
    std::vector<std::uint64_t> counts;
    for (const std::string& cell : rows_[0].cells) counts.push_back(as_count(cell).value_or(0));
    if (counts.size() < 2 || counts.size() > 3 || std::ranges::count(counts, 0) > 0) return;
    const Profile below(rows_.subspan(1));
    std::unordered_set<std::string> ids = below[0].values;
    ids.insert(below[1].values.begin(), below[1].values.end());
    const auto consider = [&](std::uint64_t nodes, std::uint64_t edges, std::uint64_t fewest_edges) {
      const bool holds_ids = std::max(below[0].most, below[1].most) <= static_cast<double>(nodes) ||
                             ids.size() == nodes || (!sample_.complete && ids.size() < nodes);
      if (!holds_ids || edges < fewest_edges) return;
      plan_.rows_if_counted.push_back(edges);
      if (edges >= 8) plan_.rows_if_counted.insert(plan_.rows_if_counted.end(), {2 * edges, edges / 2});
    };
    consider(counts[0], counts[1], 3);
    consider(counts[1], counts[0], 8);
    if (counts.size() == 3) consider(std::max(counts[0], counts[1]), counts[2], 3);
  }

  const TextReader& text_;
  const Sample& sample_;
  const ReadOptions& options_;
  std::span<const Row> rows_;  ///< of data
  Plan plan_;
  const Profile& profile_ = plan_.profile;
};

}  // namespace

std::string Plan::flag_for(std::size_t column) const {
  const bool by_name =
      column < names.size() && !names[column].empty() && !as_number(names[column]) &&
      std::ranges::all_of(names[column], [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
  return by_name ? names[column] : std::to_string(column + 1);
}

bool Plan::looks_like_edge(std::string_view comment) const {
  const Cells cells = cells_of_comment(comment, dialect.delimiter);
  if (cells.size() != profile.width || cells.size() <= std::max(ends[0], ends[1])) return false;
  if (numeric_ids) return as_number(cells[ends[0]]) && as_number(cells[ends[1]]);
  return (may_be_marked_name(comment) || dialect.delimiter != white_space) && !named_ends(cells);
}

Plan plan_for(TextReader& text, const ReadOptions& options) {
  const Sample sample = take_sample(text);
  if (!sample.rows.empty()) return Planner(text, sample, options).take();
  if (options.nodes) return {};
  throw text.error_at(0, "the file has no edges");
}

void Evidence::operator+=(const Evidence& other) {
  rows += other.rows;
  undirected_rows += other.undirected_rows;
  marked_lines += other.marked_lines;
  rows_of_several_lines += other.rows_of_several_lines;
  census += other.census;
}

void check_plan(const TextReader& text, const Plan& plan, const Evidence& seen, const Notify& notify) {
  check_is_whole(text, plan.declared, seen.rows);
  if (std::ranges::count(plan.rows_if_counted, seen.rows - 1) > 0) {
    throw text.error_at(
        plan.first_line,
        "this row seems to count the nodes and the edges; pass --header to skip it, or --no-header if it is an edge");
  }
  if (const std::optional<Ends> rival = seen.census.rival_of(plan.ends, plan.profile)) {
    const bool may_be_lists =
        plan.names.empty() && std::ranges::all_of(plan.profile.columns, [&](const Column& column) {
          return column.kind == plan.profile[0].kind || column.kind == Kind::blank;
        });
    throw text.error_at(
        plan.first_line,
        fmt::format("cannot tell which columns are the ends of the edges; pass --columns {},{} or --columns {},{}, "
                    "whichever they are{}",
                    plan.flag_for((*rival)[0]), plan.flag_for((*rival)[1]), plan.flag_for(plan.ends[0]),
                    plan.flag_for(plan.ends[1]), may_be_lists ? ", or --format adjacency if each row is a list" : ""));
  }
  for (const Row& row : plan.top) {
    if (notify && !named_ends(row.cells)) notify(located(text.name(), row.line, "skipped as a header or title"));
  }
  remark_on_marked_lines(text.name(), plan.marked_lines + seen.marked_lines, notify);
  if (seen.rows_of_several_lines == 0) return;
  tell(
      notify, text.name(),
      fmt::format("{} rows have a line break inside quotes, and each is read as one edge", seen.rows_of_several_lines));
}

}  // namespace mloga::io
