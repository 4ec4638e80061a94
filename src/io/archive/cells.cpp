#include "io/archive/cells.hpp"

#include <unordered_map>

#include "archive/adaptive.hpp"
#include "io/text/cells.hpp"
#include "runtime/base/random.hpp"

namespace mloga::archive {
namespace {

/// A pattern that has places opens with the first of these, and any other with the second.
constexpr char with_places = '#';
constexpr char verbatim = '=';
/// A place is a byte from 1 to 3. Minutes and seconds start with a digit below 6, and months, days and hours below 4.
constexpr std::array<std::uint64_t, 4> radix_of{0, 10, 6, 4};
constexpr int most_places = 19;

bool is_place(char c) { return c >= 1 && c <= 3; }

/// Sets the pattern and returns the number. The first place takes as many digits as are left for it.
std::uint64_t split(std::string_view cell, std::string& pattern) {
  pattern.assign(1, with_places);
  std::uint64_t number = 0;
  int digits = 0;
  bool is_leading = false;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    const auto is_digit_at = [&](std::size_t j) { return j < cell.size() && io::is_digit(cell[j]); };
    if (!is_digit_at(i) || digits == most_places) {
      if (digits > 0 && (cell[i] == 'e' || cell[i] == 'E')) digits = most_places;  // an exponent has few values
      is_leading = false;
      pattern += cell[i];
      continue;
    }
    const auto digit = static_cast<std::uint64_t>(cell[i] - '0');
    const bool opens_pair = digits > 0 && !is_digit_at(i - 1) && is_digit_at(i + 1) && !is_digit_at(i + 2);
    char place = 1;
    if (opens_pair && cell[i - 1] == ':' && digit < 6) place = 2;
    if (opens_pair && std::string_view("-/ T").find(cell[i - 1]) != std::string_view::npos && digit < 4) place = 3;
    number = number * radix_of[static_cast<unsigned char>(place)] + digit;
    if (!is_leading) pattern += place;
    if (digits++ == 0) is_leading = digit > 0;
  }
  if (digits == 0) pattern[0] = verbatim;
  return number;
}

int places_in(std::string_view pattern) {
  return pattern.starts_with(with_places) ? static_cast<int>(std::ranges::count_if(pattern, is_place)) : 0;
}

/// Lines up a number that has other places, as 2.5 with 2.25.
std::uint64_t shifted(std::uint64_t number, int places) {
  for (; places > 0; --places) number *= 10;
  for (; places < 0; ++places) number /= 10;
  return number;
}

/// The rows that a row may be like: the last one, the last with its target, and the last of the arc back.
using Relatives = std::array<std::uint32_t, 3>;

class PatternModel {
 public:
  /// Takes the relatives' patterns. They are numbered in order of first use.
  template <class Coder>
  std::uint32_t code(Coder& coder, const Relatives& like, std::size_t step, std::uint32_t given) {
    constexpr std::uint32_t common = 15;
    const auto class_of = [&](std::uint32_t pattern) {
      return pattern == Kinship::none ? 16 : std::min(pattern, common);
    };
    std::uint32_t pattern = common_.code(coder, Tuple(step).with(class_of(like[0]), 17),
                                         Tuple(class_of(like[1])).with(class_of(like[2]), 17), std::min(given, common));
    if (pattern == common) {
      const std::array<std::uint32_t, 3> guesses{like[1], like[0], used_};
      way_ = ways_.code(coder, Tuple(step).with(way_, 4), class_of(like[1]),
                        static_cast<unsigned>(std::ranges::find(guesses, given) - guesses.begin()));
      pattern = way_ < 3 ? guesses[way_] : static_cast<std::uint32_t>(others_.code(coder, scale(used_, 31), 0, given));
    }
    require(pattern <= used_, "a cell has a pattern that has not come");
    used_ += pattern == used_ ? 1 : 0;
    return pattern;
  }

 private:
  SymbolModel<4> common_{3 * 17, 17 * 17};
  SymbolModel<2> ways_{3 * 4, 17};
  NumberModel<> others_{32, 1};
  std::uint32_t used_ = 0;
  unsigned way_ = 0;
};

class CellNumberModel {
 public:
  using Guesses = std::array<std::optional<std::uint64_t>, 3>;

