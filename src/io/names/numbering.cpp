#include "io/names/numbering.hpp"

#include <bit>

#include "graph/permutation.hpp"
#include "io/bytes/fault.hpp"
#include "io/text/cells.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga::io {
namespace {

template <class Visit>
void for_each_small_number(const EdgeBlock& block, const Visit& visit) {
  for (const Edge edge : block.edges) {
    if (edge.source < small_numbers) visit(edge.source);
    if (edge.target < small_numbers) visit(edge.target);
  }
}

Node highest_small_number(std::span<const EdgeBlock> blocks) {
  const auto if_small = [](Node token) { return token < small_numbers ? token : 0; };
  return largest<Node>(map_chunks(Chunks(blocks.size(), 1), [&](Range range) {
    Node peak = 0;
    for (const EdgeBlock& block : blocks.subspan(range.begin, range.size())) {
      for (const Edge edge : block.edges) peak = std::max(peak, std::max(if_small(edge.source), if_small(edge.target)));
    }
    return peak;
  }));
}

std::uint64_t bit(Node number) { return std::uint64_t{1} << (number % 64); }

/// Threads that mark one bitmap keep taking its cache lines from each other. So there are several copies, for as long
/// as they cost less than a byte an edge.
Array<std::uint64_t> mark_small_numbers(std::span<const EdgeBlock> blocks) {
  const std::size_t words = highest_small_number(blocks) / 64 + 1;
  const std::uint64_t edges = count_edges(blocks);
  const std::size_t copies = std::clamp<std::size_t>(edges / (8 * words), 1, static_cast<std::size_t>(concurrency()));
  const bool is_private = copies == static_cast<std::size_t>(concurrency());
  Array<std::uint64_t> marks = filled<std::uint64_t>(copies * words, 0);
  run_tasks(blocks.size(), [&](std::size_t block) {
    std::uint64_t* copy = &marks[worker_index() % copies * words];
    if (is_private) return for_each_small_number(blocks[block], [&](Node number) { copy[number / 64] |= bit(number); });
    for_each_small_number(blocks[block], [&](Node number) {
      const std::atomic_ref<std::uint64_t> word(copy[number / 64]);
      if ((word.load(std::memory_order_relaxed) & bit(number)) == 0) {
        word.fetch_or(bit(number), std::memory_order_relaxed);
      }
    });
  });
  if (copies == 1) return marks;
  Array<std::uint64_t> merged = filled<std::uint64_t>(words, 0);
  for_each_chunk(Chunks(words, 1 + Chunks::default_grain / copies), [&](Range range) {
    for (std::size_t copy = 0; copy < copies; ++copy) {
      for (std::size_t i = range.begin; i < range.end; ++i) merged[i] |= marks[copy * words + i];
    }
  });
  return merged;
}

/// The small numbers that occur, as a bitmap that can count the members below any one of them.
class NumberSet {
 public:
  explicit NumberSet(std::span<const EdgeBlock> blocks) : words_(mark_small_numbers(blocks)) {
    before_ = offsets_from_sizes(words_.size(),
                                 [&](std::size_t i) { return static_cast<unsigned>(std::popcount(words_[i])); });
  }

  Node count_below(Node number) const {
    return static_cast<Node>(before_[number / 64]) +
           static_cast<Node>(std::popcount(words_[number / 64] & (bit(number) - 1)));
  }

  bool contains(Node number) const { return number / 64 < words_.size() && (words_[number / 64] & bit(number)) != 0; }

  Array<std::uint64_t> members() const {
    Array<std::uint64_t> numbers(before_.back());
    for_each_item(Chunks(words_.size()), [&](std::size_t i) {
      std::uint64_t next = before_[i];
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1) {
        numbers[next++] = static_cast<Node>(64 * i) + static_cast<Node>(std::countr_zero(word));
      }
    });
    return numbers;
  }

 private:
  Array<std::uint64_t> words_;
  Array<std::uint64_t> before_;
};

template <class Rename>
void rename_ends(std::span<EdgeBlock> blocks, const Rename& rename) {
  run_tasks(blocks.size(), [&](std::size_t block) {
    for (Edge& edge : blocks[block].edges) edge = {rename(edge.source), rename(edge.target)};
  });
}

