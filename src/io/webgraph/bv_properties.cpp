#include "io/webgraph/bv_properties.hpp"

#include <array>
#include <cctype>
#include <charconv>
#include <map>

#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

/// In the order of OrderFormat.
constexpr std::array<std::string_view, 6> order_formats{"pairs",      "positions",  "inverse",
                                                        "webgraph32", "webgraph64", "npy"};
constexpr std::uint64_t unlimited_references = INT32_MAX;

/// As in RESIDUALS_DELTA. webgraph-rs also has a field for intervals, and writes zeta's parameter after its name.
void apply_flag(std::string_view flag, bv::Header& header) {
  using bv::Code;
  const std::map<std::string_view, Code*> fields{
      {"outdegrees", &header.degrees}, {"references", &header.references}, {"block_count", &header.block_count},
      {"blocks", &header.blocks},      {"intervals", &header.intervals},   {"residuals", &header.residuals}};
  const std::map<std::string_view, Code> codes{{"unary", Code::unary},   {"gamma", Code::gamma},
                                               {"delta", Code::delta},   {"zeta", Code::zeta},
                                               {"golomb", Code::golomb}, {"nibble", Code::nibble}};
  std::string name = lower_case(trimmed(flag));
  if (name.empty() || name.starts_with("offsets_")) return;
  if (name.starts_with("residuals_zeta") && name.back() >= '1' && name.back() <= '7') {
    header.options.zeta = name.back() - '0';
    name.pop_back();
  }
  const std::size_t split = name.rfind('_');
  const auto field = fields.find(name.substr(0, split));
  const auto code = codes.find(name.substr(split + 1));
  if (field == fields.end() || code == codes.end()) {
    throw Fault("the compression flag {} is not supported", shown(flag));
  }
  *field->second = code->second;
}

int parse_setting(std::string_view key, std::string_view value, std::uint64_t least, std::uint64_t most) {
  const std::uint64_t number = parse_count(value, key);
  if (number < least || number > most) throw Fault("{} is {}; it must be from {} to {}", key, number, least, most);
  return static_cast<int>(number);
}

std::uint64_t parse_checksum(std::string_view digits) {
  std::uint64_t sum = 0;
  const char* end = digits.data() + digits.size();
  if (digits.size() != 16 || std::from_chars(digits.data(), end, sum, 16).ptr != end) {
    throw Fault("{} is not a checksum", shown(digits));
  }
  return sum;
}

/// Any text as a value that WebGraph's readers pass over.
std::string percent_encoded(std::string_view text) {
  std::string value;
  for (const unsigned char c : text)
    value += std::isalnum(c) != 0 || c == '_' ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  return value;
}

std::string percent_decoded(std::string_view value) {
  std::string text;
  for (std::size_t i = 0; i < value.size(); ++i) {
    auto byte = static_cast<unsigned char>(value[i]);
    if (byte == '%' && i + 2 < value.size()) {
      std::from_chars(&value[i + 1], &value[i + 2] + 1, byte, 16);
      i += 2;
    }
    text += static_cast<char>(byte);
  }
  return text;
}

void apply_own_key(std::string_view key, std::string_view value, BvProperties& properties) {
  if (key == "mloga.graphhash") properties.graph_checksum = parse_checksum(value);
  if (key == "mloga.rowshash") properties.rows_checksum = parse_checksum(value);
  if (key == "mloga.heading1" || key == "mloga.heading2") properties.headings.push_back(percent_decoded(value));
  if (key == "mloga.rows") properties.matrix_rows = parse_count(value, "number of rows");
  if (key == "mloga.orderhash") {
    properties.order_checksums = OrderChecksums{parse_checksum(value.substr(0, 16)), parse_checksum(value.substr(16))};
  }
  if (key != "mloga.orderformat") return;
  const auto* found = std::find(order_formats.begin(), order_formats.end(), value);
  if (found == order_formats.end()) throw Fault("{} is not an order format", shown(value));
  properties.order_format = static_cast<OrderFormat>(found - order_formats.begin());
}

}  // namespace

