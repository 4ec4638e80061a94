// A text file as lines: one at a time for a header, and then in blocks that are parsed in parallel while the next are
// read: by many tasks from a plain file, and by one from a stream. The text is never held whole.
#pragma once

#include <cstring>
#include <optional>
#include <vector>

#include "io/bytes/fault.hpp"
#include "io/bytes/source.hpp"
#include "runtime/tasks/parallel.hpp"

namespace mloga::io {

inline constexpr std::size_t max_line_bytes = std::size_t{64} << 20;

/// Walks text in which every line ends in '\n'.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  std::size_t bytes_left() const { return rest_.size(); }
  bool done() const { return rest_.empty(); }
  /// Without its line end.
  std::string_view next() {
    std::string_view line = rest_.substr(0, rest_.find('\n'));
    skip(line.size() + 1);
    if (line.ends_with('\r')) line.remove_suffix(1);
    return line;
  }
  /// For a parser that finds the line's end itself: the text from the next line on, and stepping over that line.
  const char* cursor() const { return rest_.data(); }
  void skip(std::size_t bytes) {
    rest_.remove_prefix(bytes);
    ++count_;
  }
  /// Lines taken so far.
  std::uint64_t count() const { return count_; }

 private:
  std::string_view rest_;
  std::uint64_t count_ = 0;
};

/// Takes a line, and the further lines of any quoted cell that holds line breaks. Such a cell must have one of
/// `delimiters`, or an end of a line, on both sides; otherwise its quote is taken to be a stray one.
std::string_view next_row(Lines& lines, std::string_view delimiters);

class TextReader {
 public:
  /// Decompresses and decodes `source`. Refuses binary data.
  TextReader(std::string name, std::unique_ptr<Source> source);

  const std::string& name() const { return name_; }
  /// The lines that come next: up to about 256 KiB of them, and at least one unless the text has ended.
  std::string_view head();
  /// Whether head() holds all that is left.
  bool head_is_all() const { return ended_; }

  /// Whether the last line lacked its line end. Known once all has been read.
  bool ended_within_line() const { return ended_within_line_; }

  /// Valid until the next call.
  std::optional<std::string_view> next_line();
  /// The number of the last line taken.
  std::uint64_t line() const { return line_; }
  Error error_at(std::uint64_t line, std::string_view cause) const { return Error{located(name_, line, cause)}; }
  Error error(std::string_view cause) const { return error_at(line_, cause); }

  /// Calls take(line) for the remaining lines in turn. A Fault becomes an Error at that line.
  template <class Take>
  void for_each_line(const Take& take) {
    try {
      while (const std::optional<std::string_view> text = next_line()) take(*text);
    } catch (const Fault& fault) {
      throw error(fault.what());
    }
  }

  /// Runs parse(Lines&) on blocks of the remaining lines in parallel, then collect(result, lines before the block) on
  /// each in file order. The first Fault from `parse` becomes an Error at the line that it had last taken.
  template <class Parse, class Collect>
  void for_each_block(const Parse& parse, const Collect& collect) {
    std::vector<decltype(parse(std::declval<Lines&>()))> results(batch_size());
    parse_blocks([&](std::size_t slot, Lines& lines) { results[slot] = parse(lines); },
                 [&](std::size_t slot) { collect(std::move(results[slot]), line_); });
  }

 private:
  using Block = Array<char>;

  static std::size_t batch_size();
  Block read_block();
  /// Offsets at which a plain file's next blocks start, and at which the last of those ends. None for other sources.
  std::vector<std::int64_t> cuts_ahead();
  /// Empty if the block cannot be read so, or seems to end inside a quoted cell.
  Block read_block_at(std::int64_t start, std::int64_t end) const;
  void parse_blocks(FunctionRef<void(std::size_t, Lines&)> parse, FunctionRef<void(std::size_t)> collect);

  std::string name_;
  std::unique_ptr<Source> source_;
  Block block_;
  std::size_t taken_ = 0;  ///< bytes of block_
  std::string carry_;      ///< the start of a row that the last block cut off
  bool ended_ = false;
  bool ended_within_line_ = false;
  std::uint64_t line_ = 0;
};

}  // namespace mloga::io
