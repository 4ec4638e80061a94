// Replacing several files at one instant, though a rename moves only one.
#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "io/bytes/output_file.hpp"

namespace mloga::io {

/// Each target first becomes a symbolic link that leads, through one shared link, to the file that it was. Turning the
/// shared link shows all the new files at once, and publishing each then takes the place of its link. So however the
/// process ends, the names lead to the whole old set or the whole new one. Where links cannot be made, it does nothing.
class Switchover {
 public:
  /// The files must be finished, and are to be published while this lasts.
  explicit Switchover(std::span<OutputFile* const> files);
  Switchover(const Switchover&) = delete;
  Switchover& operator=(const Switchover&) = delete;
  ~Switchover();

 private:
  void link_both_sets(std::span<OutputFile* const> files);
  void put_link(const std::filesystem::path& name, const std::filesystem::path& destination) const;
  void restore_old_set();

  std::filesystem::path folder_;
  std::vector<std::filesystem::path> linked_;  ///< the targets that have become links
};

}  // namespace mloga::io
