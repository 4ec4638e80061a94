#include "io/files/parts.hpp"

#include <algorithm>
#include <charconv>
#include <deque>
#include <map>
#include <regex>

#include "io/bytes/compression.hpp"
#include "io/bytes/fault.hpp"
#include "io/files/read_graph.hpp"
#include "io/table/header_row.hpp"
#include "io/text/encoding.hpp"

namespace mloga::io {
namespace {

namespace fs = std::filesystem;

/// Each part's name, by the number of lines before it.
using Starts = std::map<std::uint64_t, std::string>;

/// A part's bytes. Its rows gain a cell for each of its folders that is named as in "day=7".
class OpenPart {
 public:
  OpenPart(PartFile file, const ReadOptions& options) : name(std::move(file.name)), is_text_(!is_raw(options.format)) {
    reading([&] { bytes_ = decompressed(std::move(file.bytes)); });
    for (const fs::path& folder : file.path.parent_path()) {
      const std::size_t sign = folder.string().find('=');
      if (sign == std::string::npos) continue;
      keys.push_back(folder.string().substr(0, sign));
      values_.push_back(folder.string().substr(sign + 1));
    }
    if (!keys.empty() && options.format.value_or(GraphFormat::edge_list) != GraphFormat::edge_list) {
      throw Error(located(name, 0, "its folder's name holds a column, which only an edge list can take"));
    }
    if (is_text_) reading([&] { look_at_top(options); });
  }

  /// Reads on until it holds this many bytes, or all.
  void read_ahead(std::size_t bytes) {
    for (; bytes_ && chunks_.size() * chunk_bytes < bytes; chunks_.push_back(with_values(next_chunk()))) {
    }
  }

  /// 0 at the end.
  std::size_t read(std::span<char> buffer) {
    read_ahead(1);
    if (chunks_.empty()) return 0;
    const std::size_t count = std::min(buffer.size(), chunks_.front().size() - taken_);
    std::copy_n(chunks_.front().data() + taken_, count, buffer.data());
    taken_ += count;
    if (taken_ < chunks_.front().size()) return count;
    chunks_.pop_front();
    taken_ = 0;
    return count > 0 ? count : read(buffer);
  }

  std::string name;
  Cells keys;
  Cells first_row;
  bool has_header = false;

 private:
  static constexpr std::size_t chunk_bytes = std::size_t{1} << 18;

  void reading(FunctionRef<void()> work) const {
    try {
      work();
    } catch (const Fault& fault) {
      throw Error(located(name, 0, fault.what()));
    }
  }

  void look_at_top(const ReadOptions& options) {
    bytes_ = as_utf8(std::move(bytes_));
    TextReader text(name, open_bytes(bytes_->peek(8192)));
    const Sample sample = take_sample(text);
    if (sample.rows.empty()) return;
    const Top top = find_top(text, sample, options);
    has_header = top.header != nullptr;
    const Row& first = has_header ? *top.header : sample.rows[0];
    first_row = first.cells;
    header_line_ = has_header ? first.line : 0;
    delimiter_ = sample.dialect.delimiter;
    if (delimiter_ == white_space && first_row.size() == 1) delimiter_ = '\t';
  }

  Array<char> next_chunk() {
    Array<char> chunk(chunk_bytes);
    reading([&] { chunk.resize(bytes_->read(chunk)); });
    if (!chunk.empty()) ends_line_ = chunk.back() == '\n';
    if (chunk.size() == chunk_bytes) return chunk;
    bytes_.reset();
    if (is_text_ && !ends_line_) chunk.push_back('\n');
    return chunk;
  }

  Array<char> with_values(Array<char> chunk) {
    if (keys.empty()) return chunk;
    std::string text;
    for (const char c : chunk) {
      in_quotes_ = in_quotes_ != (c == '"');
      const bool ends_row = (c == '\n' || c == '\r') && !in_quotes_;
      if (ends_row && in_row_) {
        for (const std::string& cell : line_ == header_line_ ? keys : values_) {
          append_cell(text.append(delimiter_ == double_colon ? 2 : 1, delimiter_), cell, delimiter_);
        }
      }
      in_row_ = !ends_row;
      line_ += c == '\n' && ends_row ? 1 : 0;
      text += c;
    }
    return {text.begin(), text.end()};
  }

  bool is_text_;
  std::unique_ptr<Source> bytes_;  ///< null once all are read
  std::deque<Array<char>> chunks_;
  std::size_t taken_ = 0;  ///< of the first chunk
  Cells values_;
  char delimiter_ = '\t';
  std::uint64_t header_line_ = 0;
  std::uint64_t line_ = 1;
  bool ends_line_ = true;
  bool in_quotes_ = false;
  bool in_row_ = false;
};

class JoinedParts : public Source {
 public:
  JoinedParts(const std::function<PartFile()>& next, bool may_read_ahead, const ReadOptions& options, Starts& starts)
      : next_(next), may_read_ahead_(may_read_ahead), options_(options), starts_(starts) {}

