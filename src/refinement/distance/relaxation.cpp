#include "refinement/distance/relaxation.hpp"

#include "refinement/distance/one_node.hpp"
#include "refinement/line/landing.hpp"

namespace mloga {
namespace {

/// Lands `node` on the place of `host`. centre_of(i) is that of its i-th neighbour.
template <class CentreOf>
void join(const Level& level, std::span<const Place> place, Node node, const Neighbour& host, const CentreOf& centre_of,
          Landings& landings) {
  const float least = 2.0F * static_cast<float>(level.radii[node] + level.radii[host.node]);
  const ArcIndex first = level.offsets[node];
  float pull = 0;
  level.weights.specialise([&](auto weights) {
    for (std::size_t i = 0, degree = level.degree(node); i < degree; ++i) {
      pull += landings.pull_of(weights[first + i], centre_of(i) - host.centre, least);
    }
  });
  landings.join(node, place[host.node].rank, host.weight, pull);
}

/// The centres of some nodes' neighbours, row after row.
class Surroundings {
 public:
  const Ticks* list(const Level& level, std::span<const Place> place, std::span<const Node> nodes) {
    const std::span<const Node> neighbours = list_rows(level, nodes, neighbours_);
    Ticks* centres = at_least(centres_, neighbours.size()).data();
    gather(place.data(), neighbours.data(), neighbours.size(),
           [&](std::size_t i, const Place& there) { centres[i] = there.centre; });
    return centres;
  }

 private:
  Array<Node> neighbours_;
  Array<Ticks> centres_;
};

/// The one-node rule over those neighbours that pass `counts`; at least one must.
template <class Counts>
Neighbour choose_host(const Level& level, std::span<const Place> place, Node node, Metric metric,
                      std::vector<Neighbour>& scratch, const Counts& counts) {
  scratch.resize(std::max(scratch.size(), level.degree(node)));
  const Node* ahead = level.targets_ahead({node, node + 1});
  std::size_t count = 0;
  for (ArcIndex arc = level.offsets[node]; arc < level.offsets[node + 1]; ++arc) {
    const Node neighbour = level.targets[arc];
    prefetch(&place[ahead[arc]]);
    scratch[count] = {place[neighbour].centre, level.weights[arc], neighbour};
    count += counts(neighbour) ? 1 : 0;
  }
  return count == 1 ? scratch[0] : best_neighbour({scratch.data(), count}, 2 * level.radii[node], metric);
}

Neighbour neighbour_at(const Level& level, std::span<const Place> place, Node node, Node neighbour) {
  ArcIndex arc = level.offsets[node];  // among equal weights, any arc has the right one
  while (!level.weights.uniform() && level.targets[arc] != neighbour) ++arc;
  return {place[node].centre, level.weights[arc], neighbour};
}

}  // namespace

Array<Node> initialise(const Level& fine, std::span<const Node> aggregate, std::span<const std::uint8_t> is_seed,
                       std::span<const Place> coarse_place, Placement placement, Metric metric) {
  Array<Place> place(fine.nodes());
  const auto aggregates = static_cast<Node>(coarse_place.size());
  Array<Node> seed_of(aggregates);
  // A node without edges gets a spot of its own after the aggregates'.
  const Node isolated = scan<Node>(
      fine.nodes(), [&](std::size_t node) { return aggregate[node] == no_node ? 1U : 0U; },
      [&](std::size_t node, Node before) {
        place[node] = aggregate[node] == no_node ? Place{0, aggregates + before} : coarse_place[aggregate[node]];
        if (is_seed[node] != 0) seed_of[aggregate[node]] = static_cast<Node>(node);
      });

  Landings landings(fine, metric);
  PerThread<Surroundings> surroundings;
  for_each_chunk(fine.chunks(), [&](Range range) {
    std::vector<Neighbour> scratch;
    for (auto node = static_cast<Node>(range.begin); node < range.end; ++node) landings.hold(node, place[node].rank);
    const auto non_seeds = items_that<Node>(range, [&](std::size_t node) {
      return static_cast<unsigned>(is_seed[node] == 0) & static_cast<unsigned>(aggregate[node] != no_node);
    });
    const Ticks* centres = surroundings.local().list(fine, place, non_seeds);
    for (std::size_t i = 0; i < non_seeds.size(); ++i) {
      const Node node = non_seeds[i];
      if (i + 16 < non_seeds.size()) {
        prefetch(&seed_of[aggregate[non_seeds[i + 16]]]);
        prefetch(fine.radii.address(seed_of[aggregate[non_seeds[i + 8]]]));
      }
      const Neighbour host =
          placement == Placement::own_seed
              ? neighbour_at(fine, place, node, seed_of[aggregate[node]])
              : choose_host(fine, place, node, metric, scratch, [&](Node other) { return is_seed[other] != 0; });
      const auto centre_of = [centres](std::size_t j) { return centres[j]; };
      join(fine, place, node, host, centre_of, landings);
      centres += fine.degree(node);
    }
  });
  return landings.order(aggregates + isolated);
}

void relax(const Level& level, const Colouring& colouring, std::span<const std::uint8_t> is_seed, Metric metric,
           Layout& layout) {
  Landings landings(level, metric);
  colouring.sweep(layout.place, [&](std::span<const Node> nodes, Updates<Place>& updates) {
    std::vector<Neighbour> scratch;
    for (const Node node : nodes) {
      if (level.degree(node) == 0 || (!is_seed.empty() && is_seed[node] != 0)) {
        landings.hold(node, layout.place[node].rank);
        continue;
      }
      const Neighbour host = choose_host(level, layout.place, node, metric, scratch, [](Node) { return true; });
      const auto centre_of = [&, row = level.row(node)](std::size_t i) { return layout.place[row[i]].centre; };
      join(level, layout.place, node, host, centre_of, landings);
      updates.emplace_back(node, layout.place[host.node]);
    }
  });
  layout = lay_out(level, landings.order(level.nodes()));
}

}  // namespace mloga
