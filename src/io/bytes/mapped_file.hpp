// A file's bytes in the address space, which the kernel reads as they are used.
#pragma once

#include <string>
#include <string_view>

namespace mloga::io {

class MappedFile {
 public:
  /// Throws SystemError.
  explicit MappedFile(const std::string& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  std::string_view bytes() const { return {static_cast<const char*>(address_), size_}; }

 private:
  void* address_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace mloga::io
