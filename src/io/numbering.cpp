#include "io/numbering.hpp"

#include <bit>

#include "graph/permutation.hpp"
#include "io/fault.hpp"
#include "runtime/sort.hpp"

namespace mloga::io {
namespace {

/// The small numbers that occur, as a bitmap that can count the members below any one of them.
class NumberSet {
 public:
  explicit NumberSet(std::span<const EdgeBlock> blocks) {
    const auto for_each_number = [&](std::size_t block, const auto& visit) {
      for (const Edge edge : blocks[block].edges) {
        if (edge.source < small_numbers) visit(edge.source);
        if (edge.target < small_numbers) visit(edge.target);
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

NodeNames number_by_value(const NumberSet& small, Array<Node> numbers, std::span<EdgeBlock> blocks) {
  const Node first = numbers.empty() ? 0 : numbers.front();
  if (!numbers.empty() && numbers.back() - first + 1 != numbers.size()) {
    rename_ends(blocks, [&](Node number) { return small.count_below(number); });
    return NodeNames(NameList{std::move(numbers), {}, {}});
  }
  if (first > 0) rename_ends(blocks, [&](Node number) { return number - first; });
  return NodeNames(numbers.size(), first);
}

}  // namespace

NodeNames number_nodes(NameTable& table, std::span<EdgeBlock> blocks) {
  const NameList entered = table.take();
  const NumberSet small(blocks);
  Array<Node> numbers = small.members();
  const std::size_t labels = entered.size();
  check_node_count(labels + numbers.size());
  if (labels == 0) return number_by_value(small, std::move(numbers), blocks);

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
