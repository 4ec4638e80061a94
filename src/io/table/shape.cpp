#include "io/table/shape.hpp"

#include <algorithm>

namespace mloga::io {
namespace {

using Rows = std::span<const Row>;

/// The share of the cells in some columns that pass the test; 0 if there are none.
template <class Test>
double share_of_cells(Rows rows, std::size_t first, std::size_t end, const Test& test) {
  double cells = 0;
  double passing = 0;
  for (const Row& row : rows) {
    for (std::size_t i = first; i < std::min(end, row.cells.size()); ++i, ++cells)
      passing += test(row.cells[i]) ? 1 : 0;
  }
  return passing / std::max(cells, 1.0);
}

/// Numbers, perhaps after the rows' names, that make a square or a wide table, and are often zero or not whole.
bool is_dense_matrix(Rows rows, const Profile& profile) {
  const auto is_value = [](const std::string& cell) { return kind_of(cell) <= Kind::decimal; };
  const auto is_zero = [](const std::string& cell) { return cell.empty() || as_number(cell) == 0; };
  if (rows.size() < 3 || share_of_cells(rows, 1, SIZE_MAX, is_value) < 1) return false;
  const std::size_t names = profile.longest - rows.size();
  const auto has_zero_diagonal = [&](const Row& row) {
    return is_zero(row.cells[names + static_cast<std::size_t>(&row - rows.data())]);
  };
  if (profile.lengths == 1 && names <= 1 && (rows.size() >= 8 || std::ranges::all_of(rows, has_zero_diagonal)))
    return true;
  const bool has_no_targets =
      profile[1].kind == Kind::decimal || profile[1].most <= 1 || share_of_cells(rows, 1, 2, is_zero) >= 0.5;
  return has_no_targets &&
         (profile.longest >= 16 || (profile.longest >= 5 && share_of_cells(rows, 2, SIZE_MAX, is_zero) >= 0.3));
}

/// Lists that the delimiter does not part, as in "1: 2 4" or "a<TAB>b,c"; or rows of many lengths that go on with
/// nodes.
bool are_adjacency_lists(Rows rows, const Profile& profile, std::size_t named_columns) {
  const double highest = std::max(profile[0].most, profile[1].most);
  const auto is_node = [&](std::string_view cell) {
    return as_count(cell)
               ? profile[0].kind != Kind::label && as_number(cell) <= 2 * std::max(highest, 0.0) + 8
               : profile[0].values.contains(std::string(cell)) || profile[1].values.contains(std::string(cell));
  };
  const auto holds_list = [&](std::string cell) {
    std::ranges::replace_if(
        cell, [](char c) { return std::string_view(",;:|[]'").find(c) != std::string_view::npos; }, ' ');
    const std::vector<std::string_view> names = words_of(cell);
    return names.size() > 1 && std::ranges::all_of(names, [&](auto name) {
             return profile[1].kind == Kind::whole || profile[0].kind == Kind::whole ? as_count(name).has_value()
                                                                                     : is_node(name);
           });
  };
  if (share_of_cells(rows, 0, 2, [](const std::string& cell) { return cell.ends_with(':'); }) >= 0.45) return true;
  const bool has_unique_sources = rows.size() > 3 && profile[0].values.size() == rows.size() && !profile[0].is_time();
  if (has_unique_sources && share_of_cells(rows, 0, 2, holds_list) >= 0.1) return true;
  if (profile.longest <= named_columns) return false;  // short rows only lack values
  if (has_unique_sources && profile.lengths >= 3) return true;
  const double nodes = share_of_cells(rows, 2, SIZE_MAX, is_node);
  return (profile.lengths >= 4 && nodes >= 0.3) || (has_unique_sources && profile.lengths > 1 && nodes >= 0.9);
}

/// Between spaces, rows of labels differ in length, and not just by a number or a comment at the end.
bool has_split_names(Rows rows, const Profile& profile, const Dialect& dialect) {
  if (dialect.delimiter != white_space) return false;
  if (dialect.has_attributes) return profile.longest > 2;
  const auto is_word = [](const std::string& cell) { return kind_of(cell) == Kind::label && !is_comment(cell); };
  return profile[0].kind == Kind::label && profile.lengths > 1 && share_of_cells(rows, 2, 3, is_word) > 0;
}

/// The length of a table at the top that lists each node once, and is set apart from the edges below; or 0.
std::size_t rows_of_node_table(Rows rows) {
  const auto length = static_cast<std::size_t>(std::ranges::find_if(rows, &Row::set_apart) - rows.begin()) + 1;
  if (length < 3 || length >= rows.size()) return 0;
  const Column nodes = Profile(rows.first(length))[0];
  const auto is_node = [&](const std::string& cell) { return nodes.values.contains(cell); };
  const auto is_edge = [&](const Row& row) {
    return row.cells.size() > 1 && row.cells[0] != row.cells[1] && is_node(row.cells[1]);
  };
  // The edges may have a header of their own.
  const bool fits = share_of_cells(rows.subspan(std::min(length + 1, rows.size() - 1)), 0, 2, is_node) == 1;
  return nodes.values.size() == length && fits && std::ranges::none_of(rows.first(length), is_edge) ? length : 0;
}

}  // namespace

std::optional<std::string> other_shape(Rows rows, const Profile& profile, const Dialect& dialect,
                                       std::size_t named_columns) {
  if (const std::size_t nodes = rows_of_node_table(rows); nodes > 0) {
    return fmt::format("the rows up to line {} look like a table of nodes above the edges; remove them",
                       rows[nodes - 1].line);
  }
  if (is_dense_matrix(rows, profile)) {
    return "this looks like a dense matrix, which mloga does not read; save it with scipy.io.mmwrite(name, "
           "scipy.sparse.coo_array(matrix))";
  }
  if (rows.size() <= 3 && profile.lengths == 1 && profile.width >= 8) {
    return "this looks like a matrix with an edge in each column; transpose it";
  }
  if (!are_adjacency_lists(rows, profile, named_columns) && !has_split_names(rows, profile, dialect))
    return std::nullopt;
  return "the rows may be lists, or hold names with spaces in them; pass --format adjacency for lists, or put tabs "
         "between the names";
}

}  // namespace mloga::io
