// The public Outputs: a set of files that appear together, and never in place of an input.
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "io/bytes/fault.hpp"
#include "io/bytes/output_file.hpp"
#include "io/bytes/switchover.hpp"
#include "io/files/compressed_set.hpp"

namespace mloga {
namespace {

/// The device and inode of a regular file, where "-" stands for `standard`.
std::optional<std::pair<dev_t, ino_t>> identity_of(const std::string& path, int standard) {
  struct stat status {};
  if ((path == "-" ? fstat(standard, &status) : stat(path.c_str(), &status)) != 0 || !S_ISREG(status.st_mode)) {
    return std::nullopt;
  }
  return std::pair(status.st_dev, status.st_ino);
}

/// Called before `file` replaces an earlier one. A graph that is being replaced too has no more need of its order.
void keep_needed_order(const OutputFile& file, std::span<const std::unique_ptr<OutputFile>> all, const Notify& notify) {
  constexpr std::string_view suffix = ".order";
  const std::string& order =
      file.target().ends_with(suffix) && !file.path().ends_with(suffix) ? file.target() : file.path();
  if (file.target().empty() || !order.ends_with(suffix)) return;
  const std::string base = order.substr(0, order.size() - suffix.size());
  const auto is_the_graph = [&, graph = identity_of(base + ".graph", -1)](const auto& other) {
    return identity_of(other->target(), -1) == graph;
  };
  if (std::any_of(all.begin(), all.end(), is_the_graph) || !io::needs_order(base, order) || file.changes_nothing())
    return;
  int number = 1;
  while (std::filesystem::exists(io::kept_name(order, number))) ++number;
  const std::string kept = io::kept_name(order, number);
  OutputFile copy(kept);
  copy.write(io::open_file(order)->read_all());
  copy.finish();
  copy.publish(notify);
  io::tell(notify, order,
           fmt::format("{}.graph needs the earlier file for its ids, so that is kept as {}", base, kept));
}

/// WebGraph's libraries build indexes beside a graph, and would use them on its successor without a check.
void remove_stale_indexes(const OutputFile& file, const Notify& notify) {
  const std::string base = io::bv_base(file.path());
  if (file.target().empty() || file.path() != base + ".offsets") return;
  for (const char* suffix : {".ef", ".dcf", ".obl"}) {
    if (std::filesystem::remove(base + suffix))
      io::tell(notify, base + suffix, "removed, since it indexed the earlier graph");
  }
}

/// A set that no longer has repeats or columns leaves none of its predecessor's behind.
void remove_stale_rows(const OutputFile& file, std::span<const std::unique_ptr<OutputFile>> all) {
  const std::string base = io::bv_base(file.path());
  const std::string rows = base + ".rows";
  if (file.target().empty() || file.path() != base + ".properties" || !std::filesystem::is_regular_file(rows)) return;
  const bool is_new = std::ranges::any_of(all, [&](const auto& other) { return other->path() == rows; });
  if (!is_new && archive::is_archive(io::open_file(rows)->peek(8))) std::filesystem::remove(rows);
}

/// Makes runs take turns in a file's folder. A file system without locks is written to as it is.
class FolderLock {
 public:
  FolderLock(const std::filesystem::path& file, int kind)
      : descriptor_(open((file.parent_path() / ".").c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
    while (flock(descriptor_, kind) != 0 && errno == EINTR) {
    }
  }
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock() {
    if (descriptor_ >= 0) close(descriptor_);
  }

 private:
  int descriptor_;
};

}  // namespace

Outputs::Outputs() = default;
Outputs::Outputs(Notify notify) : notify_(std::move(notify)) {}
Outputs::~Outputs() = default;

void Outputs::protect(const std::string& input) {
  inputs_.push_back(input);
  const std::string base = io::bv_base(input);
  if (base == input && identity_of(input, STDIN_FILENO)) return;
  for (const char* suffix : {".graph", ".offsets", ".properties", ".rows"}) inputs_.push_back(base + suffix);
}

OutputFile& Outputs::file(const std::string& path) {
  for (const auto& file : files_) {
    if (file->path() == path) return *file;
  }
  const FolderLock lock(path, LOCK_SH);  // or the name might be a link, in the middle of another run's switchover
  const auto identity = identity_of(path, STDOUT_FILENO);
  for (const std::string& input : inputs_) {
    if (identity && identity == identity_of(input, STDIN_FILENO)) {
      throw Error(fmt::format("{}: this is an input, and inputs are never overwritten",
                              path == "-" ? "standard output" : path));
    }
  }
  return *files_.emplace_back(std::make_unique<OutputFile>(path));
}

void Outputs::open(const std::string& path) {
  const std::size_t before = files_.size();
  const OutputFile& opened = file(path);
  for (std::size_t i = 0; i < before; ++i) {
    if (!opened.target().empty() && files_[i]->target() == opened.target()) {
      throw Error(fmt::format("{}: two outputs have this name", path));
    }
  }
}

bool Outputs::is_open(const std::string& path) const {
  return std::ranges::any_of(files_, [&](const auto& file) { return file->path() == path; });
}

void Outputs::write(const std::string& path, std::string_view bytes) { file(path).write(bytes); }

std::uint64_t Outputs::bytes_written(const std::string& path) { return file(path).size(); }

void Outputs::commit() {
  const std::vector<std::unique_ptr<OutputFile>> files = std::exchange(files_, {});
  for (const auto& file : files) file->finish();
  // Links cannot cross file systems, so the files that appear at one instant are those that share the first one's.
  std::vector<OutputFile*> together;
  const auto device_of = [](const OutputFile& file) {
    return identity_of(file.temporary(), -1).value_or(std::pair<dev_t, ino_t>()).first;
  };
  for (const auto& file : files) {
    if (!file->target().empty() && (together.empty() || device_of(*file) == device_of(*together[0])))
      together.push_back(file.get());
  }
  std::optional<FolderLock> lock;
  if (!together.empty()) lock.emplace(together[0]->target(), LOCK_EX);
  for (const auto& file : files) keep_needed_order(*file, files, notify_);
  for (const auto& file : files) remove_stale_indexes(*file, notify_);
  const io::Switchover switchover(together);
  // Each file is finished work, so one that cannot be put in place does not stop the others.
  std::string failures;
  for (const auto& file : files) {
    try {
      file->publish(notify_);
    } catch (const Error& error) {
      failures += fmt::format("{}{}", failures.empty() ? "" : "; ", error.what());
    }
  }
  if (!failures.empty()) throw Error(failures);
  for (const auto& file : files) remove_stale_rows(*file, files);
}

}  // namespace mloga