BvProperties read_properties(TextReader& text) {
  BvProperties properties;
  bv::Header& header = properties.header;
  std::optional<std::uint64_t> nodes;
  std::optional<std::uint64_t> arcs;
  bool from_rust = false;
  text.for_each_line([&](std::string_view line) {
    line = trimmed(line);
    const std::string_view key = line.substr(0, line.find_first_of("=: \t"));
    std::string_view value = line.substr(std::min(line.find_first_not_of("=: \t", key.size()), line.size()));
    if (key == "nodes") nodes = parse_count(value, "number of nodes");
    if (key == "arcs") arcs = parse_count(value, "number of arcs");
    if (key == "nodes" || key == "arcs") check_declared_counts(nodes.value_or(0), arcs.value_or(0));
    if (key == "windowsize") header.options.window = parse_setting(key, value, 0, INT32_MAX);
    if (key == "minintervallength") header.options.min_interval = parse_setting(key, value, 0, INT32_MAX);
    if (key == "zetak" || key == "zeta_k") header.options.zeta = parse_setting(key, value, 1, 32);
    if ((key == "version" && value != "0") || (key == "endianness" && value != "big") ||
        (key == "graphclass" && !value.ends_with(".BVGraph"))) {
      throw Fault("only big-endian BVGraph files of version 0 are supported, and {} is {}", key, shown(value));
    }
    apply_own_key(key, value, properties);
    from_rust = from_rust || key == "endianness" || key == "length";
    properties.is_foreign = properties.is_foreign || from_rust || key == "avgref" || key == "compratio";
    if (key != "compressionflags") return;
    CellSplitter splitter;
    for (const std::string_view flag : splitter.split(value, '|')) apply_flag(flag, header);
  });
  if (!nodes || !arcs) throw text.error_at(0, fmt::format("the '{}' property is missing", nodes ? "arcs" : "nodes"));
  // To webgraph-rs, BLOCKS names the code of the count as well as that of the lengths.
  if (from_rust && header.block_count == bv::Code::gamma) header.block_count = header.blocks;
  header.nodes = *nodes;
  header.arcs = *arcs;
  return properties;
}

BvProperties read_properties(const std::string& base) {
  TextReader text(base + ".properties", open_file(base + ".properties"));
  return read_properties(text);
}

std::string properties_text(const BvProperties& properties, std::uint64_t bits) {
  const bv::Header& header = properties.header;
  const BvOptions& options = header.options;
  const auto per = [&](std::uint64_t count) {
    return count > 0 ? static_cast<double>(bits) / static_cast<double>(count) : 0;
  };
  // webgraph-rs applies zetak only to a field that is flagged as zeta, and before 0.6 spells it zeta_k.
  const char* zeta_flag = options.zeta == 3 ? "" : "RESIDUALS_ZETA";
  std::string text = fmt::format(
      "#BVGraph properties\ngraphclass=it.unimi.dsi.webgraph.BVGraph\nversion=0\nnodes={}\narcs={}\n"
      "windowsize={}\nmaxrefcount={}\nminintervallength={}\nzetak={}\nzeta_k={}\ncompressionflags={}\n"
      "bitsperlink={:.3f}\nbitspernode={:.3f}\n",
      header.nodes, header.arcs, options.window,
      options.max_references < 0 ? unlimited_references : static_cast<std::uint64_t>(options.max_references),
      options.min_interval, options.zeta, options.zeta, zeta_flag, per(header.arcs), per(header.nodes));
  if (const auto sum = properties.graph_checksum) text += fmt::format("mloga.graphhash={:016x}\n", *sum);
  if (const auto sums = properties.order_checksums) {
    text += fmt::format("mloga.orderhash={:016x}{:016x}\n", sums->positions, sums->names);
  }
  if (const auto format = properties.order_format) {
    text += fmt::format("mloga.orderformat={}\n", order_formats[static_cast<std::size_t>(*format)]);
  }
  if (properties.matrix_rows > 0) text += fmt::format("mloga.rows={}\n", properties.matrix_rows);
  if (const auto sum = properties.rows_checksum) text += fmt::format("mloga.rowshash={:016x}\n", *sum);
  for (std::size_t i = 0; i < properties.headings.size(); ++i) {
    text += fmt::format("mloga.heading{}={}\n", i + 1, percent_encoded(properties.headings[i]));
  }
  return text;
}

}  // namespace mloga::io
