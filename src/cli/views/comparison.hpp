// The results of `compare`, and the forms that they are written in.
#pragma once

#include <string>
#include <vector>

#include "cli/views/measures.hpp"
#include "cli/views/text.hpp"

namespace mloga::cli {

/// One order, found with one seed.
struct Entry {
  std::uint64_t seed = 0;
  Score score;
  double written_bits_per_link = 0;  ///< as `compress` would write the graph in this order
  double seconds = 0;
  bool converged = true;

  /// The three measures, and then the written size.
  static constexpr std::size_t figures = measures.size() + 1;
  double figure(std::size_t i) const { return i < measures.size() ? score.*measures[i].value : written_bits_per_link; }
  static const char* title(std::size_t i) { return i < measures.size() ? measures[i].title : "as written"; }
};

struct Contender {
  std::string name;
  bool ours = false;
  bool is_timed = true;  ///< an order from a file is not
  std::vector<Entry> entries = {};
  std::string png = {};  ///< only for the page

  double mean(std::size_t figure) const;
};

struct Comparison {
  std::string graph;
  std::vector<Contender> contenders = {};
  std::uint64_t peak = 0;  ///< arcs in the darkest cell of the pictures

  const Score& size() const { return contenders.front().entries.front().score; }
  double best(std::size_t figure) const;
};

/// A row for each contender under a row of titles. A '*' follows the best figures, and a space the others.
Table rows_of(const Comparison& comparison);
/// The same for each contender's geometric mean, over the graphs, of its figure over the best.
Table rows_over_best(const std::vector<Comparison>& comparisons);
inline constexpr std::string_view over_best_title = "All graphs: the geometric mean of each figure over the best";

std::string comparison_table(const Comparison& comparison);
std::string comparison_csv(const std::vector<Comparison>& comparisons, const std::string& preset);
std::string comparison_json(const std::vector<Comparison>& comparisons, const std::string& preset);
std::string comparison_page(const std::vector<Comparison>& comparisons, const std::string& preset,
                            const std::string& seeds);

}  // namespace mloga::cli
