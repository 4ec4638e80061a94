// Streams of bytes: a file, and filters over one.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace mloga::io {

/// Throws Fault if the bytes cannot be had.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// Fills the buffer, or as much of it as there are bytes left. Returns how many.
  std::size_t read(std::span<char> buffer);
  /// The next bytes, fewer only at the end, which a later read() returns again.
  std::string_view peek(std::size_t count);
  std::string read_all();
  /// As lseek(). Returns -1, and does nothing, unless the source is a regular file.
  std::int64_t seek(std::int64_t offset, int whence);
  /// As read(), but from any offset and on any thread. Finds no bytes unless the source is a regular file.
  virtual std::size_t read_at(std::int64_t /*offset*/, std::span<char> /*buffer*/) const { return 0; }

  /// A chance to use all threads, between two reads.
  virtual void read_ahead() {}

 private:
  /// Returns 0 only at the end.
  virtual std::size_t read_some(std::span<char> buffer) = 0;
  virtual std::int64_t move(std::int64_t /*offset*/, int /*whence*/) { return -1; }
  std::size_t read_fresh(std::span<char> buffer);

  std::string peeked_;
  bool at_end_ = false;
};

/// "-" is standard input. Throws Error if the file cannot be opened.
std::unique_ptr<Source> open_file(const std::string& path);

/// Whether there are control characters that no text has. Hive parts its cells with Ctrl-A.
bool is_binary(std::string_view bytes);

/// After a read or write has failed: whether to try it again. Waits until a non-blocking descriptor has the poll()
/// `events`.
bool should_retry(int descriptor, short events);

/// The bytes must outlive the source.
std::unique_ptr<Source> open_bytes(std::string_view bytes);

/// Turns one stream of bytes into another, a step at a time.
class Filter : public Source {
 public:
  explicit Filter(std::unique_ptr<Source> input) : input_(std::move(input)) {}

 private:
  /// Takes from the front of `in` and fills the front of `out`, moving both on. It may leave a few bytes of `in` for
  /// when more have come. `in` may be empty.
  virtual void step(std::span<char>& in, std::span<char>& out) = 0;
  /// Called when no step can make progress. Throws if the stream may not end here.
  virtual void finish(std::size_t bytes_left) = 0;
  std::size_t read_some(std::span<char> buffer) override;

  std::unique_ptr<Source> input_;
  std::string buffer_ = std::string(std::size_t{1} << 16, '\0');
  std::span<char> pending_;
};

/// Whether something other than a folder has this name.
bool is_file(const std::string& path);

}  // namespace mloga::io
