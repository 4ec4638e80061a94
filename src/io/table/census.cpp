#include "io/table/census.hpp"

#include <algorithm>

#include "runtime/base/checksum.hpp"

namespace mloga::io {

void Census::Slot::operator+=(const Slot& other) {
  if (other.hash > hash) return;
  if (other.hash < hash) *this = other;
  *this = {hash, std::min(least_target, other.least_target), std::max(most_target, other.most_target)};
}

void Census::add(std::span<const std::string_view> cells, Ends ends) {
  const auto hash_of = [](std::string_view cell) {
    return checksum_of(cell.substr(0, cell.size() - (cell.ends_with(".0") ? 2 : 0)));
  };
  ++rows_;
  const std::size_t count = std::min(cells.size(), most_columns);
  if (count > columns_.size()) columns_.resize(count);
  const std::uint64_t target = hash_of(cells[ends[1]]);
  for (std::size_t column = 0; column < count; ++column) {
    const std::uint64_t hash = column == ends[1] ? target : hash_of(cells[column]);
    if (!cells[column].empty()) columns_[column][hash % slots] += {hash, target, target};
  }
}

void Census::operator+=(const Census& other) {
  rows_ += other.rows_;
  columns_.resize(std::max(columns_.size(), other.columns_.size()));
  for (std::size_t column = 0; column < other.columns_.size(); ++column) {
    for (std::size_t i = 0; i < slots; ++i) columns_[column][i] += other.columns_[column][i];
  }
}

double Census::distinct(std::size_t column) const {
  double filled = 0;
  double sum = 0;
  for (const Slot& slot : columns_[column]) {
    filled += slot.hash != UINT64_MAX ? 1 : 0;
    sum += static_cast<double>(slot.hash) * 0x1p-64;
  }
  return std::round(slots * filled / sum);
}

double Census::likeness(std::size_t a, std::size_t b) const {
  double filled = 0;
  double equal = 0;
  for (std::size_t i = 0; i < slots; ++i) {
    if (std::min(columns_[a][i].hash, columns_[b][i].hash) == UINT64_MAX) continue;
    ++filled;
    equal += columns_[a][i].hash == columns_[b][i].hash ? 1 : 0;
  }
  return equal / std::max(filled, 1.0);
}

bool Census::tells_target(std::size_t column) const {
  const auto varies = [](const Slot& slot) { return slot.least_target < slot.most_target; };
  // A real table may spell a name in two ways here and there.
  return 50 * static_cast<double>(std::ranges::count_if(columns_[column], varies)) <=
         std::min<double>(distinct(column), slots);
}

// The ends of edges draw on the same names, unless the graph has two sides. So the likest two columns of ids are the
// rival, and the ends stand if they are nearly as alike, or if no further column could take the place of one.
std::optional<Ends> Census::rival_of(Ends ends, const Profile& top) const {
  const auto [source, target] = ends;
  if (target + 1 >= columns_.size()) return std::nullopt;
  // Ratings and small weights overlap the ids too, but have few values.
  const auto is_scale = [&](std::size_t column, std::size_t beside) {
    return top[column].is_numeric() && distinct(column) <= 10 && distinct(beside) > distinct(column) + 1;
  };
  const auto fit = [&](std::size_t a, std::size_t b) { return is_scale(a, b) || is_scale(b, a) ? 0 : likeness(a, b); };
  const auto shared = [&](Ends pair) {
    const double share = fit(pair[0], pair[1]);
    return std::round(share / (1 + share) * (distinct(pair[0]) + distinct(pair[1])));
  };
  // The first column counts the rows, or the second spells it out; unless the graph is a forest.
  const bool tells = tells_target(source);
  const bool counts = tells && distinct(source) > 0.9 * static_cast<double>(rows_);
  const bool odd_source = counts || !top[source].may_hold_ids() || distinct(source) == 1;
  const bool unrelated = shared(ends) == 0;

  std::optional<Ends> likest;
  std::optional<Ends> plainest;
  for (std::size_t b = target + 1; b < columns_.size(); ++b) {
    if (!top[b].may_hold_ids()) continue;
    for (std::size_t a = odd_source ? target : source; a < b; ++a) {
      if (!top[a].may_hold_ids() || fit(a, b) < 0.25 ||
          shared({a, b}) < (unrelated && top[b].kind == Kind::label ? 2 : 3))
        continue;
      if (!likest || fit(a, b) > 1.1 * fit((*likest)[0], (*likest)[1])) likest = {a, b};
    }
    const bool is_rich = distinct(b) > 10 || (top[target].kind == Kind::label && top[b].kind == top[source].kind &&
                                              distinct(b) >= 2 * distinct(target));
    const bool is_akin = top[b].kind == top[source].kind || top[b].kind == top[target].kind || is_scale(target, source);
    const bool has_odd_end = !top[source].may_hold_ids() || !top[target].may_hold_ids();
    if (!plainest && ((tells && distinct(b) > 10) || (unrelated && (has_odd_end || (is_rich && is_akin))))) {
      plainest = {odd_source ? target : source, b};
    }
  }
  if (!likest || plainest) return likest ? likest : plainest;
  // Two later columns may be alike as two classes are, which have fewer values, or as two times are.
  const auto [a, b] = *likest;
  const bool is_likelier =
      fit(a, b) > 2 * fit(source, target) || (top[a].kind == Kind::label && shared(*likest) > 2 * shared(ends));
  return is_likelier && shared(*likest) > shared(ends) ? likest : std::nullopt;
}

}  // namespace mloga::io
