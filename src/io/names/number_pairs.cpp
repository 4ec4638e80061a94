// One pass finds the cells of a batch of lines, and another turns their digits into numbers, many at a time.
#include "io/names/number_pairs.hpp"

#include "io/names/numbering.hpp"
#include "io/text/cells.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "io/names/number_pairs.cpp"
#include <hwy/foreach_target.h>

#include "runtime/base/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mloga::HWY_NAMESPACE {
namespace {

using io::Lines;

static_assert(std::endian::native == std::endian::little && io::small_numbers >= 100'000'000);

constexpr std::size_t batch = 256;
/// Holds the longest line, of 19 bytes.
constexpr std::size_t window = 32;

/// Bit i is set if text[i] is not a digit.
HWY_INLINE std::uint64_t non_digits(const char* text) {
  const hn::CappedTag<std::uint8_t, window> tag;
  std::uint64_t found = ~std::uint64_t{0} << window;
  for (std::size_t i = 0; i < window; i += hn::Lanes(tag)) {
    const auto values = hn::LoadU(tag, reinterpret_cast<const std::uint8_t*>(text + i)) - hn::Set(tag, '0');
    std::uint64_t bits = 0;
    hn::StoreMaskBits(tag, hn::Min(values, hn::Set(tag, 10)) == hn::Set(tag, 10),
                      reinterpret_cast<std::uint8_t*>(&bits));
    found |= bits << i;
  }
  return found;
}

HWY_INLINE bool is_short_number(const char* text, std::size_t digits) {
  return digits - 1 <= 7 * static_cast<std::size_t>(*text != '0');
}

/// The digits at the end of a word, after zeros.
HWY_INLINE std::uint64_t aligned_digits(const char* text, std::size_t digits) {
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  return word << (64 - 8 * digits);
}

HWY_INLINE Node value_of(std::uint64_t digits) {
  const auto value_of_four = [](std::uint32_t four) {
    four &= 0x0f0f'0f0f;
    four = (four * 10 + (four >> 8)) & 0x00ff'00ff;
    return static_cast<std::uint16_t>(four * 100 + (four >> 16));
  };
  return Node{value_of_four(static_cast<std::uint32_t>(digits))} * 10'000 +
         value_of_four(static_cast<std::uint32_t>(digits >> 32));
}

/// Gives the aligned digits of up to `most` lines, two words each, and returns the number of lines.
std::size_t find_cells(Lines& lines, char delimiter, std::size_t most, std::uint64_t* cells) {
  const char other_delimiter = delimiter == io::white_space ? '\t' : delimiter;
  Lines rest = lines;  // a copy can stay in registers
  std::size_t count = 0;
  for (; count < most && rest.bytes_left() > window; ++count) {
    const char* line = rest.cursor();
    const std::uint64_t ends = non_digits(line);
    const auto middle = static_cast<std::size_t>(std::countr_zero(ends));
    const auto end = static_cast<std::size_t>(std::countr_zero(ends & (ends - 1)));
    if (!is_short_number(line, middle) || !is_short_number(line + middle + 1, end - middle - 1)) break;
    if (line[middle] != delimiter && line[middle] != other_delimiter) break;
    if (line[end] == '\n') {
      rest.skip(end + 1);
    } else if (line[end] == '\r' && line[end + 1] == '\n') {
      rest.skip(end + 2);
    } else {
      break;
    }
    cells[2 * count] = aligned_digits(line, middle);
    cells[2 * count + 1] = aligned_digits(line + middle + 1, end - middle - 1);
  }
  lines = rest;
  return count;
}

}  // namespace

std::size_t take_pairs(Lines& lines, char delimiter, Node highest, Array<Edge>& edges) {
  std::array<std::uint64_t, 2 * batch> cells;
  std::array<Node, 2 * batch> values;
  const std::size_t before = edges.size();
  for (std::size_t count = batch; count == batch;) {
    const Lines start = lines;
    count = find_cells(lines, delimiter, batch, cells.data());
    unsigned too_high = 0;
    for (std::size_t i = 0; i < 2 * count; ++i) {
      values[i] = value_of(cells[i]);
      too_high |= values[i] > highest ? 1U : 0U;
    }
    if (too_high != 0) {
      const auto fit =
          std::find_if(values.begin(), values.end(), [&](Node value) { return value > highest; }) - values.begin();
      lines = start;
      count = find_cells(lines, delimiter, static_cast<std::size_t>(fit) / 2, cells.data());
    }
    edges.resize(edges.size() + count);
    Edge* added = edges.data() + edges.size() - count;
    for (std::size_t i = 0; i < count; ++i) added[i] = {values[2 * i], values[2 * i + 1]};
  }
  return edges.size() - before;
}

}  // namespace mloga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mloga {

HWY_EXPORT(take_pairs);

std::size_t io::take_number_pairs(Lines& lines, char delimiter, Node highest, Array<Edge>& edges) {
  return delimiter == double_colon ? 0 : HWY_DYNAMIC_DISPATCH(take_pairs)(lines, delimiter, highest, edges);
}

}  // namespace mloga
#endif
