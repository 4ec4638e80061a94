#include "bv/shared_entries.hpp"

#include <bit>

namespace mloga::bv {
namespace {

/// An entry, and the one with its target in the nearest list before, or else one that is not near.
struct Twins {
  std::uint32_t later;
  std::uint32_t earlier;
};

/// The lists that hold a target on one side of an entry, given those on the same side of its twin there.
std::int32_t beyond_twin(std::int32_t holders, Node distance) {
  return ((holders | 1) << std::min<Node>(distance, near)) & ((1 << near) - 1);
}

}  // namespace

SharedEntries list_entries(const RowBatch& lists, Range rows) {
  const std::size_t count = lists.arcs_of(rows);
  SharedEntries entries{Array<std::int32_t>(count + near + 2), Array<std::int32_t>(count + near + 2, 0)};
  entries.targets[0] = 0;
  std::fill_n(std::copy_n(lists.targets_from(lists.offsets[rows.begin]), count, &entries.targets[1]), near + 1, 0);
  return entries;
}

SharedEntries find_shared(const RowBatch& lists, Range rows) {
  const ArcIndex start = lists.offsets[rows.begin];
  const std::size_t count = lists.arcs_of(rows);
  SharedEntries entries = list_entries(lists, rows);
  const std::int32_t* const targets = entries.targets.data();
  std::int32_t* const holders = entries.holders.data();
  Array<Node> row_of(count + 1);
  row_of[0] = static_cast<Node>(rows.begin - near);
  for_each_batch(lists, rows, [&](std::span<const Node> sources, ArcIndex first) {
    std::copy(sources.begin(), sources.end(), &row_of[first - start + 1]);
  });

  // Entries are chained by hash, the latest first. Only those whose chain starts near them can have a twin.
  const int shift = std::countl_zero(static_cast<std::uint32_t>(count + 1));
  std::vector<std::uint32_t> latest(std::size_t{1} << (32 - shift), 0);
  Array<std::uint32_t> link(count + 1);
  Array<Twins> twins(count + 1);
  // Three loops, for the reason that deal() has two.
  for (std::size_t i = 1; i <= count; ++i) link[i] = static_cast<Node>(targets[i]) * 0x9e3779b1U >> shift;
  for (std::uint32_t i = 1; i <= count; ++i) link[i] = std::exchange(latest[link[i]], i);
  std::size_t suspects = 0;
  for (std::uint32_t i = 1; i <= count; ++i) {
    if (row_of[i] - row_of[link[i]] < near) twins[suspects++].later = i;
  }

  for (auto& [later, earlier] : std::span(twins).first(suspects)) {
    std::uint32_t twin = link[later];
    while (targets[twin] != targets[later] && row_of[later] - row_of[twin] < near) twin = link[twin];
    holders[later] = beyond_twin(holders[twin], row_of[later] - row_of[twin]);
    earlier = twin;
  }
  while (suspects > 0) {
    const auto [later, earlier] = twins[--suspects];
    holders[earlier] |= beyond_twin(holders[later] >> near, row_of[later] - row_of[earlier]) << near;
  }
  return entries;
}

}  // namespace mloga::bv
