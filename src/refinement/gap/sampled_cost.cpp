#include "refinement/gap/sampled_cost.hpp"

#include "graph/sampling.hpp"
#include "runtime/base/rough_log.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

double sampled_gap_cost(const GapLists& lists, std::span<const Node> new_rank) {
  constexpr ArcIndex sampled_arcs = ArcIndex{1} << 17;
  const StretchSample sample(Chunks(lists.nodes(), 1, SIZE_MAX),
                             lists.nodes() / (lists.members().arcs() / sampled_arcs + 1));
  const auto moved = [&](Node rank) { return new_rank.empty() ? rank : new_rank[rank]; };
  const auto link = [](Node a, Node b) {
    return straight_log2(static_cast<float>(std::max(std::max(a, b) - std::min(a, b), 1U)));
  };
  PerThread<std::vector<Node>> scratch;
  const auto cost_of = [&](Range one) {
    const std::span<const Node> list = lists.members().row(one.begin);
    std::vector<Node>& members = scratch.local();
    members.resize(list.size());
    std::ranges::transform(list, members.begin(), moved);
    if (!new_rank.empty()) sort_ids(members);
    const Node owner = lists.owner(one.begin);
    double cost = lists.has_first_link(owner) ? link(moved(owner), members[0]) : 0;
    for (std::size_t k = 1; k < members.size(); ++k) cost += link(members[k - 1], members[k]);
    lists.for_each_tie(owner,
                       [&](Node partner, float weight) { cost += weight * link(moved(owner), moved(partner)) / 2; });
    return cost;
  };
  return sample.total(0, cost_of).value;
}

}  // namespace mloga
