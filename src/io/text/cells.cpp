#include "io/text/cells.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>
#include <limits>

#include "io/bytes/fault.hpp"

namespace mloga::io {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

template <class T>
std::optional<T> whole_value(std::string_view text) {
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

/// Takes the separators out of "1,200.5", "1.200,5", "1,200,000" or "1 200". In "1,200" it may be a decimal mark, and
/// stays.
std::string without_thousands(std::string_view text) {
  const std::size_t lead = std::min(text.find_first_not_of(decimal_digits), text.size());
  if (lead == 0 || lead > 3) return std::string(text);
  const std::string_view mark = text.substr(lead, text.substr(lead).find_first_of(decimal_digits));
  constexpr std::array<std::string_view, 7> marks{",", ".", "'", " ", "\xa0", "\xc2\xa0", "\xe2\x80\xaf"};
  if (std::find(marks.begin(), marks.end(), mark) == marks.end()) return std::string(text);
  std::string whole(text.substr(0, lead));
  std::string_view rest = text.substr(lead);
  while (rest.starts_with(mark)) {
    rest.remove_prefix(mark.size());
    if (std::min(rest.find_first_not_of(decimal_digits), rest.size()) != 3) return std::string(text);
    whole += rest.substr(0, 3);
    rest.remove_prefix(3);
  }
  const bool has_decimals = rest.starts_with(',') || rest.starts_with('.');
  const bool beyond_doubt = has_decimals || whole.size() > lead + 3 || (mark != "," && mark != ".");
  return beyond_doubt ? whole.append(rest) : std::string(text);
}

/// Fortran writes the exponent with a D, and a value too small for a double is 0.
std::optional<double> unusual_real(std::string_view text) {
  std::string plain = without_thousands(text);
  std::replace_if(
      plain.begin(), plain.end(), [](char c) { return c == 'D' || c == 'd'; }, 'e');
  std::replace(plain.begin(), plain.end(), ',', '.');
  const std::optional<long double> value =
      whole_value<long double>(std::string_view(plain).substr(plain.starts_with('+') ? 1 : 0));
  if (!value) return std::nullopt;
  return std::abs(*value) > std::numeric_limits<double>::max() ? HUGE_VAL : static_cast<double>(*value);
}

}  // namespace

std::string_view trimmed_cell(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  const std::string_view bare = trimmed(text);
  return bare.size() == text.size() || bare.empty() || as_number(bare) ? bare : text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::string_view word = next_word(text); !word.empty(); word = next_word(text)) words.push_back(word);
  return words;
}

std::optional<std::uint64_t> as_count(std::string_view text) { return whole_value<std::uint64_t>(text); }

std::optional<double> as_number(std::string_view text) {
  const std::size_t sign = text.starts_with('+') || text.starts_with('-') ? 1 : 0;
  if (text.size() == sign || !(is_digit(text[sign]) || text[sign] == '.')) return std::nullopt;
  return whole_value<double>(text.substr(text.starts_with('+') ? 1 : 0));
}

std::optional<std::string> plain_spelling(std::string_view text) {
  if (!as_number(text)) return std::nullopt;
  const bool negative = text[0] == '-';
  if (negative || text[0] == '+') text.remove_prefix(1);
  if (text.size() > 1 && text[0] == '0' && is_digit(text[1])) return std::nullopt;
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  const double exponent = mark < text.size() ? as_number(text.substr(mark + 1)).value_or(0) : 0;
  std::string digits(text.substr(0, mark));
  const auto whole = static_cast<double>(std::min(digits.find('.'), digits.size())) + exponent;
  if (whole < 0 || whole > 400) return std::nullopt;
  std::erase(digits, '.');
  if (digits.find_first_not_of('0', static_cast<std::size_t>(whole)) != std::string::npos) return std::nullopt;
  digits.resize(static_cast<std::size_t>(whole), '0');
  digits.erase(0, digits.find_first_not_of('0'));
  return digits.empty() ? "0" : (negative ? "-" : "") + digits;
}

bool is_missing_value(std::string_view text) {
  constexpr std::string_view spellings =
      "na n/a <na> nan -nan null none nil missing \\n ? - . #n/a #div/0! #name? #null! #num! #ref! #value!";
  return !text.empty() && text.size() <= 7 && !is_digit(text[0]) && is_one_of(lower_case(text), spellings);
}

bool is_one_of(std::string_view word, std::string_view words) {
  for (std::string_view next = next_word(words); !next.empty(); next = next_word(words)) {
    if (next == word) return true;
  }
  return false;
}

std::uint64_t parse_count(std::string_view text, std::string_view what) {
  if (const std::optional<std::uint64_t> count = as_count(text)) return *count;
  if (text.empty()) throw Fault("the {} is missing", what);
  if (std::all_of(text.begin(), text.end(), is_digit)) throw Fault("the {} {} is past the limit", what, shown(text));
  throw Fault("the {} must be a whole number from 0 up, not {}", what, shown(text));
}

std::uint32_t parse_index(std::string_view text, std::uint64_t count, std::string_view what) {
  // Nearly every index is a few digits, for which this is faster than std::from_chars.
  std::uint64_t index = 0;
  bool plain = !text.empty() && text.size() <= 18;
  for (const char c : text) {
    plain = plain && is_digit(c);
    index = 10 * index + static_cast<std::uint64_t>(c - '0');
  }
  if (!plain) index = parse_count(text, what);
  if (index < 1 || index > count) throw Fault("{} {} is out of range: the header allows 1 to {}", what, index, count);
  return static_cast<std::uint32_t>(index - 1);
}

