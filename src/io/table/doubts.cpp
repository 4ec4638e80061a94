// The two ends of an edge draw on the same names, unless the graph is bipartite. Ratings and small weights overlap the
// ids too, but have few values.
#include "io/table/doubts.hpp"

#include <algorithm>
#include <set>

namespace mloga::io {
namespace {

template <class Test>
double share_of_rows(const Profile& profile, const Test& test) {
  const std::span<const Row> rows = profile.rows();
  const auto passing = std::count_if(rows.begin(), rows.end(), [&](const Row& row) { return test(row.cells); });
  return static_cast<double>(passing) / static_cast<double>(rows.size());
}

/// The share of the cells from column `first` on that pass the test; 0 if there are none.
template <class Test>
double share_of_cells(const Profile& profile, std::size_t first, const Test& test) {
  double cells = 0;
  double passing = 0;
  for (const Row& row : profile.rows()) {
    for (std::size_t i = first; i < row.cells.size(); ++i, ++cells) passing += test(row.cells[i]) ? 1 : 0;
  }
  return passing / std::max(cells, 1.0);
}

bool is_zero(const std::string& cell) { return cell.empty() || as_number(cell) == 0; }

/// Each row has a source of its own, as in adjacency lists, and as where a column counts the rows.
bool has_unique_sources(const Profile& profile, std::size_t column = 0) {
  return profile[column].distinct() == profile.rows().size();
}

/// Whether the columns from `first` on are a square with a diagonal of zeros, or a symmetric one, or a sparse one.
bool is_square_matrix(const Profile& profile, std::size_t first) {
  const std::span<const Row> rows = profile.rows();
  const std::size_t size = rows.size();
  if (size < 3 || profile.lengths() > 1 || profile.longest() != first + size) return false;
  bool symmetric = true;
  bool zero_diagonal = true;
  for (std::size_t i = 0; i < size; ++i) {
    zero_diagonal = zero_diagonal && is_zero(rows[i].cells[first + i]);
    for (std::size_t j = 0; j < i; ++j) symmetric = symmetric && rows[i].cells[first + j] == rows[j].cells[first + i];
  }
  return zero_diagonal || size >= 8 || (size > 3 && symmetric) || share_of_cells(profile, first, is_zero) >= 0.4;
}

bool is_dense_matrix(const Profile& profile) {
  const auto is_value = [](const std::string& cell) { return cell.empty() || kind_of(cell) <= Kind::decimal; };
  if (share_of_cells(profile, 1, is_value) < 1) return false;
  if ((profile[0].is_numeric() && is_square_matrix(profile, 0)) ||
      (has_unique_sources(profile) && is_square_matrix(profile, 1))) {
    return true;
  }
  // A part of a large matrix, or one that is not square: the second column is no more like ids than the others.
  const auto zero_second = [](const Cells& cells) { return cells.size() < 2 || is_zero(cells[1]); };
  const bool few_targets = profile[1].distinct() <= 2 && profile[1].most <= 1;
  const bool no_sources = has_unique_sources(profile) || profile[0].distinct() <= 2;
  if (profile.longest() >= 5 && few_targets && no_sources && share_of_cells(profile, 2, is_zero) >= 0.3) return true;
  return profile.longest() >= 16 && (profile[1].kind == Kind::decimal || share_of_rows(profile, zero_second) >= 0.5);
}

/// As in "1: 2 4", "1<TAB>2,4" or "a [b, c]", where the chosen delimiter leaves several names in one cell.
bool has_lists_in_cells(const Profile& profile) {
  const auto ends_in_colon = [](const Cells& cells) {
    return cells[0].ends_with(':') || (cells.size() > 1 && cells[1] == ":");
  };
  const auto holds_list = [&](const Cells& cells) {
    for (std::size_t end = 0; end < std::min<std::size_t>(2, cells.size()); ++end) {
      std::string text = cells[end];
      std::replace_if(
          text.begin(), text.end(), [](char c) { return std::strchr(",;:|[]'", c) != nullptr; }, ' ');
      const std::vector<std::string_view> names = words_of(text);
      const ColumnProfile& other = profile[1 - end];
      const auto is_node = [&](std::string_view name) {
        return other.kind == Kind::whole ? as_count(name).has_value() : other.values.contains(std::string(name));
      };
      if (names.size() > 1 && std::all_of(names.begin(), names.end(), is_node)) return true;
    }
    return false;
  };
  return share_of_rows(profile, ends_in_colon) >= 0.9 ||
         (has_unique_sources(profile) && !profile[0].is_time() && share_of_rows(profile, holds_list) >= 0.2);
}

/// The share of the cells after the second that are names of nodes, or could be.
double share_of_further_names(const Profile& profile) {
  const double highest = std::max(profile[0].most, profile[1].most);
  return share_of_cells(profile, 2, [&](const std::string& cell) {
    if (profile[1].kind == Kind::whole) return as_count(cell) && as_number(cell) <= 2 * highest + 8;
    return profile[0].values.contains(cell) || profile[1].values.contains(cell);
  });
}

bool are_adjacency_lists(const Profile& profile) {
  if (has_lists_in_cells(profile)) return true;
  if (profile.longest() < 3) return false;
  const double names = share_of_further_names(profile);
  if (profile.lengths() >= 4 && names >= 0.3) return true;
  if (!has_unique_sources(profile) || profile.rows().size() < 3) return false;
  if (profile[1].kind == Kind::label && profile.lengths() >= 3) return true;
  // With only three rows of at most three cells, one weight that is left out would look the same.
  if (profile.rows().size() == 3 && profile.longest() == 3 && profile[2].distinct() == 1) return false;
  if (profile.lengths() > 1) return names >= (profile[1].kind == Kind::whole ? 0.9 : 0.5);
  // Every node has as many neighbours. With two, they must be too varied to be small weights.
  for (std::size_t column = 2; column < profile.width(); ++column) {
    if (!profile.alike(1, column) && profile.sharing(1, column) < 0.3) return false;
  }
  return profile.rows().size() > 4 &&
         (profile.width() > 3 || (profile[2].distinct() > 10 && profile[0].most >= profile[2].most));
}

bool has_split_names(const Profile& profile, const Sample& sample) {
  const auto has_open_bracket = [](const Cells& cells) {
    const auto count = [&](char c) { return std::count(cells[0].begin(), cells[0].end(), c); };
    return count('(') > count(')') || count('[') > count(']');
  };
  if (share_of_rows(profile, has_open_bracket) >= 0.5) return true;
  if (sample.delimiter != white_space) return false;
  if (sample.has_attributes) return profile.longest() > 2;
  if (profile[0].kind != Kind::label || profile.lengths() == 1) return false;
  // Further words that are names, or that push a weight to the right.
  const auto has_late_word = [](const Cells& cells) {
    return cells.size() > 2 && kind_of(cells[2]) == Kind::label && !is_comment(cells[2]);
  };
  const auto ends_in_number = [](const Cells& cells) { return kind_of(cells.back()) != Kind::label; };
  const auto names_a_node = [&](const Cells& cells) {
    return has_late_word(cells) && (profile[0].values.contains(cells[2]) || profile[1].values.contains(cells[2]));
  };
  const double late = share_of_rows(profile, has_late_word);
  return late > 0 && (4 * share_of_rows(profile, names_a_node) >= late ||
                      (late < 1 && share_of_rows(profile, ends_in_number) == 1));
}

/// Stars or small counts, beside a column with more values than that.
bool is_scale(const ColumnProfile& column, const ColumnProfile& beside) {
  return column.is_numeric() && column.most <= 10 && beside.distinct() > column.distinct() + 1;
}

bool could_be_ends(const Profile& profile, std::size_t a, std::size_t b) {
  const ColumnProfile& one = profile[a];
  const ColumnProfile& other = profile[b];
  return one.is_numeric() == other.is_numeric() && one.kind != Kind::date && other.kind != Kind::date &&
         !(one.is_time() && a > 1) && !is_scale(one, other) && !is_scale(other, one);
}

/// A few words or codes between two richer columns.
bool is_relation(const Profile& profile, std::size_t first) {
  const ColumnProfile& middle = profile[first + 1];
  const double sharing = profile.sharing(first, first + 2);
  if (!could_be_ends(profile, first, first + 2)) return false;
  if (std::max(profile.sharing(first, first + 1), profile.sharing(first + 1, first + 2) / 2) > sharing) return false;
  const bool few = 2 * middle.distinct() <= profile[first + 2].distinct();
  if (middle.kind == Kind::label) return few || sharing > 2 * profile.sharing(first, first + 1);
  const bool of_another_kind = middle.kind != profile[first].kind && profile[first + 2].kind == profile[first].kind;
  if (of_another_kind || middle.is_time() != profile[first].is_time()) {
    return sharing > 0 || profile.alike(first, first + 2);
  }
  return few && middle.distinct() > 1 && sharing > 1.5 * profile.sharing(first, first + 1);
}

/// Whether a column and the next are like an airline's code and its number: the rows repeat the same few pairs.
bool describe_one_thing(const Profile& profile, std::size_t first) {
  std::set<std::pair<std::string, std::string>> pairs;
  for (const Row& row : profile.rows()) {
    if (row.cells.size() > first + 1) pairs.emplace(row.cells[first], row.cells[first + 1]);
  }
  return profile.sharing(first, first + 1) == 0 && 2 * pairs.size() <= profile.rows().size() &&
         4 * pairs.size() <= 5 * profile[first].distinct();
}

}  // namespace

Shape shape_of(const Profile& profile, const Sample& sample) {
  if (is_dense_matrix(profile)) return Shape::dense_matrix;
  if (profile.rows().size() <= 3 && profile.lengths() == 1 && profile.width() >= 8) return Shape::two_long_rows;
  if (sample.has_attributes && has_split_names(profile, sample)) return Shape::split_names;
  if (are_adjacency_lists(profile)) return Shape::adjacency_lists;
  return has_split_names(profile, sample) ? Shape::split_names : Shape::edges;
}

bool has_brackets_around_rows(const Profile& profile) {
  const auto closes = [](const std::string& cell) { return cell.find_first_of(")]") != std::string::npos; };
  const auto is_in_brackets = [&](const Cells& cells) {
    return cells.size() > 1 && cells[0].find_first_of("([") == 0 &&
           std::ranges::find_if(cells, closes) == cells.end() - 1;
  };
  return share_of_rows(profile, is_in_brackets) >= 0.9;
}

bool could_be_an_end(const ColumnProfile& column) {
  return column.distinct() > 10 && (column.kind == Kind::label || (column.kind == Kind::whole && !column.is_time()));
}

std::size_t rows_of_node_table(const Profile& profile, const Sample& sample) {
  const std::span<const Row> rows = profile.rows();
  std::unordered_set<std::string> nodes;
  bool are_loops = true;
  for (std::size_t i = 0; i + 1 < rows.size() && nodes.insert(rows[i].cells[0]).second; ++i) {
    are_loops = are_loops && rows[i].cells.size() > 1 && rows[i].cells[0] == rows[i].cells[1];
    const auto is_next = [&](const Remark& comment) { return comment.line == rows[i].line + 1; };
    if (i < 2 || !(rows[i].set_apart || std::ranges::any_of(sample.comments, is_next))) continue;
    const auto is_node = [&](const Row& row, std::size_t end) {
      return row.cells.size() > end && nodes.contains(row.cells[end]);
    };
    const auto has_node_second = [&](const Row& row) { return is_node(row, 1); };
    const auto is_edge = [&](const Row& row) { return is_node(row, 0) && is_node(row, 1); };
    // The edges may have a header of their own.
    const std::span<const Row> below = rows.subspan(std::min(i + 2, rows.size() - 1));
    if ((are_loops || std::ranges::none_of(rows.first(i + 1), has_node_second)) &&
        std::ranges::all_of(below, is_edge)) {
      return i + 1;
    }
  }
  return 0;
}

std::optional<std::array<std::size_t, 2>> better_ends(const Profile& profile, std::size_t first) {
  using Ends = std::array<std::size_t, 2>;
  if (profile.width() < first + 3) return std::nullopt;

  const ColumnProfile& lead = profile[first];
  const bool counts_rows = lead.kind == Kind::whole && lead.sorted && has_unique_sources(profile, first);
  if (!counts_rows && is_relation(profile, first)) return Ends{first, first + 2};
  const bool is_time = lead.is_time() && !profile[first + 1].is_time();
  const double plain = profile.sharing(first, first + 1);
  // Later columns may share values as two times or two classes do, so they count only if a leading one is odd.
  const bool odd = counts_rows || lead.is_time() || profile[first + 1].is_time() || lead.distinct() == 1 ||
                   describe_one_thing(profile, first);
  for (std::size_t a = first + 1; a < (odd ? std::min(profile.width(), first + 8) : first + 2); ++a) {
    for (std::size_t b = a + 1; b < std::min(profile.width(), a + 3); ++b) {
      if (!could_be_ends(profile, a, b)) continue;
      const double sharing = profile.sharing(a, b);
      if (sharing >= 0.25 && sharing > (counts_rows ? 1.5 : 3) * plain) return Ends{a, b};
      if (is_time && lead.sorted && (sharing > 0 || profile.alike(a, b))) return Ends{a, b};
      if (lead.sorted && profile.alike(a, b) && profile[b].distinct() > 100 && counts_rows) return Ends{a, b};
    }
  }
  if (lead.kind == Kind::date) return Ends{first + 1, first + 2};
  if (profile[first + 1].kind == Kind::date) return Ends{first, first + 2};
  return std::nullopt;
}

}  // namespace mloga::io
