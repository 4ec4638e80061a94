#include "io/table/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/table/doubts.hpp"
#include "io/table/header_row.hpp"

namespace mloga::io {
namespace {

/// Whether the weights are written as in "0,5". Where nothing shows it, semicolons between the cells do.
bool has_decimal_commas(const ColumnProfile& weights, char delimiter) {
  bool has_points = false;
  for (const std::string& cell : weights.values) {
    if (cell.find_first_not_of("0123456789,") == std::string::npos && cell.find(',') != std::string::npos &&
        !could_group_thousands(cell, ',')) {
      return true;
    }
    has_points = has_points || (as_number(cell) && cell.find('.') != std::string::npos);
  }
  return delimiter == ';' && !has_points;
}

/// Works in the sample's columns, which lack the margin.
class Decision {
 public:
  Decision(const Sample& sample, const ReadOptions& options, Top top, const Declarations& declared)
      : sample_(sample), options_(options), top_(std::move(top)), profile_(std::span(sample.rows).subspan(top_.rows)) {
    plan_ = {.delimiter = sample.delimiter,
             .first_line = profile_.rows().empty() ? sample.rows.back().line + 1 : profile_.rows()[0].line,
             .width = sample.margin + profile_.width(),
             .margin = sample.margin,
             .weighted = options.weighted || options.columns.size() == 3,
             .follows_arrows = !options.direction && !options.bipartite,
             .has_attributes = sample.has_attributes,
             .marks_are_names = sample.marks_are_names,
             .keeps_cells = !options.arcs_only,
             .nodes = options.nodes,
             .declared = declared,
             .header_line = top_.header != nullptr ? top_.header->line : 0,
             .remarks = top_.remarks};
  }

  Plan take() {
    if (profile_.rows().empty()) return std::move(plan_);
    if (!plan_.declared.own && has_brackets_around_rows(profile_))
      ask("the rows are in brackets", "take those off, as with tr -d '()[]'");
    name_columns();
    plan_.declared.two_sided = plan_.declared.two_sided || (!names_.empty() && names_[0].ends_with(side_marks[0]));
    if (!plan_.declared.binding) find_direction();
    if (!options_.columns.empty()) {
      take_stated_columns();
    } else if (!plan_.declared.own) {
      choose_ends();
    }
    if (options_.columns.size() < 3) choose_weight();
    if (top_.header == nullptr && !options_.header_row && !plan_.declared.edges) note_possible_counts();
    describe_columns();
    list_headings();
    return std::move(plan_);
  }

 private:
  [[noreturn]] void ask(std::string_view doubt, std::string_view advice) const {
    const Row& first = top_.header != nullptr ? *top_.header : profile_.rows()[0];
    throw Question{{first.line, fmt::format("{}. The first row is {}; {}", doubt, shown(first.text), advice)}};
  }

  /// For --columns.
  std::string flag_for(std::size_t column) const {
    const bool by_name = column < names_.size() && !names_[column].empty() && !as_number(names_[column]) &&
                         names_[column].find_first_of(" ,;|'\"") == std::string::npos;
    return by_name ? names_[column] : std::to_string(sample_.margin + column + 1);
  }

  /// Lines the header's names up with the columns, and finds the index that pandas and R put first.
  void name_columns() {
    if (top_.header == nullptr) return;
    names_ = top_.header->cells;
    const bool short_by_one = names_.size() + 1 == profile_.width() && names_.size() >= 2;
    const bool has_row_names = profile_[0].distinct() == profile_.rows().size() && profile_.rows()[0].text[0] == '"';
    if (short_by_one && has_row_names) names_.insert(names_.begin(), "");
    // Names with spaces in them shift the columns of a file that is split at spaces.
    if (sample_.delimiter == white_space && names_.size() != profile_.width()) names_.clear();
    while (first_ + 2 < std::min(names_.size(), profile_.width()) && is_index_name(names_[first_])) ++first_;
  }

  /// The header's names, or else those of the last comment above the data, as in SNAP's "# FromNodeId ToNodeId".
  Cells all_names() const {
    Cells names = names_;
    for (const Remark& comment : sample_.comments) {
      if (!names_.empty() || comment.line > plan_.first_line) break;
      CellSplitter splitter;
      std::string text = comment.text.substr(std::min(comment.text.find_first_not_of("#%/ \t"), comment.text.size()));
      if (!plan_.declared.binding || std::ranges::count(text, '"') % 2 == 1) std::erase(text, '"');
      const std::vector<std::string_view>& words = splitter.split(text, sample_.delimiter);
      if (words.size() == profile_.width() || plan_.declared.binding) names.assign(words.begin(), words.end());
    }
    names.insert(names.begin(), sample_.margin, "");
    return names;
  }

