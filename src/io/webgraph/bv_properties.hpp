// BASE.properties: WebGraph's description of a stream, and our checksums, which WebGraph ignores.
#pragma once

#include "bv/decoder.hpp"
#include "io/text/text_reader.hpp"

namespace mloga::io {

/// Of an order's content, however its file is laid out.
struct OrderChecksums {
  std::uint64_t positions = 0;
  std::uint64_t names = 0;
};

struct BvProperties {
  bv::Header header;
  bool is_foreign = false;  ///< it has keys that only WebGraph writes
  std::optional<std::uint64_t> graph_checksum;
  std::optional<OrderChecksums> order_checksums;
  std::optional<OrderFormat> order_format;
  std::uint64_t matrix_rows = 0;  ///< as in NamedGraph, before the order was applied
  std::vector<std::string> headings;
  std::optional<std::uint64_t> rows_checksum;  ///< of BASE.rows
};

BvProperties read_properties(TextReader& text);
BvProperties read_properties(const std::string& base);
/// `bits` is the length of the stream.
std::string properties_text(const BvProperties& properties, std::uint64_t bits);

}  // namespace mloga::io