/// The values of the labels, if all are numbers that print as they were spelled.
std::optional<Array<std::uint64_t>> values_of(const NameList& labels) {
  const auto is_text = [&](std::size_t i) { return !canonical_number(labels.label(i)); };
  if (count_items(Chunks(labels.size()), is_text) > 0) return std::nullopt;
  return tabulate<std::uint64_t>(labels.size(), [&](std::size_t i) { return as_count(labels.label(i)).value_or(0); });
}

/// The large numbers follow the small ones.
NodeNames number_by_value(const NumberSet& small, std::span<const std::uint64_t> large, std::span<EdgeBlock> blocks) {
  Array<std::uint64_t> numbers = small.members();
  const auto first_large = static_cast<Node>(numbers.size());
  check_node_count(numbers.size() + large.size());
  const Array<Node> order = sorted_by(large.size(), [&](Node a, Node b) { return large[a] < large[b]; });
  for (const Node i : order) numbers.push_back(large[i]);
  const std::uint64_t first = numbers.empty() ? 0 : numbers.front();
  const bool consecutive = numbers.empty() || numbers.back() - first == numbers.size() - 1;
  if (!consecutive || first > 0 || !large.empty()) {
    const Array<Node> rank = inverse(order);
    rename_ends(blocks, [&](Node token) {
      if (token >= small_numbers) return first_large + rank[token - small_numbers];
      return consecutive ? token - static_cast<Node>(first) : small.count_below(token);
    });
  }
  return consecutive ? NodeNames(numbers.size(), first) : NodeNames(NameList{std::move(numbers), {}, {}});
}

/// If all labels are whole numbers and some node is spelled in two ways, gives the ends the tokens of the plain
/// spellings, entered in the empty `table`.
bool merge_spellings(const NameList& labels, const NumberSet& small, NameTable& table, std::span<EdgeBlock> blocks) {
  std::vector<std::string> plain;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    std::optional<std::string> spelling = plain_spelling(labels.label(i));
    if (!spelling) return false;
    plain.push_back(std::move(*spelling));
  }
  std::vector<Node> tokens(plain.size());
  std::vector<NameTable::Request> requests;
  for (std::size_t i = 0; i < plain.size(); ++i) {
    tokens[i] = small_number(plain[i]);
    if (tokens[i] == no_node) requests.push_back({plain[i], &tokens[i]});
  }
  table.enter(requests);
  std::vector<Node> sorted = tokens;
  sort_ids(sorted);
  const auto is_known = [&](Node token) { return token < small_numbers && small.contains(token); };
  if (std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end() &&
      std::none_of(sorted.begin(), sorted.end(), is_known)) {
    return false;
  }
  rename_ends(blocks, [&](Node token) { return token < small_numbers ? token : tokens[token - small_numbers]; });
  return true;
}

}  // namespace

Node stated_node(std::string_view id, std::uint64_t nodes) {
  std::optional<std::uint64_t> number = canonical_number(id);
  if (!number) number = as_count(plain_spelling(id).value_or(""));
  if (number && *number < nodes) return static_cast<Node>(*number);
  throw Fault("the id {} is not a number from 0 to {}, as --nodes {} requires", shown(id), nodes - 1, nodes);
}

NodeNames number_nodes(NameTable& table, std::span<EdgeBlock> blocks, Spellings spellings) {
  const NameList entered = table.take();
  const NumberSet small(blocks);
  if (const auto large = values_of(entered)) return number_by_value(small, *large, blocks);
  if (spellings == Spellings::merged && merge_spellings(entered, small, table, blocks)) {
    return number_nodes(table, blocks, Spellings::kept);
  }
  const Array<std::uint64_t> numbers = small.members();
  const std::size_t labels = entered.size();
  check_node_count(labels + numbers.size());

  // Entered names come first, and the small numbers after them as text.
  const NameList digits = list_labels(numbers.size(), [&](std::size_t i) { return std::to_string(numbers[i]); });
  const auto keys = tabulate<NameKey>(labels + numbers.size(), [&](std::size_t i) {
    return NameKey(i < labels ? entered.label(i) : digits.label(i - labels));
  });
  const Array<Node> order = sorted_by(keys.size(), [&](Node a, Node b) { return keys[a] < keys[b]; });
  const Array<Node> node = inverse(order);
  rename_ends(blocks, [&](Node token) {
    return node[token >= small_numbers ? token - small_numbers : labels + small.count_below(token)];
  });
  return NodeNames(list_labels(order.size(), [&](std::size_t i) { return keys[order[i]].name(); }));
}

}  // namespace mloga::io