  void list_headings() {
    Cells names = all_names();
    if (names.size() <= std::max(plan_.source_column, plan_.target_column)) return;
    if (names_.empty() && !plan_.declared.binding && (names.size() == 2 || !named_ends(names))) return;
    plan_.headings = {names[plan_.source_column], names[plan_.target_column]};
    if (plan_.weighted) plan_.headings.push_back(plan_.weight_column < names.size() ? names[plan_.weight_column] : "");
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (plan_.is_further(column)) plan_.headings.push_back(names[column]);
    }
    if (names_.empty() && plan_.headings[0] == "FromNodeId") plan_.headings[0] = plan_.headings[1] = "";
  }

  void find_direction() {
    const auto holds_arrows = [&](std::size_t column) {
      const auto has_arrow = [&](const Row& row) { return column < row.cells.size() && as_arrow(row.cells[column]); };
      return 2 * std::count_if(profile_.rows().begin(), profile_.rows().end(), has_arrow) > std::ssize(profile_.rows());
    };
    const std::optional<std::size_t> type = column_called(names_, direction_words);
    if (type && holds_arrows(*type)) plan_.direction_column = *type;
    if (profile_.width() > first_ + 2 && holds_arrows(first_ + 1)) plan_.direction_column = first_ + 1;
  }

  void take_stated_columns() {
    auto columns = find_columns(all_names(), options_.columns);
    const auto is_absent = [&](std::size_t column) {
      return column < sample_.margin || column - sample_.margin >= std::max(profile_.longest(), names_.size());
    };
    if (!columns || std::any_of(columns->begin(), columns->end(), is_absent)) {
      ask(fmt::format("not all of the columns {} are there", shown(fmt::to_string(fmt::join(options_.columns, ",")))),
          "--columns takes the header's names, or numbers from 1");
    }
    for (std::size_t& column : *columns) column -= sample_.margin;
    if ((*columns)[0] == (*columns)[1]) ask("the source and the target are one column", "--columns needs two");
    plan_.source_column = (*columns)[0];
    plan_.target_column = (*columns)[1];
    if (columns->size() == 3) plan_.weight_column = (*columns)[2];
    if (std::count(columns->begin(), columns->end(), plan_.direction_column) > 0) plan_.direction_column = no_column;
  }

  void look_for_node_table() {
    const std::span<const Row> rows = profile_.rows();
    if (const std::size_t nodes = rows_of_node_table(profile_, sample_); nodes > 0) {
      ask(fmt::format("the rows up to line {} look like a table of nodes above the edges", rows[nodes - 1].line),
          "remove them, or pass --columns 1,2 if they are edges too");
    }
    const auto is_loop = [](const Row& row) { return row.cells.size() > 1 && row.cells[0] == row.cells[1]; };
    if (rows.size() > 3 && std::ranges::all_of(rows.first(3), is_loop)) {
      plan_.remarks.push_back(
          {rows[0].line, "the first rows are read as loops; remove them if they are a table of nodes"});
    }
  }

  std::optional<std::array<std::size_t, 2>> ends_past_blank_columns() {
    std::vector<std::size_t> filled;
    for (std::size_t column = first_; column < profile_.width(); ++column) {
      if (!profile_[column].blank) filled.push_back(column);
    }
    if (filled.size() < 2 || filled[1] == first_ + 1 || shape_of(profile_, sample_) == Shape::dense_matrix)
      return std::nullopt;
    plan_.remarks.push_back(
        {plan_.first_line, fmt::format("a column is empty, so the ends are read from columns {} and {}",
                                       flag_for(filled[0]), flag_for(filled[1]))});
    return std::array{filled[0], filled[1]};
  }