  template <class Coder>
  std::uint64_t code_alone(Coder& coder, std::uint32_t pattern, std::uint64_t given) {
    last_ = sizes_.code(coder, std::min(pattern, 15U), scale(last_, 64), given);
    return last_;
  }

  /// The first guess is always there.
  template <class Coder>
  std::uint64_t code_near(Coder& coder, const Guesses& guesses, std::size_t step, std::uint64_t given) {
    const auto distance = [&](unsigned way) { return std::max(given, *guesses[way]) - std::min(given, *guesses[way]); };
    unsigned way = 0;
    for (unsigned other = 1; other < 3 && !Coder::decodes; ++other) {
      if (guesses[other] && distance(other) < distance(way) / (way == 0 ? 4 : 1)) way = other;
    }
    const Tuple offered = Tuple(step).with(guesses[1] ? 1 : 0, 2).with(guesses[2] ? 1 : 0, 2);
    way_ = ways_.code(coder, offered.with(way_, 3), offered.with(scale(last_, 63) / 4, 16), way);
    require(way_ < 3 && guesses[way_], "a cell refers to a row that has not come");
    const Tuple kind = Tuple(way_).with(step, 3);
    last_ = sizes_.code(coder, kind, Tuple(way_).with_scale(last_, 64), distance(way_));
    if (last_ > 0)
      is_below_ =
          signs_.code(coder, kind.with(is_below_ ? 1 : 0, 2), kind.with_scale(last_, 64), given < *guesses[way_]);
    return is_below_ ? *guesses[way_] - last_ : *guesses[way_] + last_;
  }

 private:
  SymbolModel<2> ways_{12 * 3, 12 * 16};
  LongNumberModel sizes_{16, 3 * 65};
  FlagModel signs_{9 * 2, 9 * 65};
  std::uint64_t last_ = 0;
  unsigned way_ = 0;
  bool is_below_ = false;
};

}  // namespace

Kinship::Kinship(std::span<const Edge> block, std::span<const std::uint64_t> counts) : arcs(block.size()) {
  std::vector<std::uint32_t> first_with(std::bit_ceil(2 * arcs), none);  // a hash table of targets
  const auto bits_of = [](Edge arc) { return std::uint64_t{arc.source} << 32 | arc.target; };
  for (std::uint32_t i = 0; i < arcs; ++i) {
    const auto [source, target] = block[i];
    std::size_t slot = mix(target) & (first_with.size() - 1);
    while (first_with[slot] != none && block[first_with[slot]].target != target)
      slot = (slot + 1) & (first_with.size() - 1);
    first_with[slot] = std::min(first_with[slot], i);
    std::uint32_t reverse = none;
    if (target >= block.front().source && target <= block.back().source) {
      const auto back = std::ranges::lower_bound(block, bits_of({target, source}), {}, bits_of);
      if (back != block.end() && *back == Edge{target, source})
        reverse = static_cast<std::uint32_t>(back - block.begin());
    }
    rows.insert(rows.end(), counts[i], {source, i, first_with[slot], reverse});
  }
}

CellColumn::CellColumn(std::span<const std::string_view> cells, bool has_numbers)
    : pattern_of_(cells.size()), numbers_(cells.size(), 0) {
  std::unordered_map<std::string, std::uint32_t> known;
  std::string pattern;
  for (std::size_t row = 0; row < cells.size(); ++row) {
    if (has_numbers && std::ranges::none_of(cells[row], is_place)) {
      numbers_[row] = split(cells[row], pattern);
    } else {
      pattern.assign(1, verbatim).append(cells[row]);
    }
    if (row > 0 && pattern == patterns_[pattern_of_[row - 1]].text) {
      pattern_of_[row] = pattern_of_[row - 1];
      continue;
    }
    const auto [entry, is_new] = known.try_emplace(pattern, patterns_.size());
    if (is_new) patterns_.push_back({pattern, places_in(pattern)});
    pattern_of_[row] = entry->second;
  }
}

