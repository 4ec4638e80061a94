#include "io/bytes/fault.hpp"

#include <cerrno>
#include <system_error>

#include "runtime/memory/array.hpp"

namespace mloga::io {

std::string located(const std::string& file, std::uint64_t line, std::string_view text) {
  const std::string name = file == "-" ? "standard input" : file;
  return line > 0 ? fmt::format("{}:{}: {}", name, line, text) : fmt::format("{}: {}", name, text);
}

std::string shown(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string result = "'";
  for (const char c : text.substr(0, longest)) {
    const auto byte = static_cast<unsigned char>(c);
    result += byte < 0x20 || byte == 0x7f ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return result + (text.size() > longest ? "...'" : "'");
}

SystemError system_error(const std::string& file, std::string_view action) {
  const int code = errno;
  return {fmt::format("{}: cannot {}: {}", file, action, std::generic_category().message(code)), code};
}

void check_node_count(std::uint64_t nodes) {
  if (nodes > max_nodes) throw Fault("there are more nodes than the limit of {}", max_nodes);
}

void check_declared_counts(std::uint64_t nodes, std::uint64_t arcs) {
  if (nodes > max_nodes) throw Fault("the header declares {} nodes, and the limit is {}", nodes, max_nodes);
  if (arcs > max_arcs) throw Fault("the header declares {} arcs, and the limit is {}", arcs, max_arcs);
}

void check_declared_size(std::uint64_t nodes, std::uint64_t arcs, std::uint64_t bytes_per_arc) {
  check_declared_counts(nodes, arcs);
  // The pool refuses what turns out not to fit.
  const std::uint64_t needed = 24 * nodes + bytes_per_arc * arcs;
  if (const std::uint64_t limit = memory_ceiling(); needed > limit) {
    throw Fault("the header declares {} nodes and {} arcs, which do not fit: {}", nodes, arcs,
                OutOfMemory(enough_for(nodes, arcs), limit).what());
  }
}

}  // namespace mloga::io
