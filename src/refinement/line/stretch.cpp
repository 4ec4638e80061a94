#include "refinement/line/stretch.hpp"

#include <bit>
#include <cmath>

namespace mloga {
namespace {

/// Sums over the edges that are open at some point of the line.
struct Spanning {
  double stretch;
  double shrink;

  Spanning& operator+=(const Spanning& other) {
    stretch += other.stretch;
    shrink += other.shrink;
    return *this;
  }
};

void build_tier(StretchTable& table, std::size_t tier, Range entries) {
  const Node below = table.tier_start[tier - 1];
  const Node last = table.tier_start[tier] - 1;
  for (std::size_t i = entries.begin; i < entries.end; ++i) {
    const auto left = static_cast<Node>(below + 2 * i);
    const Node right = std::min(left + 1, last);
    const Node cheaper = left + (table.sites[right].stretch_cost < table.sites[left].stretch_cost ? 1 : 0);
    table.sites[table.tier_start[tier] + i] = table.sites[cheaper];
    table.site_number[table.tier_start[tier] - table.tier_start[1] + i] = table.site_of(cheaper);
  }
}

/// The low tiers of each block of sites are one task, and the few entries above them are done in a row.
void build_pyramid(StretchTable& table, std::size_t nodes) {
  constexpr std::size_t block_tiers = 12;
  const auto size = [&](std::size_t tier) { return (nodes >> tier) + 1; };
  run_tasks(size(block_tiers), [&](std::size_t block) {
    for (std::size_t tier = 1; tier <= block_tiers; ++tier) {
      const std::size_t shift = block_tiers - tier;
      build_tier(table, tier, {block << shift, std::min(size(tier), (block + 1) << shift)});
    }
  });
  for (std::size_t tier = block_tiers + 1; tier + 1 < table.tier_start.size(); ++tier) {
    build_tier(table, tier, {0, size(tier)});
  }
}

}  // namespace

StretchTable::StretchTable(std::size_t nodes) {
  for (std::size_t tier = 1; tier < tier_start.size(); ++tier) {
    tier_start[tier] = tier_start[tier - 1] + static_cast<Node>(nodes >> (tier - 1)) + 1;
  }
  sites.resize(tier_start.back());
}

void sum_edges(Array<EdgesAtRank> edges, StretchTable& table) {
  const std::size_t nodes = edges.size();
  table.removal_gain.resize(nodes);
  scan<Spanning>(
      nodes,
      [&](std::size_t rank) {
        return Spanning{edges[rank].stretch(), edges[rank].shrink()};
      },
      [&](std::size_t rank, const Spanning& open) {
        table.sites[rank].stretch_cost = static_cast<float>(open.stretch) * per_ln2;
        table.removal_gain[rank] = static_cast<float>(open.shrink + edges[rank].ending()) * per_ln2;
      });
  table.sites[nodes].stretch_cost = 0;
  edges = Array<EdgesAtRank>();
  table.site_number.resize(table.tier_start.back() - table.tier_start[1]);
  build_pyramid(table, nodes);
}

StretchTable price_sites(const Level& level, const Layout& layout, std::span<Incidence> incidence) {
  const float volume = mean_volume(level);
  Array<EdgesAtRank> edges_at(level.nodes());
  StretchTable table(level.nodes());
  table.softening = stretch_softening * volume;
  table.sites[0].coordinate = 0;
  // Half the size of the places, so more of it stays in cache.
  auto centres = tabulate<Ticks>(level.nodes(), [&](std::size_t node) { return layout.place[node].centre; });
  const auto sum_rows = [&, volume](Range range, auto weights) {
    const Place* place = layout.place.data();
    const Ticks* centre = centres.data();
    const Node* targets = level.targets.data();
    const Node* ahead = level.targets_ahead(range);
    for (std::size_t node = range.begin; node < range.end; ++node) {
      const Place here = place[node];
      EdgesAtRank edges{};
      float strength = 0;
      for (ArcIndex arc = level.offsets[node], end = level.offsets[node + 1]; arc < end; ++arc) {
        prefetch(&centre[ahead[arc]]);
        edges.add(centre[targets[arc]] - here.centre, weights[arc], volume);
        strength += weights[arc];
      }
      edges_at[here.rank] = edges;
      table.sites[here.rank + 1].coordinate = here.centre + level.radii[node];
      incidence[node] = {strength, edges.stiffness()};
    }
  };
  for_each_chunk(level.chunks(),
                 [&](Range range) { level.weights.specialise([&](auto weights) { sum_rows(range, weights); }); });
  centres = Array<Ticks>();  // the next step needs the room
  sum_edges(std::move(edges_at), table);
  return table;
}

Jumps::Jumps(const StretchTable& table, double longest, float skew, Random random)
    : last_site(static_cast<std::int32_t>(table.removal_gain.size())) {
  const float octaves = std::log2(static_cast<float>(std::max(longest, 2.0)));
  for (std::size_t i = 0; i < padded; ++i) {
    const float draw = random.unit(i);
    const auto distance = static_cast<std::uint32_t>(std::exp2(std::pow(draw, skew) * octaves)) - 1;
    const auto signed_distance = static_cast<std::int32_t>(distance);
    offset[i] = (random.bits(i) & 1) != 0 ? signed_distance + 1 : -signed_distance;
    tier[i] = static_cast<std::int32_t>(std::bit_width(distance / 4));
    tier_start[i] = static_cast<std::int32_t>(table.tier_start[static_cast<std::size_t>(tier[i])]);
  }
}

}  // namespace mloga
