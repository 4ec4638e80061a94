#include "io/formats/npy.hpp"

#include <fmt/format.h>

#include <array>

#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

constexpr std::string_view magic = "\x93NUMPY";
constexpr std::uint64_t most_bytes = std::uint64_t{1} << 50;

/// The value of a key in the header's dictionary. Fields may have the same names, but those are inside brackets.
std::string_view value_of(std::string_view header, std::string_view key) {
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t i = header.find('{') + 1, start = i; i < header.size(); ++i) {
    const char c = header[i];
    is_quoted = is_quoted != (c == '\'');
    if (is_quoted) continue;
    depth += static_cast<int>(c == '(' || c == '[') - static_cast<int>(c == ')' || c == ']');
    if (depth != 0 || (c != ',' && c != '}')) continue;
    const std::string_view entry = trimmed(header.substr(start, i - start));
    if (entry.starts_with(fmt::format("'{}'", key))) return trimmed(entry.substr(entry.find(':') + 1));
    start = i + 1;
  }
  throw Fault("the .npy header is damaged: it has no '{}'", key);
}

std::uint64_t checked_product(std::uint64_t a, std::uint64_t b) {
  if (a > most_bytes || (a > 0 && b > most_bytes / a))
    throw Fault("the .npy header declares an array that is too large");
  return a * b;
}

/// Takes "(2, 3)" off the text.
std::vector<std::uint64_t> take_shape(std::string_view& text) {
  const std::size_t end = text.find(')');
  if (!text.starts_with('(') || end == std::string_view::npos) throw Fault("the .npy header is damaged");
  std::vector<std::uint64_t> shape;
  CellSplitter splitter;
  for (const std::string_view cell : splitter.split(text.substr(1, end - 1), ',')) {
    shape.push_back(parse_count(cell.substr(0, cell.find('L')), "length of an axis"));
  }
  text.remove_prefix(end + 1);
  return shape;
}

std::uint64_t product_of(std::span<const std::uint64_t> shape) {
  std::uint64_t product = 1;
  for (const std::uint64_t length : shape) product = checked_product(product, length);
  return product;
}

void skip_marks(std::string_view& text) { text.remove_prefix(std::min(text.find_first_not_of(", "), text.size())); }

/// Takes a type off the text: a code such as '<f4', or a list of fields, each a name, a type and perhaps a shape.
std::uint64_t take_type(std::string_view& text, int depth = 0) {
  if (text.starts_with('\'')) {
    const std::string_view code = text.substr(1, text.find('\'', 1) - 1);
    text.remove_prefix(std::min(code.size() + 2, text.size()));
    const std::optional<std::uint64_t> size =
        code.size() < 3 ? std::nullopt : as_count(code.substr(2, code.find('[') - 2));
    if (!size || code[1] == 'O') throw Fault("the array's type {} is not plain data", shown(code));
    return checked_product(*size, code[1] == 'U' ? 4 : 1);
  }
  if (!text.starts_with('[') || depth > 16) throw Fault("the array's type is not understood");
  std::uint64_t bytes = 0;
  for (text.remove_prefix(1); text.starts_with("('"); skip_marks(text)) {
    text.remove_prefix(std::min(text.find('\'', 2), text.size() - 1) + 1);
    skip_marks(text);
    const std::uint64_t field = take_type(text, depth + 1);
    skip_marks(text);
    bytes =
        checked_product(bytes + checked_product(field, text.starts_with('(') ? product_of(take_shape(text)) : 1), 1);
    if (text.starts_with(')')) text.remove_prefix(1);
  }
  if (!text.starts_with(']')) throw Fault("the array's type is not understood");
  text.remove_prefix(1);
  return bytes;
}

}  // namespace

bool is_npy(std::string_view head) { return head.starts_with(magic); }

std::uint64_t NpyInteger::get(const char* from) const {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes; ++i)
    value = value << 8 | static_cast<unsigned char>(from[is_big_endian ? i : bytes - 1 - i]);
  if (is_signed && value >> (8 * bytes - 1) != 0) throw Fault("the array holds a negative number");
  return value;
}

void NpyInteger::put(std::uint64_t value, char* to) const {
  if (bytes < 8 && value >> (8 * bytes - (is_signed ? 1 : 0)) != 0)
    throw Fault("{} does not fit the array's type", value);
  for (std::size_t i = 0; i < bytes; ++i) to[is_big_endian ? bytes - 1 - i : i] = static_cast<char>(value >> 8 * i);
}

std::uint64_t NpyHeader::items() const { return product_of(shape); }

std::string NpyHeader::shape_text() const {
  return fmt::format("({}{})", fmt::join(shape, ", "), shape.size() == 1 ? "," : "");
}

std::size_t NpyHeader::item_bytes() const {
  std::string_view text = type;
  const std::uint64_t size = take_type(text);
  checked_product(size, items());
  return size;
}

NpyInteger NpyHeader::integer() const {
  if (type.size() != 5 || (type[2] != 'i' && type[2] != 'u') || !is_one_of(type.substr(3, 1), "1 2 4 8")) {
    throw Fault("the array's type is {}, and not an integer; save it with .astype('int64')", shown(type));
  }
  return {item_bytes(), type[2] == 'i', type[1] == '>'};
}

NpyHeader read_npy_header(Source& source) {
  const std::string_view start = source.peek(12);
  if (!is_npy(start) || start.size() < 12) throw Fault("this is not a whole NumPy .npy file");
  const NpyInteger length{start[magic.size()] == 1 ? 2U : 4U, false, false};
  const std::uint64_t size = 8 + length.bytes + length.get(&start[8]);
  if (size > std::uint64_t{1} << 24) throw Fault("the .npy header is damaged");
  NpyHeader header{.bytes = std::string(size, '\0')};
  read_npy_data(source, header.bytes);
  header.type = value_of(header.bytes, "descr");
  header.is_column_major = value_of(header.bytes, "fortran_order") == "True";
  std::string_view shape = value_of(header.bytes, "shape");
  header.shape = take_shape(shape);
  return header;
}

void read_npy_data(Source& source, std::span<char> buffer) {
  if (source.read(buffer) < buffer.size()) throw Fault("the .npy file is cut short");
}

void expect_npy_end(Source& source) {
  if (!source.peek(1).empty()) throw Fault("more bytes follow the array that the .npy header declares");
}

std::string npy_header(std::span<const std::uint64_t> shape) {
  constexpr std::size_t size = 128;
  const NpyHeader header{.shape = {shape.begin(), shape.end()}};
  const std::string text =
      fmt::format("{{'descr': '<i8', 'fortran_order': False, 'shape': {}, }}", header.shape_text());
  return fmt::format("{}\1{}{}{}{:{}}\n", magic, '\0', static_cast<char>(size - 10), '\0', text, size - 11);
}

void append_int64(std::string& out, std::uint64_t value) {
  std::array<char, 8> bytes{};
  NpyInteger{bytes.size(), true, false}.put(value, bytes.data());
  out.append(bytes.data(), bytes.size());
}

EdgeArray::EdgeArray(const NpyHeader& header)
    : type(header.integer()),
      is_edge_index(header.shape.size() == 2 && header.shape[1] != 2),
      sources_come_first(is_edge_index != header.is_column_major),
      edges(header.items() / 2) {
  if (header.shape.size() == 2 && header.shape[is_edge_index ? 0 : 1] == 2) return;
  throw Fault("the NumPy array has the shape {}, and edges have (m, 2) or (2, m)", header.shape_text());
}

}  // namespace mloga::io
