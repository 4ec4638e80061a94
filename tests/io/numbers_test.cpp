// The quick ways to read and write whole numbers.
#include <fmt/core.h>

#include <random>

#include "io/names/number_pairs.hpp"
#include "io/text/cells.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

Node up_to_eight_digits(std::mt19937& random) {
  auto value = static_cast<Node>(random() % 100'000'000);
  for (auto dropped = random() % 9; dropped > 0; --dropped) value /= 10;
  return value;
}

/// Puts `odd_line` after so many plain ones, which must be all that is taken.
void expect_stop_at(const std::string& odd_line, std::size_t plain_lines, char delimiter, Node highest = no_node) {
  std::mt19937 random(1);
  std::string text;
  std::vector<std::pair<Node, Node>> expected;
  while (expected.size() < plain_lines) {
    const Node source = std::min(up_to_eight_digits(random), highest);
    const Node target = std::min(up_to_eight_digits(random), highest);
    const char between = delimiter == io::white_space && random() % 2 == 0 ? '\t' : delimiter;
    text += fmt::format("{}{}{}{}", source, between, target, random() % 3 == 0 ? "\r\n" : "\n");
    expected.emplace_back(source, target);
  }
  const std::size_t plain_bytes = text.size();
  text += odd_line + "\n";
  for (int line = 0; line < 20; ++line) text += fmt::format("1{}2\n", delimiter);

  io::Lines lines(text);
  Array<Edge> edges;
  EXPECT_EQ(io::take_number_pairs(lines, delimiter, highest, edges), plain_lines) << odd_line;
  EXPECT_EQ(lines.count(), plain_lines);
  EXPECT_EQ(lines.bytes_left(), text.size() - plain_bytes);
  std::vector<std::pair<Node, Node>> found;
  for (const Edge edge : edges) found.emplace_back(edge.source, edge.target);
  EXPECT_EQ(found, expected);
}

MLOGA_ON_EVERY_INSTRUCTION_SET(NumberPairs);

TEST_P(NumberPairs, AreTakenUpToAnyOtherLine) {
  const std::string digits(40, '1');
  for (const std::size_t plain_lines : {0U, 1U, 256U, 700U}) {
    for (const std::string line : {"", "1", "1 ", " 1", " 1 2", "1  2", "1 2 ", "1 2 3", "1,2", "01 2", "1 00", "-1 2",
                                   "1 2.5", "1 2\r3", "1 /", "1 2:", "1 2\xb1", "123456789 1", "1 123456789"}) {
      expect_stop_at(line, plain_lines, io::white_space);
    }
    expect_stop_at(digits, plain_lines, io::white_space);
    expect_stop_at("1 " + digits, plain_lines, io::white_space);
    expect_stop_at("1\t2", plain_lines, ',');
    expect_stop_at("5001,2", plain_lines, ',', 5000);
    expect_stop_at("2,5001", plain_lines, ',', 5000);
  }
}

TEST(Numbers, AreWrittenAsTheStandardLibraryWritesThem) {
  std::mt19937 random(1);
  std::vector<std::uint64_t> values{UINT64_MAX};
  for (std::uint64_t power = 1; power < UINT64_MAX / 10; power *= 10) values.insert(values.end(), {power - 1, power});
  for (std::uint64_t half = 0; half < 10'000; ++half)
    values.insert(values.end(), {half * 10'001, up_to_eight_digits(random)});
  for (const std::uint64_t value : values) {
    std::string text;
    io::append_number(text, value);
    ASSERT_EQ(text, std::to_string(value));
  }
}

}  // namespace
}  // namespace mloga::test
