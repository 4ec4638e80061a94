// Lists that are read in place. The order is cut into pages of consecutive nodes, and each page is coded alone. A good
// order keeps most arcs within their page, so that costs little.
#pragma once

#include <mutex>

#include "archive/section.hpp"
#include "archive/static_coder.hpp"
#include "graph/renumbered.hpp"
#include "graph/sampling.hpp"

namespace mloga::archive {

struct CodedPages {
  std::string frequencies;
  Section blocks;
};

CodedPages encode_pages(const Renumbered& lists, bool is_symmetric);
/// The bytes of that, from a sample.
Estimate estimated_page_bytes(const Renumbered& lists, bool is_symmetric);

/// A block is checked and indexed when it is first read. Everything throws Corrupt, and may be called from any thread.
class Pages {
 public:
  using Visit = FunctionRef<void(Node, std::span<const Node>)>;

  Pages(const CodedPages& coded, Node nodes, bool is_symmetric);

  void decode(Node node, std::vector<Node>& list) const;
  /// Calls visit(node, list) for each of some nodes, which must ascend. Each page is decoded once.
  void decode(std::span<const Node> nodes, Visit visit) const;
  /// The same for consecutive nodes.
  void scan(Range nodes, Visit visit) const;

 private:
  struct Page {
    Range nodes;
    std::string_view bytes;
  };

  /// A page's first node and byte. The last is the block's end.
  struct Directory {
    std::atomic<bool> is_read = false;
    std::mutex reading;
    std::vector<Node> nodes;
    std::vector<const char*> bytes;

    Page operator[](std::size_t page) const { return {{nodes[page], nodes[page + 1]}, {bytes[page], bytes[page + 1]}}; }
  };

  const Directory& directory(std::size_t block) const;
  Page page_of(Node node) const;
  /// Decodes up to the last of `wanted`, which are in the page.
  void decode(const Page& page, std::span<const Node> wanted, std::vector<Node>& list, Visit visit) const;

  Frequencies frequencies_;
  Section blocks_;
  std::vector<Node> block_ends_;
  Node nodes_;
  bool is_symmetric_;
  mutable std::vector<Directory> directories_;
};

}  // namespace mloga::archive
