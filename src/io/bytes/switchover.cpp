#include "io/bytes/switchover.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>

namespace mloga::io {

namespace fs = std::filesystem;

Switchover::Switchover(std::span<OutputFile* const> files) {
  if (files.size() < 2) return;
  std::string name = fs::path(files[0]->target()).parent_path() / ".mloga-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) return;
  folder_ = name;
  try {
    link_both_sets(files);
    for (const OutputFile* file : files) {
      const fs::path target = file->target();
      put_link(target, (folder_ / "current" / std::to_string(linked_.size())).lexically_relative(target.parent_path()));
      linked_.push_back(target);
    }
    put_link(folder_ / "current", "new");
  } catch (const fs::filesystem_error&) {
    restore_old_set();
  }
}

Switchover::~Switchover() {
  std::error_code ignored;
  const auto is_link = [&](const fs::path& target) { return fs::is_symlink(target, ignored); };
  if (!folder_.empty() && std::ranges::none_of(linked_, is_link)) fs::remove_all(folder_, ignored);
}

void Switchover::link_both_sets(std::span<OutputFile* const> files) {
  chmod(folder_.c_str(), 0755);  // the files' own modes say who may read them
  for (const char* set : {"old", "new"}) fs::create_directory(folder_ / set);
  fs::create_symlink("old", folder_ / "current");
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (fs::exists(files[i]->target())) fs::create_hard_link(files[i]->target(), folder_ / "old" / std::to_string(i));
    fs::create_hard_link(files[i]->temporary(), folder_ / "new" / std::to_string(i));
  }
}

void Switchover::put_link(const fs::path& name, const fs::path& destination) const {
  fs::create_symlink(destination, folder_ / "next");
  fs::rename(folder_ / "next", name);
}

void Switchover::restore_old_set() {
  for (std::size_t i = 0; i < linked_.size(); ++i) {
    std::error_code error;
    fs::rename(folder_ / "old" / std::to_string(i), linked_[i], error);
    if (error == std::errc::no_such_file_or_directory) fs::remove(linked_[i], error);
  }
}

}  // namespace mloga::io
