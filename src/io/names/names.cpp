#include "io/names/names.hpp"

#include <bit>
#include <cmath>

#include "io/bytes/fault.hpp"
#include "io/text/cells.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace io {
namespace {

Fault unknown_node(std::string_view id, std::string_view where) {
  return Fault("node {} is unknown: it is not in the {}", shown(id), where);
}

}  // namespace

std::optional<std::uint64_t> canonical_number(std::string_view name) {
  return name.size() > 1 && name[0] == '0' ? std::nullopt : as_count(name);
}

NameKey::NameKey(std::string_view name) : value_(as_number(name).value_or(HUGE_VAL)), tie_(name.size()), name_(name) {
  if (value_ != HUGE_VAL) return;
  for (std::size_t i = 0; i < sizeof(tie_); ++i) {
    tie_ = tie_ << 8 | (i < name.size() ? static_cast<unsigned char>(name[i]) : 0U);
  }
}

NodeNames some_names(const NodeNames& names, std::span<const Node> nodes) {
  const auto texts = tabulate<std::string>(nodes.size(), [&](std::size_t i) { return names[nodes[i]]; });
  if (count_items(Chunks(texts.size()), [&](std::size_t i) { return !canonical_number(texts[i]); }) > 0) {
    return NodeNames(list_labels(texts.size(), [&](std::size_t i) { return std::string_view(texts[i]); }));
  }
  auto numbers = tabulate<std::uint64_t>(texts.size(), [&](std::size_t i) { return as_count(texts[i]).value_or(0); });
  if (numbers.empty()) return NodeNames();
  if (numbers.back() - numbers.front() == numbers.size() - 1) return NodeNames(numbers.size(), numbers.front());
  return NodeNames(NameList{std::move(numbers), {}, {}});
}

std::optional<Node> find_as_spelled(const NodeNames& names, std::string_view id, std::size_t side) {
  if (const std::optional<Node> node = names.find(id, side)) return node;
  const std::optional<std::string> plain = plain_spelling(id);
  return plain ? names.find(*plain, side) : std::nullopt;
}

Node find_node(const NodeNames& names, std::string_view id, std::string_view where, std::size_t side) {
  if (const std::optional<Node> node = find_as_spelled(names, id, side)) return *node;
  throw unknown_node(id, where);
}

Node find_node(const NodeNames& names, std::uint64_t id, std::string_view where) {
  if (const std::optional<Node> node = names.find(id)) return *node;
  throw unknown_node(std::to_string(id), where);
}

std::size_t longest_label(const NodeNames& names) {
  return largest<std::size_t>(tabulate<std::size_t>(names.consecutive_from() ? 0 : names.size(), [&](std::size_t node) {
    return names.number(static_cast<Node>(node)) ? 0 : names[static_cast<Node>(node)].size();
  }));
}

void append_name(std::string& out, const NodeNames& names, Node node, char delimiter) {
  if (const std::optional<std::uint64_t> number = names.number(node)) return append_number(out, *number);
  append_cell(out, names[node], delimiter);
}

}  // namespace io

namespace {

std::optional<Node> on_side(const NodeNames& names, std::size_t side, std::optional<Node> node) {
  return node && side > 0 ? std::optional(*node + static_cast<Node>(io::first_side(names))) : node;
}

}  // namespace

NumberIndex::NumberIndex(std::span<const std::uint64_t> numbers) {
  if (numbers.empty()) return;
  const std::size_t buckets = numbers.size() / 8 + 2;
  bucket_bits_ = static_cast<int>(std::bit_width((numbers.back() - numbers.front()) / buckets));
  starts_ = tabulate<Node>(buckets + 1, [&](std::size_t bucket) {
    const auto is_before = [&](std::uint64_t number) { return (number - numbers.front()) >> bucket_bits_ < bucket; };
    return std::ranges::partition_point(numbers, is_before) - numbers.begin();
  });
}

std::optional<Node> NumberIndex::find(std::span<const std::uint64_t> numbers, std::uint64_t number) const {
  if (numbers.empty() || number < numbers.front() || number > numbers.back()) return std::nullopt;
  const std::size_t bucket = (number - numbers.front()) >> bucket_bits_;
  const auto found = std::lower_bound(numbers.begin() + starts_[bucket], numbers.begin() + starts_[bucket + 1], number);
  return *found == number ? std::optional(static_cast<Node>(found - numbers.begin())) : std::nullopt;
}

std::optional<std::uint64_t> NodeNames::number(Node node) const {
  if (sides_)
    return node < sides()[0].size() ? sides()[0].number(node)
                                    : sides()[1].number(node - static_cast<Node>(sides()[0].size()));
  if (!list_) return first_ + node;
  return list_->numbers.empty() ? io::canonical_number(list_->label(node)) : list_->numbers[node];
}

std::optional<Node> NodeNames::find(std::uint64_t number, std::size_t side) const {
  if (sides_) return on_side(*this, side, sides_->at(side).find(number));
  if (list_) return list_->numbers.empty() ? find(std::to_string(number)) : list_->index.find(list_->numbers, number);
  return number - first_ < count_ ? std::optional(static_cast<Node>(number - first_)) : std::nullopt;
}

NodeNames::NodeNames(NameList list) : count_(list.size()) {
  list.index = NumberIndex(list.numbers);
  list_ = std::make_shared<const NameList>(std::move(list));
}

NodeNames NodeNames::from_labels(std::span<const std::string> labels, const Execution& execution) {
  NameList list;
  execute(execution, [&] {
    const auto keys = tabulate<io::NameKey>(labels.size(), [&](std::size_t i) { return io::NameKey(labels[i]); });
    const Array<Node> order = sorted_by(keys.size(), [&](Node a, Node b) { return keys[a] < keys[b]; });
    const auto twin = std::ranges::adjacent_find(order, [&](Node a, Node b) { return labels[a] == labels[b]; });
    if (twin != order.end()) throw std::invalid_argument("two nodes are called '" + labels[*twin] + "'");
    list = io::list_labels(order.size(), [&](std::size_t i) { return keys[order[i]].name(); });
  });
  return NodeNames(std::move(list));
}

NodeNames NodeNames::of_two_sides(const NodeNames& first, const NodeNames& second) {
  if (first.sides_ || second.sides_) throw std::invalid_argument("a side cannot have sides of its own");
  NodeNames names(first.size() + second.size());
  names.sides_ = std::make_shared<const std::vector<NodeNames>>(std::vector{first, second});
  return names;
}

std::string NodeNames::operator[](Node node) const {
  if (sides_)
    return node < sides()[0].size() ? sides()[0][node] : sides()[1][node - static_cast<Node>(sides()[0].size())];
  if (!list_) return std::to_string(first_ + node);
  return list_->numbers.empty() ? std::string(list_->label(node)) : std::to_string(list_->numbers[node]);
}

std::optional<Node> NodeNames::find(std::string_view name, std::size_t side) const {
  if (sides_) return on_side(*this, side, sides_->at(side).find(name));
  if (list_ && list_->numbers.empty()) {
    const io::NameKey key(name);
    const std::uint64_t* offsets = list_->text_offsets.data();
    const auto is_before = [&](const std::uint64_t& offset) {
      return io::NameKey(list_->label(static_cast<std::size_t>(&offset - offsets))) < key;
    };
    const auto node = static_cast<Node>(std::partition_point(offsets, offsets + count_, is_before) - offsets);
    return node < count_ && list_->label(node) == name ? std::optional(node) : std::nullopt;
  }
  const std::optional<std::uint64_t> number = io::canonical_number(name);
  return number ? find(*number) : std::nullopt;
}

}  // namespace mloga
