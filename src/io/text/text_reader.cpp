#include "io/text/text_reader.hpp"

#include <algorithm>

#include "io/bytes/compression.hpp"
#include "io/text/cells.hpp"
#include "io/text/encoding.hpp"

namespace mloga::io {
namespace {

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION  // so that short inputs cross the ends of blocks
constexpr std::size_t block_bytes = 128;
#else
/// Not whole pages: AMD's processors copy slowly to a place that is just past the source's within its page.
constexpr std::size_t block_bytes = (std::size_t{1} << 18) + 1216;
#endif

/// A CR without an LF after it ends a line too. The last byte is left for when the next is known.
void mend_line_ends(std::span<char> text) {
  if (text.empty() || std::memchr(text.data(), '\r', text.size()) == nullptr) return;
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    const bool lone = static_cast<int>(text[i] == '\r') > static_cast<int>(text[i + 1] == '\n');
    text[i] = lone ? '\n' : text[i];
  }
}

/// The length of the whole lines in `text`, less the last few if they seem to leave a quoted cell open.
std::size_t length_of_whole_rows(std::string_view text) {
  const auto has_odd_quotes = [](std::string_view part) {
    std::uint8_t count = 0;
    for (const char c : part.substr(std::min(part.find('"'), part.size()))) count += c == '"' ? 1 : 0;
    return count % 2 == 1;
  };
  const std::string_view lines = text.substr(0, text.rfind('\n') + 1);
  if (!has_odd_quotes(lines)) return lines.size();
  for (std::size_t end = lines.size(); end > std::max<std::size_t>(lines.size() / 2, 1);) {
    const std::size_t start = lines.rfind('\n', end - 2) + 1;
    if (start > 0 && has_odd_quotes(lines.substr(start, end - start))) return start;
    end = start;
  }
  return lines.size();
}

/// Throws a Fault, with `lines` on the line, if the text holds a zero byte.
void check_for_zeros(std::string_view text, Lines& lines) {
  if (text.find('\0') == std::string_view::npos) return;
  while (lines.next().find('\0') == std::string_view::npos) {
  }
  throw Fault("this line holds binary data, not text");
}

}  // namespace

std::string_view next_row(Lines& lines, std::string_view delimiters) {
  const std::string_view text(lines.cursor(), lines.bytes_left());
  std::string_view row = lines.next();
  const auto parts_cells = [&](char c) {
    return c == '\r' || c == '\n' || delimiters.find(c) != std::string_view::npos;
  };
  for (std::size_t open = row.find('"'); open != std::string_view::npos && !is_comment(row);) {
    std::size_t end = open + 1;
    if (open == 0 || parts_cells(text[open - 1])) {
      const std::size_t length = end_of_quoted(text.substr(open));
      if (length == std::string_view::npos || !parts_cells(text[open + length])) break;
      end = open + length;
    }
    while (row.size() < end) {
      const std::string_view line = lines.next();
      row = {row.data(), line.data() + line.size()};
    }
    open = row.find('"', end);
  }
  return row;
}

TextReader::TextReader(std::string name, std::unique_ptr<Source> source) : name_(std::move(name)) {
  try {
    source_ = as_utf8(decompressed(std::move(source)));
    if (is_binary(source_->peek(4096)))
      throw Fault("this is binary data, not text; for raw pairs of ids, pass --format pairs32 or --format pairs64");
  } catch (const Fault& fault) {
    throw error_at(1, fault.what());
  }
}

std::size_t TextReader::batch_size() { return std::min<std::size_t>(8 * static_cast<std::size_t>(concurrency()), 256); }

TextReader::Block TextReader::read_block() {
  Block block(carry_.begin(), carry_.end());
  carry_.clear();
  while (!ended_) {
    const std::size_t had = block.size();
    block.resize(had + block_bytes);
    const std::size_t count = source_->read(std::span(block).subspan(had));
    block.resize(had + count);
    ended_ = count < block_bytes;
    if (ended_ && !block.empty() && block.back() != '\n') {
      ended_within_line_ = block.back() != '\r';
      block.push_back('\n');
    }
    const std::size_t fresh = had > 0 ? had - 1 : 0;
    mend_line_ends(std::span(block).subspan(fresh));
    const std::string_view text(block.data(), block.size());
    const std::size_t first_end = std::min(text.find('\n', fresh), text.size());
    if (first_end > max_line_bytes) throw Fault("the line is longer than the limit of {} MiB", max_line_bytes >> 20);
    if (first_end == text.size()) continue;
    if (!ended_) carry_ = text.substr(length_of_whole_rows(text));
    block.resize(block.size() - carry_.size());
    break;
  }
  return block;
}

