#include "io/bytes/output_file.hpp"

#include <fcntl.h>
#include <linux/limits.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <filesystem>
#include <fstream>

#include "io/bytes/fault.hpp"
#include "io/bytes/source.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga {
namespace {

namespace fs = std::filesystem;

/// The descriptor that a name like /dev/stdout stands for. It must be written through, so that ">>" still appends.
std::optional<int> named_descriptor(const std::string& path) {
  if (path == "-" || path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    if (!path.starts_with(folder)) continue;
    int number = 0;
    const auto [end, error] = std::from_chars(path.data() + folder.size(), path.data() + path.size(), number);
    if (error == std::errc() && *end == 0) return number;
  }
  return std::nullopt;
}

/// Follows links, even to a file that does not exist yet, so that a link is written through and not replaced.
std::string resolved(const std::string& path) {
  std::error_code error;
  fs::path result = fs::absolute(path, error);
  for (int links = 0; links < 40 && fs::is_symlink(result, error); ++links) {
    result = result.parent_path() / fs::read_symlink(result, error);
  }
  const fs::path canonical = fs::weakly_canonical(result, error);
  return error ? result : canonical;
}

/// Only root may give a file away, but its owner may still choose the group.
void take_owner_and_mode(int descriptor, const struct stat& earlier) {
  const bool same_owner = fchown(descriptor, earlier.st_uid, earlier.st_gid) == 0;
  if (!same_owner) std::ignore = fchown(descriptor, static_cast<uid_t>(-1), earlier.st_gid);
  fchmod(descriptor, earlier.st_mode & (same_owner ? 07777 : 0777));
}

/// Under an access control list, the group's bits of a mode are only a mask, so the mode alone would grant more.
void take_access_list(int descriptor, const std::string& earlier) {
  constexpr const char* attribute = "system.posix_acl_access";
  std::string list(XATTR_SIZE_MAX, '\0');
  const ssize_t size = getxattr(earlier.c_str(), attribute, list.data(), list.size());
  if (size <= 0) {
    fremovexattr(descriptor, attribute);  // it may have come from the folder
  } else if (fsetxattr(descriptor, attribute, list.data(), static_cast<std::size_t>(size), 0) != 0) {
    fchmod(descriptor, S_IRUSR | S_IWUSR);
  }
}

/// A rename is on disk only when its folder is. Some file systems cannot sync one, and need not.
void sync_folder_of(const std::string& file) {
  const int folder = open(fs::path(file).parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : path_(path), compression_(io::compression_by_name(path)) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (const std::optional<int> descriptor = named_descriptor(path)) {
    descriptor_ = dup(*descriptor);
  } else if (path.ends_with('/')) {
    errno = EISDIR;
  } else if (path.empty() || (exists && !S_ISREG(status.st_mode))) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (exists ? access(path.c_str(), W_OK) == 0 : errno == ENOENT) {
    target_ = resolved(path);
    open_beside_target();
    if (exists) take_owner_and_mode(descriptor_, status);
    if (exists) take_access_list(descriptor_, target_);
  }
  if (descriptor_ < 0) throw io::system_error(name(), "write");
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

std::string OutputFile::temporary_name(unsigned attempt) const {
  return fs::path(target_).parent_path() / fmt::format(".mloga-{}-{}.part", getpid(), attempt);
}

/// A file without a name leaves nothing behind, even after a kill. Some file systems cannot make one.
void OutputFile::open_beside_target() {
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = open(fs::path(target_).parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  }
  for (unsigned attempt = 0; descriptor_ < 0; ++attempt) {
    const std::string name = temporary_name(attempt);
    descriptor_ = open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor_ >= 0) temporary_ = name;
    if (descriptor_ < 0 && errno != EEXIST) throw io::system_error(path_, "write");
  }
}

void OutputFile::write_encoded(std::string_view bytes) {
  constexpr std::uint64_t flush_bytes = 8 << 20;
  const bool flushes = !target_.empty() && size_ % flush_bytes + bytes.size() >= flush_bytes;
  size_ += bytes.size();
  // What has reached the disk makes way in the page cache. Pages in use are far quicker to fill than fresh ones.
  if (flushes) posix_fadvise(descriptor_, 0, 0, POSIX_FADV_DONTNEED);
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && !io::should_retry(descriptor_, POLLOUT)) throw io::system_error(name(), "write");
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  // The disk can start now on what finish() will wait for. That also reports any failure.
  if (flushes) sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
}

void OutputFile::write(std::string_view bytes) {
  if (compression_ == io::Compression::none) return write_encoded(bytes);
  constexpr std::size_t piece = std::size_t{16} << 20;
  for (std::size_t start = 0; start < bytes.size(); start += piece) {
    write_encoded(encoded(std::string(bytes.substr(start, piece))));
  }
}

void OutputFile::write_chunks(std::size_t items, FunctionRef<void(Range, std::string&)> format,
                              std::size_t items_per_chunk) {
  const std::size_t batch = 4 * static_cast<std::size_t>(concurrency()) * items_per_chunk;
  const Meter meter("writing", items);
  std::vector<std::string> ready;
  std::vector<std::string> next;
  // The first task writes the batch before, while the others format this one.
  for (std::size_t first = 0; first < items || !ready.empty(); first += batch, ready.swap(next)) {
    const std::size_t last = std::clamp(items, first, first + batch);
    next.resize((last - first + items_per_chunk - 1) / items_per_chunk);
    run_tasks(next.size() + 1, [&](std::size_t task) {
      if (task == 0) {
        for (const std::string& bytes : ready) write_encoded(bytes);
        return;
      }
      std::string& text = next[task - 1];
      text.clear();
      format({first + (task - 1) * items_per_chunk, std::min(last, first + task * items_per_chunk)}, text);
      text = encoded(std::move(text));
    });
    meter.add(last - first);
  }
}

void OutputFile::finish() {
  if (!target_.empty() && fsync(descriptor_) != 0) throw io::system_error(path_, "write");
  const std::string self = fmt::format("/proc/self/fd/{}", descriptor_);
  for (unsigned attempt = 0; !target_.empty() && temporary_.empty(); ++attempt) {
    const std::string name = temporary_name(attempt);
    if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0) {
      temporary_ = name;
    } else if (errno != EEXIST) {
      throw io::system_error(path_, "write");
    }
  }
  if (close(std::exchange(descriptor_, -1)) != 0) throw io::system_error(name(), "write");
}

