// One file of an Outputs. It is written without a name, or under a temporary one, and renamed when it is whole.
#pragma once

#include <string>

#include "io/bytes/compression.hpp"
#include "mloga/io.hpp"
#include "runtime/tasks/parallel.hpp"

namespace mloga {

class OutputFile {
 public:
  static constexpr std::size_t lines_per_chunk = std::size_t{1} << 17;
  static constexpr std::size_t bytes_per_chunk = std::size_t{1} << 20;

  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// As it was given.
  const std::string& path() const { return path_; }
  /// For messages.
  std::string name() const { return path_ == "-" ? "standard output" : path_; }
  /// The file that will be replaced; empty for a stream.
  const std::string& target() const { return target_; }
  /// Where finish() has left it.
  const std::string& temporary() const { return temporary_; }

  std::uint64_t size() const { return size_; }

  void write(std::string_view bytes);
  /// The same in two steps, of which any thread may take the first.
  std::string encoded(std::string bytes) const { return io::compressed(std::move(bytes), compression_); }
  void write_encoded(std::string_view bytes);
  /// Formats and compresses chunks of items in parallel, and writes them in order.
  void write_chunks(std::size_t items, FunctionRef<void(Range, std::string&)> format,
                    std::size_t items_per_chunk = lines_per_chunk);

  /// Does everything that can fail for lack of space, and leaves the whole file under a temporary name.
  void finish();
  /// Whether the finished file has the bytes of the one that it will replace.
  bool changes_nothing() const;
  /// Puts it in place: by renaming, or else by copying. If both fail, the Error says where it has been kept.
  void publish(const Notify& notify);

 private:
  void open_beside_target();
  std::string temporary_name(unsigned attempt) const;
  bool copy_into_target();

  std::string path_;
  std::string target_;
  std::string temporary_;
  io::Compression compression_;
  int descriptor_ = -1;
  std::uint64_t size_ = 0;
};

}  // namespace mloga
