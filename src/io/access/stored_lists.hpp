// A graph's lists by position, wherever they are stored.
#pragma once

#include "io/archive/container.hpp"
#include "io/bytes/mapped_file.hpp"
#include "io/webgraph/bv_properties.hpp"

namespace mloga::io {

/// Everything throws an Error that names the file, and may be called from any thread.
class StoredLists {
 public:
  using Visit = FunctionRef<void(Node, std::span<const Node>)>;

  StoredLists() = default;
  StoredLists(const StoredLists&) = delete;
  StoredLists& operator=(const StoredLists&) = delete;
  virtual ~StoredLists() = default;

  virtual std::size_t degree(Node node) const;
  virtual void decode(Node node, std::vector<Node>& list) const = 0;
  /// Calls visit(node, list) for each of some nodes, which must ascend.
  virtual void decode_each(std::span<const Node> nodes, Visit visit) const;
  /// The same for consecutive nodes.
  virtual void scan(Range nodes, Visit visit) const = 0;
};

std::shared_ptr<const StoredLists> bv_lists(const std::string& base, const BvProperties& properties);
/// The file must outlive them.
std::shared_ptr<const StoredLists> paged_lists(const std::string& file, const archive::Contents& contents,
                                               const archive::CodedPages& pages);
std::shared_ptr<const StoredLists> decoded_lists(Graph graph);
/// The arcs that lead to each node, found when they are first asked for.
std::shared_ptr<const StoredLists> decoded_in_lists(Graph graph);

}  // namespace mloga::io
