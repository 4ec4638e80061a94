#include "io/bytes/source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <system_error>

#include "io/bytes/fault.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga::io {
namespace {

class FileSource : public Source {
 public:
  explicit FileSource(const std::string& path)
      : descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) throw system_error(path, "open");
    struct stat status {};
    meter_ = Meter("reading", fstat(descriptor_, &status) == 0 ? static_cast<std::uint64_t>(status.st_size) : 0);
    can_seek_ = S_ISREG(status.st_mode) && lseek(descriptor_, 0, SEEK_CUR) == 0;
  }
  ~FileSource() override { close(descriptor_); }

  /// A failure counts as the end. It comes up again when read() gets there.
  std::size_t read_at(std::int64_t offset, std::span<char> buffer) const override {
    return static_cast<std::size_t>(std::max<ssize_t>(pread(descriptor_, buffer.data(), buffer.size(), offset), 0));
  }

 private:
  std::size_t read_some(std::span<char> buffer) override {
    for (;;) {
      const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
      if (count > 0) meter_.add(static_cast<std::uint64_t>(count));
      if (count >= 0) return static_cast<std::size_t>(count);
      if (!should_retry(descriptor_, POLLIN)) throw Fault("cannot read: {}", std::generic_category().message(errno));
    }
  }

  std::int64_t move(std::int64_t offset, int whence) override {
    if (!can_seek_) return -1;
    const std::int64_t position = lseek(descriptor_, offset, whence);
    if (position >= 0) meter_.set(static_cast<std::uint64_t>(position));
    return position;
  }

  int descriptor_;
  bool can_seek_ = false;
  Meter meter_;
};

class MemorySource : public Source {
 public:
  explicit MemorySource(std::string_view bytes) : bytes_(bytes) {}

 private:
  std::size_t read_some(std::span<char> buffer) override {
    const std::size_t count = bytes_.copy(buffer.data(), buffer.size());
    bytes_.remove_prefix(count);
    return count;
  }

  std::string_view bytes_;
};

}  // namespace

std::size_t Source::read_fresh(std::span<char> buffer) {
  std::size_t total = 0;
  while (total < buffer.size() && !at_end_) {
    const std::size_t count = read_some(buffer.subspan(total));
    at_end_ = count == 0;
    total += count;
  }
  return total;
}

std::size_t Source::read(std::span<char> buffer) {
  const std::size_t replayed = peeked_.copy(buffer.data(), buffer.size());
  peeked_.erase(0, replayed);
  return replayed + read_fresh(buffer.subspan(replayed));
}

std::string_view Source::peek(std::size_t count) {
  if (const std::size_t had = peeked_.size(); had < count) {
    peeked_.resize(count);
    peeked_.resize(had + read_fresh(std::span(peeked_).subspan(had)));
  }
  return std::string_view(peeked_).substr(0, count);
}

std::string Source::read_all() {
  const std::int64_t here = seek(0, SEEK_CUR);
  const std::int64_t end = here < 0 ? -1 : seek(0, SEEK_END);
  if (end >= 0) seek(here, SEEK_SET);
  std::string bytes;
  for (std::size_t size = 0, expected = static_cast<std::size_t>(std::max<std::int64_t>(end - here, 0));;) {
    bytes.resize(std::max(expected, 2 * size) + 4096);
    size += read(std::span(bytes).subspan(size));
    if (size < bytes.size()) return std::move(bytes.erase(size));
  }
}

std::int64_t Source::seek(std::int64_t offset, int whence) {
  const std::int64_t position = move(offset - (whence == SEEK_CUR ? std::ssize(peeked_) : 0), whence);
  if (position < 0) return -1;
  peeked_.clear();
  at_end_ = false;
  return position;
}

bool is_binary(std::string_view bytes) {
  return std::ranges::any_of(
      bytes, [](unsigned char c) { return (c < '\t' && c != 1) || (c > '\r' && c < ' ' && c != 0x1a); });
}

bool should_retry(int descriptor, short events) {
  pollfd wanted{descriptor, events, 0};
  return errno == EINTR || (errno == EAGAIN && (poll(&wanted, 1, -1) >= 0 || errno == EINTR));
}

std::unique_ptr<Source> open_file(const std::string& path) { return std::make_unique<FileSource>(path); }

std::unique_ptr<Source> open_bytes(std::string_view bytes) { return std::make_unique<MemorySource>(bytes); }

std::size_t Filter::read_some(std::span<char> buffer) {
  for (std::span<char> out = buffer;;) {
    const std::size_t before = pending_.size();
    step(pending_, out);
    if (out.size() < buffer.size()) return buffer.size() - out.size();
    if (pending_.size() < before) continue;
    if (before > 0) std::memmove(buffer_.data(), pending_.data(), before);
    const std::size_t added = input_->read(std::span(buffer_).subspan(before));
    pending_ = {buffer_.data(), before + added};
    if (added > 0) continue;
    finish(before);
    return 0;
  }
}

bool is_file(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored) && !std::filesystem::is_directory(path, ignored);
}

}  // namespace mloga::io
