// What a format has no place for. A writer lists it before it writes a byte.
#pragma once

#include "mloga/io.hpp"

namespace mloga::io {

class Losses {
 public:
  void add_if(bool is_lost, std::string what) {
    if (is_lost) lost_.push_back(std::move(what));
  }
  /// All further columns, or all but one.
  void add_columns(const NamedGraph& graph, std::optional<std::size_t> kept = {});
  /// Volumes and notes.
  void add_node_values(const NamedGraph& graph);
  /// Those, and the nodes that no arc names.
  void add_nodes(const NamedGraph& graph);

  /// Throws an Error if anything would be lost, unless the options allow that. It is then a remark.
  void settle(const std::string& file, const WriteOptions& options) const;

 private:
  std::vector<std::string> lost_;
};

/// For formats that count from 1: a comment that gives the first id of each side, if they are numbered otherwise but
/// without gaps. Lists the ids as lost if they have gaps.
std::string first_ids_comment(const NodeNames& names, const WriteOptions& options, Losses& losses);
/// The numbers that such a comment gives; none for any other line.
std::vector<std::uint64_t> first_ids_in(std::string_view line);

}  // namespace mloga::io
