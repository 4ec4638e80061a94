// Node names: how they are stored, sorted and written.
#pragma once

#include <tuple>

#include "graph/digraph.hpp"
#include "mloga/io.hpp"

namespace mloga {

/// Finds a number among ascending ones in two or three cache misses. Their range is cut into equal buckets, and only
/// one of those is searched.
class NumberIndex {
 public:
  NumberIndex() = default;
  explicit NumberIndex(std::span<const std::uint64_t> numbers);

  std::optional<Node> find(std::span<const std::uint64_t> numbers, std::uint64_t number) const;

 private:
  int bucket_bits_ = 0;
  Array<Node> starts_;
};

/// Names: all numbers, or else all as text.
struct NameList {
  Array<std::uint64_t> numbers;
  Array<char> text;
  Array<std::uint64_t> text_offsets;
  NumberIndex index = {};  ///< NodeNames makes it

  /// The names' numbers, if they are kept as a list of those, and otherwise none.
  static std::span<const std::uint64_t> numbers_of(const NodeNames& names) {
    return names.list_ ? std::span(names.list_->numbers) : std::span<const std::uint64_t>();
  }

  std::size_t size() const { return text_offsets.empty() ? numbers.size() : text_offsets.size() - 1; }
  std::string_view label(std::size_t i) const {
    return {text.data() + text_offsets[i], text_offsets[i + 1] - text_offsets[i]};
  }
};

namespace io {

/// The list of label(0) to label(count - 1).
template <class Label>
NameList list_labels(std::size_t count, const Label& label) {
  NameList list;
  list.text_offsets = offsets_from_sizes(count, [&](std::size_t i) { return label(i).size(); });
  list.text.resize(list.text_offsets.back());
  for_each_item(Chunks(count),
                [&](std::size_t i) { label(i).copy(list.text.data() + list.text_offsets[i], std::string_view::npos); });
  return list;
}

/// The number that prints as exactly this text: "7" and "007" are different names.
std::optional<std::uint64_t> canonical_number(std::string_view name);

/// Sorts numbers by value, and then all other text by bytes.
class NameKey {
 public:
  NameKey() = default;
  explicit NameKey(std::string_view name);

  std::string_view name() const { return name_; }
  bool operator<(const NameKey& other) const {
    return std::tie(value_, tie_, name_) < std::tie(other.value_, other.tie_, other.name_);
  }

 private:
  double value_ = 0;
  /// A number's length, since long integers can round to the same double. Or the first bytes of other text.
  std::uint64_t tie_ = 0;
  std::string_view name_;
};

/// The names of some nodes, which must ascend.
NodeNames some_names(const NodeNames& names, std::span<const Node> nodes);

/// As NodeNames::find(), but "7.0" finds node 7 too.
std::optional<Node> find_as_spelled(const NodeNames& names, std::string_view id, std::size_t side = 0);
/// The same, or a Fault that says `where` the node was looked for.
Node find_node(const NodeNames& names, std::string_view id, std::string_view where, std::size_t side = 0);
Node find_node(const NodeNames& names, std::uint64_t id, std::string_view where);

/// The nodes of the first side; 0 if there are no sides.
inline std::size_t first_side(const NodeNames& names) { return names.sides().empty() ? 0 : names.sides()[0].size(); }

/// 0 if the names are numbers.
std::size_t longest_label(const NodeNames& names);

void append_name(std::string& out, const NodeNames& names, Node node, char delimiter = '\t');

}  // namespace io
}  // namespace mloga
