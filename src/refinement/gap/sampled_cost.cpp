#include "refinement/gap/sampled_cost.hpp"

#include "runtime/base/rough_log.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

double sampled_gap_cost(const Adjacency& lists, std::span<const Node> owner, std::span<const Node> rank) {
  constexpr ArcIndex sampled_arcs = ArcIndex{1} << 16;
  const std::size_t stride = lists.arcs() / sampled_arcs + 1;
  PerThread<std::vector<Node>> scratch;
  return sum_items<double>(Chunks(lists.nodes() / stride, 32), [&](std::size_t i) {
    std::vector<Node>& members = scratch.local();
    members.assign(lists.row(i * stride).begin(), lists.row(i * stride).end());
    if (!rank.empty()) {
      look_up(rank.data(), members.data(), members.size(), members.data());
      sort_ids(members);
    }
    double cost = 0;
    Node last = owner[i * stride];
    for (const Node member : members) {
      cost += straight_log2(static_cast<float>(std::max(std::max(member, last) - std::min(member, last), 1U)));
      last = member;
    }
    return cost;
  });
}

}  // namespace mloga
