// The files inside a tar or zip file, streamed one after another.
#pragma once

#include <exception>
#include <optional>

#include "io/bytes/source.hpp"

struct archive;

namespace mloga::io {

/// Whether a tar or zip file starts with these bytes.
bool is_container(std::string_view head);

class Container {
 public:
  explicit Container(std::unique_ptr<Source> input);

  struct Entry {
    std::string name;
    std::string link_target;  ///< of a hard link, which has no bytes of its own
  };

  /// Moves to the next file; nothing at the end.
  std::optional<Entry> next();
  /// That file's bytes, until the next call of next().
  std::unique_ptr<Source> open();

 private:
  class Member;

  [[noreturn]] void fail();

  std::unique_ptr<Source> input_;
  std::string buffer_ = std::string(std::size_t{1} << 16, '\0');
  std::exception_ptr failure_;  ///< of the input; it may not be thrown through libarchive
  std::unique_ptr<::archive, int (*)(::archive*)> archive_;
};

}  // namespace mloga::io
