#include "io/archive/container.hpp"

#include "io/bytes/fault.hpp"
#include "runtime/base/checksum.hpp"

namespace mloga::archive {
namespace {

using namespace std::string_view_literals;

/// The line ends show a transfer in text mode, and the zero keeps a damaged file from passing for text.
constexpr std::string_view magic = "\x89MLG\r\n\0\n"sv;
constexpr std::uint64_t latest_version = 2;
constexpr std::size_t checksum_bytes = 8;

/// LEB128: seven bits a byte, the lowest first.
void put_number(std::string& bytes, std::uint64_t number) {
  for (; number >= 128; number >>= 7) bytes += static_cast<char>(number | 128);
  bytes += static_cast<char>(number);
}

std::string checksum_field(std::string_view bytes) {
  std::string field;
  for (std::uint64_t sum = checksum_of(bytes); field.size() < checksum_bytes; sum >>= 8)
    field += static_cast<char>(sum);
  return field;
}

class Fields {
 public:
  explicit Fields(std::string_view bytes) : bytes_(bytes) {}

  std::size_t left() const { return bytes_.size(); }

  std::string_view bytes(std::uint64_t count) {
    require(count <= bytes_.size(), "it ends early");
    return std::exchange(bytes_, bytes_.substr(count)).substr(0, count);
  }

  std::uint64_t number(std::uint64_t most = UINT64_MAX) {
    std::uint64_t number = 0;
    for (unsigned shift = 0, byte = 128; byte >= 128; shift += 7) {
      require(shift < 64, "a number is too long");
      byte = static_cast<unsigned char>(bytes(1)[0]);
      number |= std::uint64_t{byte % 128} << shift;
    }
    require(number <= most, "a field is out of range");
    return number;
  }

  /// It has an item for each node, or none.
  Section section(std::uint64_t nodes) {
    Section section;
    std::size_t done = 0;
    for (std::uint64_t blocks = number(); blocks > 0; --blocks) {
      const std::uint64_t items = number(nodes - done);
      require(items > 0, "a block is empty");
      section.push_back({{done, done + items}, std::string(bytes(number()))});
      done += items;
    }
    require(done == 0 || done == nodes, "a section lacks nodes");
    return section;
  }

 private:
  std::string_view bytes_;
};

}  // namespace

std::string serialised(const Contents& contents) {
  std::string bytes(magic);
  const auto put = [&](auto... fields) { (put_number(bytes, static_cast<std::uint64_t>(fields)), ...); };
  const auto put_section = [&](const Section& section) {
    put(section.size());
    for (const Block& block : section) {
      put(block.items.size(), block.bytes.size());
      bytes += block.bytes;
    }
  };
  // The earliest version that holds the graph, so that more readers open it.
  const int version =
      contents.values == Values::signed_values || contents.ids.size() > 1 || contents.form.near_copies ? 2 : 1;
  put(version, contents.nodes, contents.arcs, contents.form.shape, contents.values, contents.weighted,
      contents.direction, contents.matrix_rows);
  if (version > 1) put(contents.form.near_copies, contents.ids.size());
  for (const Ids& ids : contents.ids) put(ids.naming, ids.first);
  put_section(contents.lists);
  put_section(contents.order);
  for (const Ids& ids : contents.ids) put_section(ids.names);
  put_section(contents.volumes);
  bytes += checksum_field(bytes);
  return bytes;
}

Contents parsed(std::string_view bytes) {
  require(bytes.size() > magic.size() + checksum_bytes, "it ends early");
  const std::string_view body = bytes.substr(0, bytes.size() - checksum_bytes);
  Fields fields(body);
  require(fields.bytes(magic.size()) == magic, "it does not start as an archive does");
  const std::uint64_t version = fields.number();
  if (version > latest_version) {
    throw io::Fault(
        "this archive has format version {}, and this mloga reads up to {}; it needs a later mloga, or is damaged",
        version, latest_version);
  }
#ifndef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION  // or no input would get further
  require(bytes.ends_with(checksum_field(body)), "its checksum does not match");
#endif
  Contents contents;
  contents.nodes = fields.number(max_nodes);
  contents.arcs = fields.number(max_arcs);
  contents.form.shape = static_cast<Shape>(fields.number(2));
  contents.values = static_cast<Values>(fields.number(version < 2 ? 1 : 2));
  contents.weighted = fields.number(1) == 1;
  contents.direction = static_cast<Direction>(fields.number(1));
  contents.matrix_rows = fields.number(contents.nodes);
  contents.form.near_copies = version > 1 && fields.number(1) == 1;
  contents.ids.resize(version < 2 ? 1 : fields.number(2));
  require(!contents.ids.empty(), "the ids are missing");
  for (std::size_t side = 0; side < contents.ids.size(); ++side) {
    const std::uint64_t nodes = contents.nodes_of(side);
    contents.ids[side].naming = static_cast<Naming>(fields.number(2));
    contents.ids[side].first = fields.number(UINT64_MAX - nodes + (nodes > 0 ? 1 : 0));
  }
  contents.lists = fields.section(contents.nodes);
  contents.order = fields.section(contents.nodes);
  for (std::size_t side = 0; side < contents.ids.size(); ++side) {
    Ids& ids = contents.ids[side];
    ids.names = fields.section(contents.nodes_of(side));
    require(ids.names.empty() == (ids.naming == Naming::consecutive), "the ids are missing");
  }
  contents.volumes = fields.section(contents.nodes);
  require(fields.left() == 0, "something follows the sections");
  require(contents.lists.empty() == (contents.nodes == 0), "the lists are missing");

  return contents;
}

}  // namespace mloga::archive
