#include "io/archive/container.hpp"

#include "io/bytes/fault.hpp"

namespace mloga::archive {
namespace {

using namespace std::string_view_literals;

/// The line ends show a transfer in text mode, and the zero keeps a damaged file from passing for text.
constexpr std::string_view magic = "\x89MLG\r\n\0\n"sv;
constexpr std::uint64_t latest_version = 3;

void put_checksum(std::string& bytes, std::uint64_t sum) {
  for (std::size_t i = 0; i < checksum_bytes; ++i) bytes += static_cast<char>(sum >> 8 * i);
}

std::uint64_t take_checksum(Fields& fields) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < checksum_bytes; ++i)
    sum |= std::uint64_t{static_cast<unsigned char>(fields.bytes(1)[0])} << 8 * i;
  return sum;
}

/// The sections in the order of the file, each with the items that it has unless it has none.
std::vector<std::pair<Section*, std::uint64_t>> sections_of(Contents& contents, std::uint64_t version) {
  const std::uint64_t nodes = contents.nodes;
  std::vector<std::pair<Section*, std::uint64_t>> sections{{&contents.lists.blocks, nodes}, {&contents.order, nodes}};
  for (std::size_t side = 0; side < contents.ids.size(); ++side) {
    sections.emplace_back(&contents.ids[side].names, contents.nodes_of(side));
  }
  sections.emplace_back(&contents.volumes, nodes);
  if (version < 3) return sections;
  sections.insert(sections.end(),
                  {{&contents.notes, nodes}, {&contents.rows.blocks, nodes}, {&contents.in_lists.blocks, nodes}});
  return sections;
}

void take_graph_fields(Fields& fields, std::uint64_t version, Contents& contents) {
  contents.nodes = fields.number(max_nodes);
  contents.arcs = fields.number(max_arcs);
  contents.form.shape = static_cast<Shape>(fields.number(2));
  contents.layout = version < 3 ? Layout::blocks : static_cast<Layout>(fields.number(2));
  if (version < 3) contents.values = static_cast<Values>(fields.number(version));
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
}

void take_table_fields(Fields& fields, Contents& contents) {
  contents.rows.direction = static_cast<Direction>(fields.number(1));
  std::vector<Recipe>& columns = contents.rows.columns;
  for (std::uint64_t left = fields.number(); left > 0; --left) {
    const std::uint64_t recipe = fields.number(4 * columns.size() + 3);
    columns.push_back({recipe % 2 == 1, recipe / 2 % 2 == 1, recipe / 4});
  }
  contents.weight_column = fields.number();
  require(!contents.weighted || contents.weight_column < columns.size() || contents.arcs == 0,
          "the weights are missing");
  for (std::uint64_t left = fields.number(2 + columns.size()); left > 0; --left) {
    contents.headings.emplace_back(fields.bytes(fields.number()));
  }
  contents.lists.frequencies = fields.bytes(fields.number());
  contents.in_lists.frequencies = fields.bytes(fields.number());
}

/// Up to version 2, each block's bytes follow its entry, so `bodies` is `entries`.
Section take_section(Fields& entries, Fields& bodies, std::uint64_t nodes) {
  Section section;
  std::size_t done = 0;
  for (std::uint64_t blocks = entries.number(); blocks > 0; --blocks) {
    const std::uint64_t items = entries.number(nodes - done);
    require(items > 0, "a block is empty");
    section.push_back({{done, done + items}, bodies.bytes(entries.number())});
    if (&entries != &bodies) section.back().checksum = take_checksum(entries);
    done += items;
  }
  require(done == 0 || done == nodes, "a section lacks nodes");
  return section;
}

}  // namespace

bool is_archive(std::string_view head) { return head.starts_with(magic.substr(0, 4)); }

Array<char> serialised(Contents contents) {
  std::string header;
  const auto put = [&](auto... fields) { (put_leb128(header, static_cast<std::uint64_t>(fields)), ...); };
  put(contents.nodes, contents.arcs, contents.form.shape, contents.layout, contents.weighted, contents.direction,
      contents.matrix_rows, contents.form.near_copies, contents.ids.size());
  for (const Ids& ids : contents.ids) put(ids.naming, ids.first);
  put(contents.rows.direction, contents.rows.columns.size());
  for (const Recipe& recipe : contents.rows.columns)
    put(4 * recipe.key + (recipe.has_differences ? 2 : 0) + (recipe.has_numbers ? 1 : 0));
  put(contents.weight_column, contents.headings.size());
  for (const std::string& heading : contents.headings) header += with_length(heading);
  header += with_length(contents.lists.frequencies) + with_length(contents.in_lists.frequencies);
  std::vector<Block> blocks;
  for (const auto& [section, items] : sections_of(contents, latest_version)) {
    put(section->size());
    for (Block& block : *section) {
      put(block.items.size(), block.bytes.size());
      put_checksum(header, checksum_of(block.bytes));
      blocks.push_back(std::move(block));
    }
  }
  header = std::string(magic) + static_cast<char>(latest_version) + with_length(header);
  put_checksum(header, checksum_of(header));
  blocks.insert(blocks.begin(), {{}, header});

  Array<char> bytes;
  const auto starts = offsets_from_sizes(blocks.size(), [&](std::size_t i) { return blocks[i].bytes.size(); });
  fill_gradually<char, char>(starts, bytes, nullptr, [&](std::size_t i) {
    const Block block = std::move(blocks[i]);
    block.bytes.copy(bytes.data() + starts[i], block.bytes.size());
  });
  return bytes;
}

Contents parsed(std::string_view bytes) {
  Fields file(bytes);
  require(file.bytes(magic.size()) == magic, "it does not start as an archive does");
  const std::uint64_t version = file.number();
  if (version > latest_version) {
    throw io::Fault(
        "this archive has format version {}, and this mloga reads up to {}; it needs a later mloga, or is damaged",
        version, latest_version);
  }
  // Up to version 2 the blocks are within the header, and one checksum covers all.
  Fields header(file.bytes(version < 3 ? file.left() - checksum_bytes : file.number()));
  const std::string_view covered = bytes.substr(0, bytes.size() - file.left());
  require_checksum(covered, take_checksum(file));

  Contents contents;
  take_graph_fields(header, version, contents);
  if (version >= 3) take_table_fields(header, contents);
  for (const auto& [section, items] : sections_of(contents, version)) {
    *section = take_section(header, version < 3 ? header : file, items);
  }
  require(header.left() == 0 && file.left() == 0, "something follows the sections");
  for (const Ids& ids : contents.ids) {
    require(ids.names.empty() == (ids.naming == Naming::consecutive), "the ids are missing");
  }
  require(contents.lists.blocks.empty() == (contents.layout == Layout::absent || contents.nodes == 0),
          "the lists are missing");
  require(contents.rows.columns.empty() || !contents.rows.blocks.empty(), "the rows are missing");
  return contents;
}

}  // namespace mloga::archive
