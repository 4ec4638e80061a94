// Reading a graph from a stream of bytes in any format.
#pragma once

#include "io/bytes/source.hpp"
#include "mloga/io.hpp"

namespace mloga::io {

inline bool is_raw(std::optional<GraphFormat> format) {
  return format == GraphFormat::pairs32 || format == GraphFormat::pairs64;
}

/// `name` is for messages and for its extension.
NamedGraph read_stream(const std::string& name, std::unique_ptr<Source> source, const ReadOptions& options);

/// The same for a stream that is neither compressed nor a tar or zip file.
NamedGraph read_plain_stream(const std::string& name, std::unique_ptr<Source> source, const ReadOptions& options);

/// Finds the one graph in a tar or zip file, or takes ReadOptions::member.
NamedGraph read_member(const std::string& name, std::unique_ptr<Source> source, const ReadOptions& options);

}  // namespace mloga::io