  void choose_ends() {
    look_for_node_table();
    std::optional<std::array<std::size_t, 2>> ends = named_ends(names_);
    if (!ends && plan_.direction_column == first_ + 1) ends = {first_, first_ + 2};
    if (!ends) ends = ends_past_blank_columns();
    if (!ends && !plan_.declared.konect) {
      const Shape shape = options_.format ? Shape::edges : shape_of(profile_, sample_);
      const bool may_be_lists = shape == Shape::adjacency_lists && profile_.lengths() == 1;
      const auto better = better_ends(profile_, first_);
      if (better && (shape == Shape::edges || may_be_lists)) {
        ask("the first two columns may not be the ends of the edges",
            fmt::format("pass --columns {},{} if those are, or --columns {},{} for the first two{}",
                        flag_for((*better)[0]), flag_for((*better)[1]), flag_for(first_), flag_for(first_ + 1),
                        may_be_lists ? ", or --format adjacency for lists" : ""));
      }
      if (could_be_an_end(profile_[first_ + 2])) {
        plan_.if_source_tells_target = fmt::format(
            "the first column may only count the rows, or the second may spell it out; pass --columns {1},{2} or "
            "--columns {0},{2} if those are the ends, or --columns {0},{1} for the first two",
            flag_for(first_), flag_for(first_ + 1), flag_for(first_ + 2));
      }
      if (first_ == 0 || shape == Shape::dense_matrix) question(shape);
      if (first_ > 0)
        plan_.remarks.push_back({plan_.header_line, "the first column has no name, so it is skipped as an index"});
    }
    const std::array<std::size_t, 2> chosen = ends.value_or(std::array{first_, first_ + 1});
    plan_.source_column = chosen[0];
    plan_.target_column = chosen[1];
    if (!options_.format && names_.empty()) plan_.longest_row = sample_.margin + profile_.longest();
  }

  void question(Shape shape) const {
    constexpr std::string_view plain = "or pass --columns 1,2 if each row is one edge";
    switch (shape) {
      case Shape::adjacency_lists:
        ask("these look like adjacency lists, or like names with spaces in them",
            fmt::format("pass --format adjacency, or put tabs between the names, {}", plain));
      case Shape::dense_matrix:
        ask("this looks like a dense matrix, which mloga does not read",
            fmt::format("save it with scipy.io.mmwrite(name, scipy.sparse.coo_array(matrix)), {}", plain));
      case Shape::two_long_rows:
        ask("this looks like a matrix with an edge in each column", fmt::format("transpose it, {}", plain));
      case Shape::split_names:
        ask("the names seem to hold the delimiter",
            fmt::format("write the file with tabs between the names, {}", plain));
      case Shape::edges:
        break;
    }
  }

  bool is_free(std::size_t column) const {
    return column >= first_ && column != plan_.source_column && column != plan_.target_column &&
           column != plan_.direction_column;
  }

  void choose_weight() {
    std::size_t& chosen = plan_.weight_column = std::max(plan_.source_column, plan_.target_column) + 1;
    if (chosen == plan_.direction_column) ++chosen;
    if (const auto named = column_called(names_, "weight edgeweight")) chosen = *named;
    while (chosen + 1 < profile_.width() && profile_[chosen].blank) ++chosen;
    if (column_called(names_, "weight edgeweight") || plan_.declared.konect || plan_.has_attributes) return;
    std::vector<std::string> others;
    for (std::size_t column = 0; column < profile_.width(); ++column) {
      if (!is_free(column) || column == chosen || !profile_[column].is_numeric() || profile_[column].is_time())
        continue;
      others.push_back(flag_for(column));
    }
    plan_.weights_are_clear = others.empty() && !column_called({flag_for(chosen)}, "id");
    if (plan_.weights_are_clear || !plan_.weighted) return;
    if (profile_[chosen].is_numeric()) others.insert(others.begin(), flag_for(chosen));
    if (others.empty()) return;  // the first row will be refused for its weight
    ask(fmt::format("cannot tell which column is the weight; the numeric ones are {}", fmt::join(others, ", ")),
        fmt::format("pass --columns {},{},{} or the like", flag_for(plan_.source_column), flag_for(plan_.target_column),
                    others.back()));
  }

  /// A first row like "NODES EDGES", "EDGES NODES" or "ROWS COLUMNS ENTRIES", with room for all the ids below it.
  void note_possible_counts() {
    std::vector<std::uint64_t> counts;
    for (const std::string& cell : profile_.rows()[0].cells) counts.push_back(as_count(cell).value_or(0));
    if (counts.size() < 2 || counts.size() > 3 || std::count(counts.begin(), counts.end(), 0) > 0) return;
    const Profile below(profile_.rows().subspan(1));
    std::unordered_set<std::string> ids = below[0].values;
    ids.insert(below[1].values.begin(), below[1].values.end());
    const double highest = std::max(below[0].most, below[1].most);
    const auto consider = [&](std::uint64_t nodes, std::uint64_t edges, std::uint64_t fewest_edges) {
      const bool holds_ids =
          highest <= static_cast<double>(nodes) || ids.size() == nodes || (!sample_.complete && ids.size() < nodes);
      if (!holds_ids || edges < fewest_edges) return;
      plan_.rows_if_counted.push_back(edges);
      if (edges >= 8) plan_.rows_if_counted.insert(plan_.rows_if_counted.end(), {2 * edges, edges / 2});
    };
    consider(counts[0], counts[1], 3);
    consider(counts[1], counts[0], 8);
    if (counts.size() == 3) consider(std::max(counts[0], counts[1]), counts[2], 3);
  }

