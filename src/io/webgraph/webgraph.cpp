#include "io/webgraph/webgraph.hpp"

#include "io/bytes/output_file.hpp"
#include "runtime/base/checksum.hpp"

namespace mloga::io {
namespace {

/// Covers the stream, and the settings that say how to read it. Zeros at the end are left out: webgraph-rs pads files.
class StreamChecksum {
 public:
  explicit StreamChecksum(const bv::Header& header) {
    const BvOptions& options = header.options;
    sum_.add(fmt::format("{} {} {} {} {} {}\n", header.nodes, header.arcs, options.window, options.min_interval,
                         options.zeta, header.residuals == bv::Code::delta ? "delta" : "zeta"));
  }

  void add(std::string_view bytes) {
    const std::size_t end = bytes.find_last_not_of('\0') + 1;
    if (end > 0) sum_.add(std::string(std::exchange(zeros_, 0), '\0'));
    sum_.add(bytes.substr(0, end));
    zeros_ += bytes.size() - end;
  }

  std::uint64_t value() const { return sum_.value(); }

 private:
  Checksum sum_;
  std::size_t zeros_ = 0;
};

}  // namespace

std::string bv_base(const std::string& path) {
  for (const std::string_view suffix : {".graph", ".offsets", ".properties", ".bv"}) {
    if (path.ends_with(suffix)) return path.substr(0, path.size() - suffix.size());
  }
  return path;
}

Error corrupt_stream(const std::string& base, const bv::Corrupt& fault) {
  return Error{located(base + ".graph", 0, fmt::format("the BV stream is corrupt or truncated: {}", fault.what()))};
}

void verify_stream(const std::string& base, Source& stream, const BvProperties& properties) {
  if (!properties.graph_checksum) return;
  StreamChecksum checksum(properties.header);
  std::string buffer(std::size_t{1} << 16, '\0');
  while (const std::size_t count = stream.read(buffer)) checksum.add({buffer.data(), count});
  if (checksum.value() == properties.graph_checksum) return;
  throw bv::Corrupt(fmt::format("it does not match the checksum in {}.properties", base));
}

NamedGraph read_bv(const std::string& base, std::string_view stream, std::string_view offsets,
                   const BvProperties& properties) {
  const bv::Header& header = properties.header;
  Digraph graph;
  try {
    verify_stream(base, *open_bytes(stream), properties);
    graph = {bv::decode(stream, header, offsets), {}};
  } catch (const bv::Corrupt& fault) {
    throw corrupt_stream(base, fault);
  }
  return {Graph(std::move(graph)), NodeNames(header.nodes, 0), false};
}

void write_bv(Outputs& outputs, const std::string& base, const Renumbered& lists, BvProperties properties,
              bv::References references) {
  OutputFile& stream = outputs.file(base + ".graph");
  OutputFile& offsets = outputs.file(base + ".offsets");
  properties.header.nodes = lists.nodes();
  properties.header.arcs = lists.arcs();
  StreamChecksum checksum(properties.header);
  const auto write_stream = [&](std::string_view bytes) {
    checksum.add(bytes);
    stream.write(bytes);
  };
  const std::uint64_t bits = bv::encode(lists, properties.header.options, references, write_stream,
                                        [&](std::string_view bytes) { offsets.write(bytes); });
  properties.graph_checksum = checksum.value();
  outputs.write(base + ".properties", properties_text(properties, bits));
}

}  // namespace mloga::io
