// All that depends on the order in an archive: the lists in either layout, and the order itself if ids are kept.
#pragma once

#include "archive/arcs.hpp"
#include "archive/pages.hpp"
#include "graph/transpose.hpp"
#include "mloga/compress.hpp"

namespace mloga::archive {

struct CodedLists {
  Form form = {};
  CodedPages lists = {};
  CodedPages in_lists = {};
  Section order;

  std::size_t bytes() const;
};

/// Node u goes to position[u]. With no positions, there is no order to store.
class ListCoder {
 public:
  /// The graph must outlive this.
  ListCoder(const StoredGraph& graph, const PackOptions& options);

  bool keeps_ids() const { return keeps_ids_; }

  Section order_of(std::span<const Node> position) const;
  CodedLists encode(std::span<const Node> position) const;
  /// The bytes of that, from a sample.
  Estimate estimate(std::span<const Node> position) const;

 private:
  const StoredGraph& graph_;
  bool keeps_ids_;
  bool in_pages_;
  bool is_symmetric_;  ///< known only for pages
  bool has_in_lists_;
};

}  // namespace mloga::archive
