#include "io/files/parts.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <regex>

#include "io/bytes/compression.hpp"
#include "io/bytes/fault.hpp"
#include "io/files/read_graph.hpp"
#include "io/text/encoding.hpp"

namespace mloga::io {
namespace {

namespace fs = std::filesystem;

/// Each part's name, by the number of lines before it.
using Starts = std::map<std::uint64_t, std::string>;

class JoinedParts : public Source {
 public:
  JoinedParts(const std::function<PartFile()>& next, bool is_text, Starts& starts)
      : next_(next), is_text_(is_text), starts_(starts) {}

 private:
  std::size_t read_some(std::span<char> buffer) override {
    try {
      return read_from_parts(buffer);
    } catch (const Fault& fault) {
      throw Error(located(name_, 0, fault.what()));
    }
  }

  std::size_t read_from_parts(std::span<char> buffer) {
    for (;;) {
      std::size_t count = part_ ? part_->read(buffer) : 0;
      if (count == 0 && is_text_ && last_ != '\n') buffer[count++] = '\n';
      if (count > 0) {
        last_ = buffer[count - 1];
        lines_ += static_cast<std::uint64_t>(std::ranges::count(buffer.first(count), '\n'));
        return count;
      }
      part_.reset();
      PartFile file = next_();
      if (!file.bytes) return 0;
      starts_[lines_] = name_ = file.name;
      part_ = decompressed(std::move(file.bytes));
      if (is_text_) part_ = as_utf8(std::move(part_));
    }
  }

  const std::function<PartFile()>& next_;
  bool is_text_;
  Starts& starts_;
  std::string name_;
  std::unique_ptr<Source> part_;
  std::uint64_t lines_ = 0;
  char last_ = '\n';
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

NamedGraph read_parts(const std::string& name, const std::function<PartFile()>& next, const ReadOptions& options) {
  Starts starts;
  ReadOptions relocating = options;
  relocating.notify = [&](const std::string& remark) {
    if (options.notify) options.notify(in_part(remark, name, starts));
  };
  const bool is_text = options.format != GraphFormat::pairs32 && options.format != GraphFormat::pairs64;
  try {
    return read_plain_stream(name, std::make_unique<JoinedParts>(next, is_text, starts), relocating);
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
  const auto next = [&] { return file == files.end() ? PartFile() : PartFile{*file, open_file(*file++)}; };
  return read_parts(path, next, options);
}

}  // namespace mloga::io
