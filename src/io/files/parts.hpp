// A graph that comes in parts, as Spark, Hadoop and Hive write it.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "io/bytes/source.hpp"
#include "mloga/io.hpp"

namespace mloga::io {

/// The folder of the table that a file is a part of, if it is named as parts are. Folders such as "day=7" count as one.
std::optional<std::string> table_of_part(const std::filesystem::path& file);

struct PartFile {
  std::string name;            ///< for messages
  std::filesystem::path path;  ///< within the folder or tar file
  std::unique_ptr<Source> bytes;
};

/// Reads the parts that `next` gives, until it gives one without bytes, as one file. With `may_read_ahead`, several are
/// open at once.
NamedGraph read_parts(const std::string& name, const std::function<PartFile()>& next, bool may_read_ahead,
                      const ReadOptions& options);

NamedGraph read_folder(const std::string& path, const ReadOptions& options);

}  // namespace mloga::io
