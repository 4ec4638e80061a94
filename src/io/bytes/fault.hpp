// Errors in input, raised where the cause is known and completed where the file and line are.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "mloga/io.hpp"

namespace mloga::io {

/// A cause without its place.
class Fault : public std::runtime_error {
 public:
  template <class... Values>
  explicit Fault(fmt::format_string<Values...> format, Values&&... values)
      : std::runtime_error(fmt::format(format, std::forward<Values>(values)...)) {}
};

/// "file:line: text", or "file: text" for line 0.
std::string located(const std::string& file, std::uint64_t line, std::string_view text);

/// The user's text made safe for a message: in quotes, cut short, with control characters escaped.
std::string shown(std::string_view text);

/// An Error for the failed system call that has just set errno.
SystemError system_error(const std::string& file, std::string_view action);

inline void tell(const Notify& notify, const std::string& file, std::string_view text) {
  if (notify) notify(located(file, 0, text));
}

/// Throws a Fault if the nodes that have been met are past the limit.
void check_node_count(std::uint64_t nodes);

/// Throws a Fault if a header's counts are past the limits.
void check_declared_counts(std::uint64_t nodes, std::uint64_t arcs);
/// The least that reading takes for an arc in a list, and for a line that holds a pair of nodes.
inline constexpr std::uint64_t bytes_in_lists = 4;
inline constexpr std::uint64_t bytes_in_pairs = 8;

/// The same as check_declared_counts(), or if they are more than memory could hold.
void check_declared_size(std::uint64_t nodes, std::uint64_t arcs, std::uint64_t bytes_per_arc = bytes_in_lists);

}  // namespace mloga::io
