#include "io/names.hpp"

#include <bit>
#include <charconv>
#include <cmath>

#include "graph/permutation.hpp"
#include "io/cells.hpp"
#include "io/fault.hpp"
#include "runtime/sort.hpp"

namespace mloga {
namespace io {
namespace {

constexpr unsigned length_bits = 28;

/// The number that prints as exactly this text.
std::optional<std::uint64_t> canonical_number(std::string_view name) {
  return name.size() > 1 && name[0] == '0' ? std::nullopt : as_count(name);
}

double value_of(std::string_view name) { return as_number(name).value_or(HUGE_VAL); }

/// Long integers can round to the same double, and then the shorter is the smaller.
bool tie_less(double value, std::string_view a, std::string_view b) {
  return value != HUGE_VAL && a.size() != b.size() ? a.size() < b.size() : a < b;
}

/// The small numbers that occur, as a bitmap that can count the members below any one of them.
class NumberSet {
 public:
  explicit NumberSet(std::span<const EdgeBlock> blocks) {
    const auto for_each_number = [&](std::size_t block, const auto& visit) {
      for (const Edge edge : blocks[block].edges) {
        if (edge.source < NameTable::small_numbers) visit(edge.source);
        if (edge.target < NameTable::small_numbers) visit(edge.target);
      }
    };
    std::vector<Node> highest(blocks.size());
    run_tasks(blocks.size(), [&](std::size_t block) {
      Node peak = 0;
      for_each_number(block, [&](Node number) { peak = std::max(peak, number); });
      highest[block] = peak;
    });
    words_ = filled<std::uint64_t>(largest<Node>(highest) / 64 + 1, 0);
    run_tasks(blocks.size(), [&](std::size_t block) {
      for_each_number(block, [&](Node number) {
        const std::atomic_ref<std::uint64_t> word(words_[number / 64]);
        if ((word.load(std::memory_order_relaxed) & bit(number)) == 0) {
          word.fetch_or(bit(number), std::memory_order_relaxed);
        }
      });
    });
    before_ = offsets_from_sizes(words_.size(),
                                 [&](std::size_t i) { return static_cast<unsigned>(std::popcount(words_[i])); });
  }

  Node count_below(Node number) const {
    return static_cast<Node>(before_[number / 64]) +
           static_cast<Node>(std::popcount(words_[number / 64] & (bit(number) - 1)));
  }

  Array<Node> members() const {
    Array<Node> numbers(before_.back());
    for_each_item(Chunks(words_.size()), [&](std::size_t i) {
      std::uint64_t next = before_[i];
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1) {
        numbers[next++] = static_cast<Node>(64 * i) + static_cast<Node>(std::countr_zero(word));
      }
    });
    return numbers;
  }

 private:
  static std::uint64_t bit(Node number) { return std::uint64_t{1} << (number % 64); }

