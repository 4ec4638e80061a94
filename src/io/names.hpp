// Node names: how they are stored, and how a reader collects them in parallel.
#pragma once

#include <array>
#include <atomic>
#include <mutex>

#include "graph/builder.hpp"
#include "mloga/io.hpp"

namespace mloga {

/// Ascending names: all small numbers, or else all as text.
struct NameList {
  Array<Node> numbers;
  Array<char> text;
  Array<std::uint64_t> text_offsets;

  std::size_t size() const { return text_offsets.empty() ? numbers.size() : text_offsets.size() - 1; }
  std::string_view label(std::size_t i) const {
    return {text.data() + text_offsets[i], text_offsets[i + 1] - text_offsets[i]};
  }
};

namespace io {

/// Numbers by value, then all other text by bytes. "7" and "007" are different names.
bool name_less(std::string_view a, std::string_view b);

/// Gives each name a 32-bit token, so that an arc takes 8 bytes however long its names are. A small number is its own
/// token, and costs nothing more; any other name is entered in a hash table.
class NameTable {
 public:
  static constexpr Node small_numbers = Node{1} << 27;

  /// May be called from many threads. Tokens depend on timing, but the numbering that they lead to does not.
  Node token(std::string_view name);

  /// A name that is not a small number, and where to put its token.
  struct Request {
    std::string_view name;
    Node* token;
  };
  /// Much faster than one at a time: each lock is taken once, and the cache misses overlap.
  void enter(std::span<const Request> requests);

  /// Replaces the tokens in `blocks` by node numbers in ascending order of name.
  NodeNames number_nodes(std::span<EdgeBlock> blocks);

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Node token = no_node;
    std::uint64_t extent = 0;  ///< the name's offset in the shard's text, times 2^28, plus its length
  };
  struct alignas(64) Shard {
    std::mutex mutex;
    Array<Slot> slots = Array<Slot>(16);
    std::size_t used = 0;
    Array<char> text;

    std::string_view name(const Slot& slot) const;
    void grow();
    /// The first slot on the hash's path that has this hash or is free.
    const Slot& likely_slot(std::uint32_t hash) const;
  };

  /// Needs the shard's lock.
  Node find_or_add(Shard& shard, std::uint32_t hash, std::string_view name);

  std::array<Shard, 128> shards_;
  std::atomic<Node> entered_ = 0;
};

void append_name(std::string& out, const NodeNames& names, Node node);

}  // namespace io
}  // namespace mloga
