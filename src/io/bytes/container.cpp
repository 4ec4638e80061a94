#include "io/bytes/container.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <clocale>

#include "io/bytes/fault.hpp"

namespace mloga::io {
namespace {

/// libarchive converts names to the thread's character set, and drops those that do not fit it.
class Utf8Scope {
 public:
  Utf8Scope() = default;
  Utf8Scope(const Utf8Scope&) = delete;
  Utf8Scope& operator=(const Utf8Scope&) = delete;
  ~Utf8Scope() {
    uselocale(outer_);
    if (utf8_ != nullptr) freelocale(utf8_);
  }

 private:
  locale_t utf8_ = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  locale_t outer_ = uselocale(utf8_);
};

}  // namespace

class Container::Member : public Source {
 public:
  explicit Member(Container& container) : container_(container) {}

 private:
  std::size_t read_some(std::span<char> buffer) override {
    const la_ssize_t count = archive_read_data(container_.archive_.get(), buffer.data(), buffer.size());
    if (count < 0) container_.fail();
    return static_cast<std::size_t>(count);
  }

  Container& container_;
};

bool is_container(std::string_view head) {
  // The oldest tar files lack the word, but all have an octal mode that ends in a zero byte.
  const bool is_tar = head.size() >= 512 && head[107] == 0 &&
                      (head.substr(257, 5) == "ustar" || (head[99] == 0 && head.substr(100, 3) == "000"));
  return is_tar || head.starts_with("PK\x03\x04");
}

Container::Container(std::unique_ptr<Source> input)
    : input_(std::move(input)), archive_(archive_read_new(), archive_read_free) {
  if (!archive_) throw std::bad_alloc();
  archive_read_support_format_tar(archive_.get());
  archive_read_support_format_zip(archive_.get());
  // Some writers, Java among them, give a large member's size only in the directory at the end.
  if (input_->seek(0, SEEK_CUR) >= 0) {
    archive_read_set_seek_callback(
        archive_.get(), [](::archive*, void* self, la_int64_t offset, int whence) -> la_int64_t {
          const std::int64_t position = static_cast<Container*>(self)->input_->seek(offset, whence);
          return position < 0 ? ARCHIVE_FATAL : position;
        });
  }
  const auto read = [](::archive*, void* self, const void** bytes) -> la_ssize_t {
    auto& container = *static_cast<Container*>(self);
    try {
      *bytes = container.buffer_.data();
      return static_cast<la_ssize_t>(container.input_->read(container.buffer_));
    } catch (...) {
      container.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  };
  if (archive_read_open(archive_.get(), this, nullptr, read, nullptr) != ARCHIVE_OK) fail();
}

void Container::fail() {
  if (failure_) std::rethrow_exception(failure_);
  const char* cause = archive_error_string(archive_.get());
  throw Fault("the tar or zip file cannot be read: {}", cause != nullptr ? cause : "it is damaged");
}

std::optional<Container::Entry> Container::next() {
  const Utf8Scope utf8;
  for (archive_entry* entry = nullptr;;) {
    const int status = archive_read_next_header(archive_.get(), &entry);
    if (status == ARCHIVE_EOF) break;
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN) fail();
    const char* target = archive_entry_hardlink(entry);
    if (target == nullptr && archive_entry_filetype(entry) != AE_IFREG) continue;
    const char* name = archive_entry_pathname(entry);
    return Entry{name != nullptr ? name : "?", target != nullptr ? target : ""};
  }
  // A compressed tar file has its checksum after the last member.
  while (input_->read(buffer_) > 0) {
  }
  return std::nullopt;
}

std::unique_ptr<Source> Container::open() { return std::make_unique<Member>(*this); }

}  // namespace mloga::io