bool OutputFile::changes_nothing() const {
  std::ifstream one(temporary_, std::ios::binary);
  std::ifstream other(target_, std::ios::binary);
  using Bytes = std::istreambuf_iterator<char>;
  return one && other && std::equal(Bytes(one), Bytes(), Bytes(other), Bytes());
}

bool OutputFile::copy_into_target() {
  descriptor_ = open(target_.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC);
  if (descriptor_ < 0) return false;
  try {
    const std::unique_ptr<io::Source> source = io::open_file(temporary_);
    std::string buffer(std::size_t{1} << 20, '\0');
    while (const std::size_t count = source->read(buffer)) write_encoded({buffer.data(), count});
  } catch (const std::runtime_error&) {
    return false;
  }
  return fsync(descriptor_) == 0;
}

void OutputFile::publish(const Notify& notify) {
  if (target_.empty()) return;
  if (rename(temporary_.c_str(), target_.c_str()) == 0) {
    temporary_.clear();
    return sync_folder_of(target_);
  }
  // A file that is mounted here, or another user's in a sticky folder, can still be written.
  const SystemError refusal = io::system_error(path_, "replace");
  if (copy_into_target()) return io::tell(notify, path_, "this file cannot be replaced, so it was written in place");
  std::string kept = fmt::format("{}.new-{}", target_, getpid());
  if (rename(temporary_.c_str(), kept.c_str()) != 0) kept = temporary_;
  temporary_.clear();
  throw SystemError(fmt::format("{}; the result is kept as {}", refusal.what(), kept), refusal.code());
}

}  // namespace mloga