  void describe_columns() {
    const auto is_numeric_id = [&](std::size_t end) {
      const auto& ids = profile_[end].values;
      return std::all_of(ids.begin(), ids.end(), [](const std::string& id) { return as_number(id).has_value(); });
    };
    plan_.numeric_ids = !plan_.declared.own && is_numeric_id(plan_.source_column) && is_numeric_id(plan_.target_column);
    plan_.refuses_words = !plan_.declared.own && options_.columns.empty() &&
                          profile_[plan_.source_column].kind == Kind::whole &&
                          profile_[plan_.target_column].kind == Kind::whole;
    plan_.decimal_comma = has_decimal_commas(profile_[plan_.weight_column], plan_.delimiter);
    if (profile_[plan_.weight_column].is_time() ||
        column_called({flag_for(plan_.weight_column)}, "time timestamp ts unixts unixtime date year")) {
      plan_.weights_are_clear = false;
    }
    for (const Remark& comment : sample_.comments) {
      plan_.marked_lines +=
          comment.line < plan_.first_line && may_be_marked_name(comment.text) && looks_like_edge(comment.text, plan_)
              ? 1
              : 0;
    }
    if (std::max(plan_.source_column, plan_.target_column) < names_.size()) {
      plan_.header = {names_[plan_.source_column], names_[plan_.target_column]};
      const bool is_settled = options_.bipartite || plan_.declared.two_sided || options_.direction;
      if (!is_settled && name_two_kinds(plan_.header[0], plan_.header[1])) {
        plan_.if_ends_overlap = fmt::format(
            "equal ids in {} and {} may not be one node; pass --bipartite if they are different kinds of "
            "thing, or --directed or --undirected if they are not",
            shown(plan_.header[0]), shown(plan_.header[1]));
      }
    }
    for (std::size_t* column :
         {&plan_.source_column, &plan_.target_column, &plan_.weight_column, &plan_.direction_column}) {
      if (*column != no_column) *column += sample_.margin;
    }
  }

  const Sample& sample_;
  const ReadOptions& options_;
  Top top_;
  Profile profile_;
  Cells names_;            ///< by column; empty if the header does not line up with them
  std::size_t first_ = 0;  ///< the first column after a data frame's index
  Plan plan_;
};

Declarations declarations_above(const Sample& sample, std::size_t row) {
  Declarations declared;
  for (const Remark& comment : sample.comments) {
    if (row >= sample.rows.size() || comment.line < sample.rows[row].line) read_comment(comment.text, declared);
  }
  return declared;
}

}  // namespace

Plan plan_for(TextReader& text, const ReadOptions& options) {
  const Sample sample = take_sample(text);
  if (sample.rows.empty() && options.nodes) return {};
  if (sample.rows.empty()) throw text.error_at(0, "the file has no edges");
  try {
    Top top = declarations_above(sample, 0).binding && !options.header_row ? Top{} : find_top(sample, options);
    const Declarations declared = declarations_above(sample, top.rows);
    Plan plan = Decision(sample, options, std::move(top), declared).take();
    for (const Remark& remark : plan.remarks) {
      if (options.notify) options.notify(located(text.name(), remark.line, remark.text));
    }
    return plan;
  } catch (const Question& question) {
    throw text.error_at(question.line, question.text);
  }
}

std::optional<Arrow> as_arrow(std::string_view cell) {
  const std::string word = lower_case(cell);
  if (is_one_of(word, "-> --> => \u2192 directed")) return Arrow::forward;
  if (is_one_of(word, "<- <-- \u2190")) return Arrow::backward;
  if (is_one_of(word, "-- --- <-> <--> <=> \u2194 undirected mutual")) return Arrow::both;
  return std::nullopt;
}

bool looks_like_edge(std::string_view comment, const Plan& plan) {
  std::string text(comment.substr(std::min(comment.find_first_not_of("#%/ \t"), comment.size())));
  std::erase(text, '"');
  CellSplitter splitter;
  const std::vector<std::string_view>& cells = splitter.split(text, plan.delimiter);
  if (cells.size() != plan.width || cells.size() <= std::max(plan.source_column, plan.target_column)) return false;
  if (plan.numeric_ids) return as_number(cells[plan.source_column]) && as_number(cells[plan.target_column]);
  return (may_be_marked_name(comment) || plan.delimiter != white_space) && !named_ends({cells.begin(), cells.end()});
}

}  // namespace mloga::io