std::vector<std::int64_t> TextReader::cuts_ahead() {
  const std::int64_t here = ended_ ? -1 : source_->seek(0, SEEK_CUR);
  if (here < 0) return {};
  std::vector<std::int64_t> cuts(batch_size() + 1, here - std::ssize(carry_));
  for_each_item(Chunks(batch_size(), 8), [&](std::size_t i) {
    std::array<char, std::min<std::size_t>(block_bytes, 1024)> probe{};
    const std::int64_t offset = cuts[0] + static_cast<std::int64_t>((i + 1) * block_bytes);
    const std::size_t end = std::string_view(probe.data(), source_->read_at(offset, probe)).find('\n');
    cuts[i + 1] = end == std::string_view::npos ? -1 : offset + static_cast<std::int64_t>(end) + 1;
  });
  cuts.erase(std::ranges::find(cuts, -1), cuts.end());
  if (cuts.size() == 1) cuts.clear();
  return cuts;
}

TextReader::Block TextReader::read_block_at(std::int64_t start, std::int64_t end) const {
  Block block(static_cast<std::size_t>(end - start));
  if (source_->read_at(start, block) < block.size()) return {};
  mend_line_ends(block);
  return length_of_whole_rows({block.data(), block.size()}) == block.size() ? std::move(block) : Block();
}

std::string_view TextReader::head() {
  if (taken_ == block_.size()) {
    try {
      block_ = read_block();
      taken_ = 0;
    } catch (const Fault& fault) {
      throw error_at(line_ + 1, fault.what());
    }
  }
  return {block_.data() + taken_, block_.size() - taken_};
}

std::optional<std::string_view> TextReader::next_line() {
  Lines lines(head());
  if (lines.done()) return std::nullopt;
  const std::string_view text = lines.next();
  taken_ = static_cast<std::size_t>(lines.cursor() - block_.data());
  ++line_;
  return text;
}

void TextReader::parse_blocks(FunctionRef<void(std::size_t, Lines&)> parse, FunctionRef<void(std::size_t)> collect) {
  struct Outcome {
    std::uint64_t lines = 0;
    std::optional<std::string> fault;
  };
  const std::string_view rest = head();
  std::vector<Block> batch{Block(rest.begin(), rest.end())};
  block_ = Block();
  taken_ = 0;
  // A fault in the stream is held back until the lines before it are counted.
  std::optional<std::string> stream_fault;
  bool fell_short = false;
  while (!batch.empty() || fell_short) {
    source_->read_ahead();
    const std::vector<std::int64_t> cuts = fell_short || stream_fault ? std::vector<std::int64_t>() : cuts_ahead();
    std::vector<Block> next_batch(cuts.empty() ? 0 : cuts.size() - 1);
    const std::size_t readers = std::max<std::size_t>(next_batch.size(), 1);
    const auto read = [&](std::size_t task) {
      if (!cuts.empty()) return void(next_batch[task] = read_block_at(cuts[task], cuts[task + 1]));
      try {
        while (!ended_ && !stream_fault && next_batch.size() < batch_size()) next_batch.push_back(read_block());
      } catch (const Fault& fault) {
        stream_fault = fault.what();
      }
    };
    std::vector<Outcome> outcomes(batch.size());
    run_tasks(readers + batch.size(), [&](std::size_t task) {
      if (task < readers) return read(task);
      const std::size_t slot = task - readers;
      const std::string_view text(batch[slot].data(), batch[slot].size());
      Lines lines(text);
      try {
        check_for_zeros(text, lines);
        parse(slot, lines);
      } catch (const Fault& fault) {
        outcomes[slot].fault = fault.what();
      }
      outcomes[slot].lines = lines.count();
    });
    for (std::size_t slot = 0; slot < batch.size(); ++slot) {
      if (outcomes[slot].fault) throw error_at(line_ + outcomes[slot].lines, *outcomes[slot].fault);
      collect(slot);
      line_ += outcomes[slot].lines;
    }
    fell_short = false;
    if (!cuts.empty()) {
      next_batch.erase(std::ranges::find_if(next_batch, &Block::empty), next_batch.end());
      fell_short = next_batch.size() < readers;
      source_->seek(cuts[next_batch.size()], SEEK_SET);
      carry_.clear();
    }
    batch = std::move(next_batch);
  }
  if (stream_fault) throw error_at(line_ + 1, *stream_fault);
}

}  // namespace mloga::io