Array<std::uint32_t> CellColumn::order() const {
  Array<std::uint32_t> rows(numbers_.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::ranges::stable_sort(rows, {}, [&](std::uint32_t row) { return std::pair(pattern_of_[row], numbers_[row]); });
  return rows;
}

void CellColumn::number_patterns_by_use(std::span<const std::uint32_t> order) {
  std::vector<std::uint32_t> number(patterns_.size(), Kinship::none);
  std::vector<Pattern> used;
  for (std::size_t i = 0; i < pattern_of_.size(); ++i) {
    std::uint32_t& pattern = pattern_of_[order.empty() ? i : order[i]];
    if (number[pattern] == Kinship::none) {
      number[pattern] = static_cast<std::uint32_t>(used.size());
      used.push_back(std::move(patterns_[pattern]));
    }
    pattern = number[pattern];
  }
  patterns_ = std::move(used);
}

template <class Coder>
void CellColumn::code(Coder& coder, const Kinship& kin, std::span<const std::uint32_t> order, bool has_differences) {
  PatternModel patterns;
  CellNumberModel numbers;
  std::vector<std::uint32_t> last_of_target(kin.arcs, Kinship::none);
  std::vector<std::uint32_t> last_of_arc(kin.arcs, Kinship::none);
  for (std::uint32_t i = 0, last = Kinship::none; i < kin.rows.size(); ++i) {
    const std::uint32_t row = order.empty() ? i : order[i];
    const auto& [source, arc, target, reverse] = kin.rows[row];
    const Relatives like{last, last_of_target[target], reverse == Kinship::none ? reverse : last_of_arc[reverse]};
    std::size_t step = 0;
    if (i > 0) step = (kin.rows[last].source == source ? 1 : 0) + (kin.rows[last].arc == arc ? 1 : 0);
    last = last_of_target[target] = last_of_arc[arc] = row;

    std::uint32_t& pattern = pattern_of_[row];
    if (patterns_.size() > 1) {
      Relatives theirs{};
      std::ranges::transform(like, theirs.begin(),
                             [&](auto one) { return one == Kinship::none ? one : pattern_of_[one]; });
      pattern = patterns.code(coder, theirs, step, pattern);
    }
    require(pattern < patterns_.size(), "a cell's pattern is missing");
    const int places = patterns_[pattern].places;
    if (places == 0) continue;
    CellNumberModel::Guesses guesses{0};
    for (std::size_t way = 0; way < like.size() && has_differences; ++way) {
      const int theirs = like[way] == Kinship::none ? 0 : patterns_[pattern_of_[like[way]]].places;
      if (theirs > 0) guesses[way] = shifted(numbers_[like[way]], places - theirs);
    }
    numbers_[row] = has_differences ? numbers.code_near(coder, guesses, step, numbers_[row])
                                    : numbers.code_alone(coder, pattern, numbers_[row]);
  }
}

std::string CellColumn::encode(const Kinship& kin, std::span<const std::uint32_t> order, bool has_differences,
                               std::string& text) {
  number_patterns_by_use(order);
  for (const Pattern& pattern : patterns_) text.append(pattern.text) += io::cell_break;
  text += io::cell_break;
  Encoder encoder;
  code(encoder, kin, order, has_differences);
  return encoder.finish();
}

void CellColumn::decode(const Kinship& kin, std::span<const std::uint32_t> order, bool has_differences,
                        std::string_view bytes, std::string_view& text) {
  for (std::string_view pattern; !(pattern = io::next_cell(text)).empty();) {
    patterns_.push_back({std::string(pattern), places_in(pattern)});
    require(patterns_.back().places <= most_places, "a pattern has too many places");
  }
  pattern_of_.assign(kin.rows.size(), 0);
  numbers_.assign(kin.rows.size(), 0);
  Decoder decoder(bytes);
  code(decoder, kin, order, has_differences);
  decoder.finish();
}

void CellColumn::append_cell(std::size_t row, std::string& out) const {
  const auto& [text, places] = patterns_[pattern_of_[row]];
  const std::string_view pattern = std::string_view(text).substr(1);
  if (places == 0) return void(out += pattern);
  std::array<char, most_places> digits{};
  std::uint64_t number = numbers_[row];
  std::size_t left = static_cast<std::size_t>(places) - 1;
  for (auto c = pattern.rbegin(); left > 0; ++c) {
    if (!is_place(*c)) continue;
    const std::uint64_t radix = radix_of[static_cast<unsigned char>(*c)];
    digits[left--] = static_cast<char>('0' + number % radix);
    number /= radix;
  }
  for (const char c : pattern) {
    if (is_place(c) && left == 0) io::append_number(out, number);
    if (!is_place(c) || left > 0) out += is_place(c) ? digits[left] : c;
    left += is_place(c) ? 1 : 0;
  }
}

}  // namespace mloga::archive