  /// Each thread inflates a part of its own.
  void read_ahead() override {
    if (!may_read_ahead_ || open_.size() > 1) return;
    while (std::ssize(open_) <= concurrency() && open_next()) {
    }
    const std::size_t share = std::min(memory_ceiling() / 16 / (open_.size() + 1), std::uint64_t{1} << 28);
    run_tasks(open_.size(), [&](std::size_t i) { open_[i].read_ahead(share); });
  }

 private:
  bool open_next() {
    PartFile file = next_();
    if (!file.bytes) return false;
    const OpenPart& part = open_.emplace_back(std::move(file), options_);
    if (part.first_row.empty()) return true;
    if (!first_) first_ = {part.name, part.keys, part.has_header ? part.first_row : Cells()};
    if (options_.header_row == true && part.keys.empty()) options_.header_row.reset();  // a later part may have none
    // Only the first piece of a file that was split has its header.
    const bool is_data = !part.has_header &&
                         (first_->header.empty() ||
                          std::ranges::any_of(part.first_row, [](auto& cell) { return as_number(cell).has_value(); }));
    if (part.keys == first_->keys && (is_data || part.first_row == first_->header)) return true;
    throw Error(located(part.name, 1,
                        fmt::format("this part's columns are not those of {}; give all parts the same", first_->name)));
  }

  std::size_t read_some(std::span<char> buffer) override {
    for (; !open_.empty() || open_next(); open_.pop_front(), is_started_ = false) {
      if (!std::exchange(is_started_, true)) starts_[lines_] = open_.front().name;
      const std::size_t count = open_.front().read(buffer);
      std::uint32_t ends = 0;  // a narrow count is vectorised
      for (const char c : buffer.first(count)) ends += c == '\n' ? 1 : 0;
      lines_ += ends;
      if (count > 0) return count;
    }
    return 0;
  }

  struct First {
    std::string name;
    Cells keys;
    Cells header;
  };

  const std::function<PartFile()>& next_;
  bool may_read_ahead_;
  ReadOptions options_;
  Starts& starts_;
  std::deque<OpenPart> open_;
  std::optional<First> first_;  ///< that has rows
  bool is_started_ = false;
  std::uint64_t lines_ = 0;
};

/// A message about a line of the joined text, as one about a line of its part.
std::string in_part(const std::string& message, const std::string& name, const Starts& starts) {
  std::uint64_t line = 0;
  if (!message.starts_with(name + ":") || starts.empty()) return message;
  const char* const rest = std::from_chars(&message[name.size() + 1], message.data() + message.size(), line).ptr;
  if (line == 0) return message;
  const auto& [before, part] = *std::prev(starts.lower_bound(line));
  return fmt::format("{}:{}{}", part, line - before, rest);
}

}  // namespace

std::optional<std::string> table_of_part(const fs::path& file) {
  static const std::regex part(R"((([^._].*[-_.])?part[-_.]?([mr]-)?\d+|\d{6}_\d+|[^._].*\d+-of-\d+)([-_.].*)?)");
  if (!std::regex_match(file.filename().string(), part) || file.extension() == ".crc") return std::nullopt;
  fs::path folder = file.parent_path();
  while (folder.filename().string().find('=') != std::string::npos) folder = folder.parent_path();
  const std::string name = file.filename();
  return folder / name.substr(0, name.find_first_of("0123456789"));
}

NamedGraph read_parts(const std::string& name, const std::function<PartFile()>& next, bool may_read_ahead,
                      const ReadOptions& options) {
  Starts starts;
  ReadOptions relocating = options;
  relocating.notify = [&](const std::string& remark) {
    if (options.notify) options.notify(in_part(remark, name, starts));
  };

  try {
    return read_plain_stream(name, std::make_unique<JoinedParts>(next, may_read_ahead, options, starts), relocating);
  } catch (const SystemError&) {
    throw;
  } catch (const Error& error) {
    throw Error(in_part(error.what(), name, starts));
  }
}

NamedGraph read_folder(const std::string& path, const ReadOptions& options) {
  std::vector<fs::path> files;
  for (fs::recursive_directory_iterator entry(path); entry != fs::end(entry); ++entry) {
    const char first = entry->path().filename().string()[0];
    if (first == '.' || first == '_') {  // checksums, logs and marks of success
      entry.disable_recursion_pending();
    } else if (!entry->is_directory()) {
      files.push_back(entry->path());
    }
  }
  if (files.empty()) throw Error(path + ": this folder is empty");
  std::ranges::sort(files);
  for (const fs::path& file : files) {
    if (table_of_part(file) && table_of_part(file) == table_of_part(files[0])) continue;
    throw Error(
        fmt::format("{}: the files in this folder, such as {}, are not all parts of one table; name one of them, "
                    "or pipe those that belong together through cat",
                    path, shown(file.lexically_relative(path).string())));
  }
  auto file = files.begin();
  const auto next = [&] {
    return file == files.end() ? PartFile() : PartFile{*file, file->lexically_relative(path), open_file(*file++)};
  };
  return read_parts(path, next, true, options);
}

}  // namespace mloga::io