  Array<std::uint64_t> words_;
  Array<std::uint64_t> before_;
};

template <class Rename>
void rename_ends(std::span<EdgeBlock> blocks, const Rename& rename) {
  run_tasks(blocks.size(), [&](std::size_t block) {
    for (Edge& edge : blocks[block].edges) edge = {rename(edge.source), rename(edge.target)};
  });
}

NameList text_list(std::span<const std::string_view> names, std::span<const Node> order) {
  NameList list;
  list.text_offsets = offsets_from_sizes(order.size(), [&](std::size_t i) { return names[order[i]].size(); });
  list.text.resize(list.text_offsets.back());
  for_each_item(Chunks(order.size()), [&](std::size_t i) {
    names[order[i]].copy(list.text.data() + list.text_offsets[i], std::string_view::npos);
  });
  return list;
}

}  // namespace

bool name_less(std::string_view a, std::string_view b) {
  const double value = value_of(a);
  const double other = value_of(b);
  return value != other ? value < other : tie_less(value, a, b);
}

std::string_view NameTable::Shard::name(const Slot& slot) const {
  return {text.data() + (slot.extent >> length_bits), slot.extent % (1U << length_bits)};
}

const NameTable::Slot& NameTable::Shard::likely_slot(std::uint32_t hash) const {
  for (std::size_t i = hash;; ++i) {
    const Slot& slot = slots[i & (slots.size() - 1)];
    if (slot.hash == hash || slot.token == no_node) return slot;
  }
}

void NameTable::Shard::grow() {
  const Array<Slot> old = std::exchange(slots, Array<Slot>(2 * slots.size()));
  for (const Slot& slot : old) {
    if (slot.token == no_node) continue;
    std::size_t i = slot.hash & (slots.size() - 1);
    while (slots[i].token != no_node) i = (i + 1) & (slots.size() - 1);
    slots[i] = slot;
  }
}

Node NameTable::find_or_add(Shard& shard, std::uint32_t hash, std::string_view name) {
  if (4 * shard.used >= 3 * shard.slots.size()) shard.grow();
  for (std::size_t i = hash;; ++i) {
    Slot& slot = shard.slots[i & (shard.slots.size() - 1)];
    if (slot.token == no_node) {
      const Node entry = entered_.fetch_add(1, std::memory_order_relaxed);
      if (entry >= max_nodes) throw Fault("there are more nodes than the limit of {}", max_nodes);
      shard.text.insert(shard.text.end(), name.begin(), name.end());
      slot = {hash, small_numbers + entry, (shard.text.size() - name.size()) << length_bits | name.size()};
      ++shard.used;
      return slot.token;
    }
    if (slot.hash == hash && shard.name(slot) == name) return slot.token;
  }
}

Node NameTable::token(std::string_view name) {
  if (const auto number = canonical_number(name); number && *number < small_numbers) return static_cast<Node>(*number);
  const std::uint64_t hash = std::hash<std::string_view>()(name);
  Shard& shard = shards_[hash % shards_.size()];
  const std::lock_guard lock(shard.mutex);
  return find_or_add(shard, static_cast<std::uint32_t>(hash >> 32), name);
}

void NameTable::enter(std::span<const Request> requests) {
  if (requests.empty()) return;
  const auto hashes = tabulate<std::uint64_t>(
      requests.size(), [&](std::size_t i) { return std::hash<std::string_view>()(requests[i].name); });
  const Groups by_shard = group_items(
      tabulate<Node>(hashes.size(), [&](std::size_t i) { return hashes[i] % shards_.size(); }), shards_.size());
  const auto hash = [&](std::size_t i) { return static_cast<std::uint32_t>(hashes[i] >> 32); };
  // Threads start at different shards, so that they seldom queue.
  for (std::size_t step = 0; step < shards_.size(); ++step) {
    const std::size_t s = (hashes[0] + step) % shards_.size();
    Shard& shard = shards_[s];
    const std::lock_guard lock(shard.mutex);
    for (const Node i : by_shard[s]) prefetch(&shard.slots[hash(i) & (shard.slots.size() - 1)]);
    for (const Node i : by_shard[s]) prefetch(shard.name(shard.likely_slot(hash(i))).data());
    for (const Node i : by_shard[s]) *requests[i].token = find_or_add(shard, hash(i), requests[i].name);
  }
}

NodeNames NameTable::number_nodes(std::span<EdgeBlock> blocks) {
  const NumberSet small(blocks);
  Array<Node> numbers = small.members();
  const std::size_t labels = entered_;
  if (labels + numbers.size() > max_nodes) throw Fault("there are more nodes than the limit of {}", max_nodes);
  if (labels == 0) {
    const Node first = numbers.empty() ? 0 : numbers.front();
    if (!numbers.empty() && numbers.back() - first + 1 != numbers.size()) {
      rename_ends(blocks, [&](Node number) { return small.count_below(number); });
      return NodeNames(NameList{std::move(numbers), {}, {}});
    }
    if (first > 0) rename_ends(blocks, [&](Node number) { return number - first; });
    return NodeNames(numbers.size(), first);
  }

  // Entered names come first, and the small numbers after them as text.
  constexpr std::size_t most_digits = 9;
  Array<char> digits(numbers.size() * most_digits);
  Array<std::string_view> names(labels + numbers.size());
  run_tasks(shards_.size(), [&](std::size_t i) {
    for (const Slot& slot : shards_[i].slots) {
      if (slot.token != no_node) names[slot.token - small_numbers] = shards_[i].name(slot);
    }
    shards_[i].slots = Array<Slot>();
  });
  for_each_item(Chunks(numbers.size()), [&](std::size_t i) {
    char* start = &digits[i * most_digits];
    names[labels + i] = {start, std::to_chars(start, start + most_digits, numbers[i]).ptr};
  });
  const auto value = tabulate<double>(names.size(), [&](std::size_t i) { return value_of(names[i]); });
  const Array<Node> order = sorted_by(names.size(), [&](Node a, Node b) {
    return value[a] != value[b] ? value[a] < value[b] : tie_less(value[a], names[a], names[b]);
  });
  const Array<Node> node = inverse(order);
  rename_ends(blocks, [&](Node token) {
    return node[token >= small_numbers ? token - small_numbers : labels + small.count_below(token)];
  });
  return NodeNames(text_list(names, order));
}

void append_name(std::string& out, const NodeNames& names, Node node) {
  if (const std::optional<std::uint64_t> first = names.consecutive_from()) return append_number(out, *first + node);
  const std::string name = names[node];
  if (std::all_of(name.begin(), name.end(), is_digit)) {
    out += name;
  } else {
    append_cell(out, name);
  }
}

}  // namespace io

NodeNames::NodeNames(NameList list) : count_(list.size()), list_(std::make_shared<const NameList>(std::move(list))) {}

std::string NodeNames::operator[](Node node) const {
  if (!list_) return std::to_string(first_ + node);
  return list_->numbers.empty() ? std::string(list_->label(node)) : std::to_string(list_->numbers[node]);
}

std::optional<Node> NodeNames::find(std::string_view name) const {
  if (list_ && list_->numbers.empty()) {
    const std::uint64_t* offsets = list_->text_offsets.data();
    const auto is_before = [&](const std::uint64_t& offset) {
      return io::name_less(list_->label(static_cast<std::size_t>(&offset - offsets)), name);
    };
    const auto node = static_cast<Node>(std::partition_point(offsets, offsets + count_, is_before) - offsets);
    return node < count_ && list_->label(node) == name ? std::optional(node) : std::nullopt;
  }
  const std::optional<std::uint64_t> number = io::canonical_number(name);
  if (!number) return std::nullopt;
  if (!list_) return *number - first_ < count_ ? std::optional(static_cast<Node>(*number - first_)) : std::nullopt;
  const Array<Node>& numbers = list_->numbers;
  const auto node = static_cast<Node>(std::lower_bound(numbers.begin(), numbers.end(), *number) - numbers.begin());
  return node < count_ && numbers[node] == *number ? std::optional(node) : std::nullopt;
}

}  // namespace mloga