bool could_group_thousands(std::string_view text, char mark) {
  return text.size() >= 5 && text.size() <= 7 && text[text.size() - 4] == mark && text[0] != '0' &&
         std::count_if(text.begin(), text.end(), is_digit) + 1 == std::ssize(text);
}

double parse_real(std::string_view text, std::string_view what, bool comma_is_decimal) {
  if (text.empty()) throw Fault("the {} is missing", what);
  if (could_group_thousands(text, comma_is_decimal ? '.' : ',')) {
    throw Fault("the {} {} is ambiguous; write numbers without separators of thousands", what, shown(text));
  }
  std::optional<double> value = whole_value<double>(text);
  if (!value) value = unusual_real(text);
  if (!value) throw Fault("the {} {} is not a number", what, shown(text));
  if (!std::isfinite(*value)) throw Fault("the {} {} is not finite", what, shown(text));
  return *value;
}

double parse_volume(std::string_view text) {
  const double volume = parse_real(text, "volume");
  if (volume <= 0) throw Fault("the volume {} is not positive", shown(text));
  return volume;
}

std::string_view CellSplitter::joined(std::string_view start, std::string_view rest) {
  if (start.empty() || rest.empty()) return start.empty() ? rest : start;
  if (joined_.empty() || joined_.back().data() != start.data()) joined_.emplace_back(start);
  return joined_.back().append(rest);
}

std::size_t end_of_quoted(std::string_view text) {
  std::size_t close = text.find('"', 1);
  while (close != std::string_view::npos && text.substr(close + 1).starts_with('"')) close = text.find('"', close + 2);
  return close == std::string_view::npos ? close : close + 1;
}

std::string_view CellSplitter::take_quoted(std::string_view& line) {
  const std::size_t end = end_of_quoted(line);
  if (end == std::string_view::npos) throw Fault("a quote is not closed");
  std::string_view cell;
  std::string_view inside = line.substr(1, end - 2);
  for (std::size_t quote = 0; (quote = inside.find('"')) != std::string_view::npos; inside.remove_prefix(quote + 2)) {
    cell = joined(cell, inside.substr(0, quote + 1));
  }
  line.remove_prefix(end);
  return joined(cell, inside);
}

const std::vector<std::string_view>& CellSplitter::split(std::string_view line, char delimiter) {
  cells_.clear();
  written_.clear();
  padded_.clear();
  const auto is_padding = [&](char c) { return is_space(c) && (delimiter == white_space || c != delimiter); };
  const auto length_of_cell = [&] {
    if (delimiter == white_space) return static_cast<std::size_t>(std::ranges::find_if(line, is_space) - line.begin());
    return std::min(delimiter == double_colon ? line.find("::") : line.find(delimiter), line.size());
  };
  if (line.starts_with("\xef\xbb\xbf\"")) line.remove_prefix(3);  // where two files were joined
  while (!line.empty()) {
    const char* const before_padding = line.data();
    while (!line.empty() && is_padding(line.front())) line.remove_prefix(1);
    const char* const start = line.data();
    const bool is_quoted = line.starts_with('"');
    const std::string_view quoted = is_quoted ? take_quoted(line) : std::string_view();
    const std::size_t length = length_of_cell();
    written_.push_back(trimmed_cell({start, line.data() + length}));
    cells_.push_back(is_quoted ? joined(quoted, trimmed_cell(line.substr(0, length))) : written_.back());
    const bool is_padded = !is_quoted && delimiter != white_space;
    padded_.push_back(is_padded ? std::string_view(before_padding, line.data() + length) : cells_.back());
    line.remove_prefix(std::min(length + (delimiter == double_colon ? 2 : 1), line.size()));
  }
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  return cells_;
}

bool is_comment(std::string_view line) {
  line = trimmed(line);
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("//");
}

void append_cell(std::string& out, std::string_view text, char delimiter) {
  // Spaces and commas are safe between tabs, unless what comes before them could pass for a numeric id.
  const std::size_t split = text.find_first_of(",;| ");
  const bool misleading = split != std::string_view::npos && (delimiter != '\t' || as_number(text.substr(0, split)));
  if (!misleading && text.find_first_of("\t\"\r\n") == std::string_view::npos && !is_comment(text) &&
      trimmed(text) == text) {
    out += text;
    return;
  }
  out += '"';
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

char* put_number(char* out, std::uint64_t value) {
  static_assert(std::endian::native == std::endian::little);
  if (value >= 100'000'000) return std::to_chars(out, out + most_digits, value).ptr;
  // Halves of four digits, then of two, then of one, side by side in a word. No branch depends on the length.
  std::uint64_t word = value / 10'000 | value % 10'000 << 32;
  const std::uint64_t hundreds = word * 10'486 >> 20 & 0x7f'0000'007f;
  word = hundreds | (word - 100 * hundreds) << 16;
  const std::uint64_t tens = word * 103 >> 10 & 0x000f'000f'000f'000f;
  word = tens | (word - 10 * tens) << 8;
  const int leading_zeros = std::countr_zero(word | std::uint64_t{1} << 56) / 8;
  word = (word | 0x3030'3030'3030'3030) >> 8 * leading_zeros;
  std::memcpy(out, &word, sizeof word);
  return out + 8 - leading_zeros;
}

void append_number(std::string& out, std::uint64_t value) {
  std::array<char, most_digits> digits;
  out.append(digits.data(), static_cast<std::size_t>(put_number(digits.data(), value) - digits.data()));
}

void append_real(std::string& out, double value) { fmt::format_to(std::back_inserter(out), "{}", value); }

}  // namespace mloga::io
