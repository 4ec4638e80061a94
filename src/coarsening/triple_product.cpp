#include "coarsening/triple_product.hpp"

#include <cmath>

#include "graph/copy_rows.hpp"
#include "levels/level_builder.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// The terms of some consecutive rows of P^T W P, in one list. Those inside an aggregate are among them.
struct TermList {
  ArcIndex first = 0;  ///< terms before these
  Array<Node> aggregate;
  Array<float> weight;  ///< empty if they are all the fine level's one weight
};

/// Walks the rows of P^T W P term by term. Listing the terms first makes flat loops of the cache misses, and leaves one
/// mispredicted end for each coarse row where there was one for each fine row.
class Terms {
 public:
  Terms(const Level& fine, const Interpolation& p)
      : fine_(fine), p_(p), members_(transpose(p)), work_(offsets_from_sizes(p.aggregates, [&](std::size_t coarse) {
          ArcIndex arcs = 0;
          for (const std::uint32_t entry : members_[coarse]) arcs += fine.degree(node_of(entry)) * p.order;
          return arcs;
        })) {}

  Chunks chunks() const { return Chunks(work_); }
  /// Terms before each row.
  std::span<const ArcIndex> work() const { return work_; }

  const TermList& list(Range rows, TermList& scratch) const {
    scratch.first = work_[rows.begin];
    const std::size_t count = work_[rows.end] - scratch.first;
    at_least(scratch.aggregate, count + short_row);
    if (p_.order > 1 || !fine_.weights.uniform()) at_least(scratch.weight, count + short_row);
    if (p_.order > 1) {
      list_shared(rows, scratch);
    } else {
      list_whole(rows, scratch);
    }
    return scratch;
  }

  /// Calls foresee(aggregate) for each term, so that the caller can prefetch what it will need of the row's entries.
  template <class Foresee>
  void accumulate(const TermList& list, Node coarse, RowAccumulator& row, const Foresee& foresee) const {
    const auto weight = list.weight.empty() ? fine_.weights.view() : Column<float>::View{list.weight.data(), SIZE_MAX};
    const Node* aggregate = list.aggregate.data();
    const Range terms{work_[coarse] - list.first, work_[coarse + 1] - list.first};
    row.sum(std::min<std::size_t>(terms.size(), p_.aggregates), [&](const auto& add) {
      for (std::size_t i = terms.begin; i < terms.end; ++i) {
        foresee(aggregate[i]);
        add(aggregate[i], static_cast<std::int64_t>(weight[i]));
      }
    });
  }

  /// Nearly the weight of each aggregate's edges, from one pass over the fine rows as they lie. Aggregates are told
  /// apart by their last byte, which keeps the look-ups in the cache and overlooks one edge in 256.
  Array<float> rough_strengths() const {
    const auto mark =
        tabulate<std::uint8_t>(fine_.nodes(), [&](std::size_t node) { return p_.aggregate[node * p_.order]; });
    Array<float> outward(p_.aggregate.size());
    fine_.weights.specialise([&](auto weights) {
      for_each_item(fine_.chunks(), [&](std::size_t node) {
        for (std::size_t entry = node * p_.order; entry < (node + 1) * p_.order; ++entry) {
          const auto own = static_cast<std::uint8_t>(p_.aggregate[entry]);
          float sum = 0;
          for (ArcIndex arc = fine_.offsets[node]; arc < fine_.offsets[node + 1]; ++arc) {
            sum += weights[arc] * static_cast<float>(mark[fine_.targets[arc]] != own);
          }
          outward[entry] = sum * p_.share[entry];
        }
      });
    });
    return sum_over_members<float>([&](std::size_t entry) { return outward[entry]; });
  }

  /// Shares are rounded down and the first entry takes the rest, so volume is conserved to the tick.
  Array<Ticks> radii() const {
    const auto part = [&](std::size_t entry) {
      return static_cast<Ticks>(0.999999 * p_.share[entry] * (fine_.radii[node_of(entry)] - 1));
    };
    return sum_over_members<Ticks>([&](std::size_t entry) {
      if (entry != node_of(entry) * p_.order) return part(entry);
      Ticks rest = fine_.radii[node_of(entry)];
      for (std::size_t other = entry + 1; other < entry + p_.order; ++other) rest -= part(other);
      return rest;
    });
  }

 private:
  /// For each aggregate, the sum of term(entry) over its entries of P.
  template <class T, class Term>
  Array<T> sum_over_members(const Term& term) const {
    Array<T> sums(p_.aggregates);
    for_each_item(Chunks(std::span(members_.offsets).first(sums.size() + 1)), [&](std::size_t coarse) {
      T sum = 0;
      for (const std::size_t entry : members_[coarse]) sum += term(entry);
      sums[coarse] = sum;
    });
    return sums;
  }

  /// The entries of P by aggregate. A last, extra group takes the unused ones.
  static Groups transpose(const Interpolation& p) {
    const auto group = tabulate<Node>(p.aggregate.size(),
                                      [&](std::size_t entry) { return std::min(p.aggregate[entry], p.aggregates); });
    return group_items(group, std::size_t{p.aggregates} + 1);
  }

  std::size_t node_of(std::size_t entry) const { return p_.order == 1 ? entry : entry / p_.order; }

  /// Each fine node is in one aggregate.
  void list_whole(Range rows, TermList& list) const {
    const std::span<const Node> members(members_.items.data() + members_.offsets[rows.begin],
                                        members_.items.data() + members_.offsets[rows.end]);
    const std::size_t count = copy_rows<Node>(fine_.offsets, fine_.targets.data(), members, list.aggregate);
    if (!list.weight.empty()) copy_rows<float>(fine_.offsets, fine_.weights.address(0), members, list.weight);
    look_up(p_.aggregate.data(), list.aggregate.data(), count, list.aggregate.data());
  }

  /// An unused entry of P gives a term inside the aggregate, of no weight.
  void list_shared(Range rows, TermList& list) const {
    std::size_t count = 0;
    for (std::size_t i = members_.offsets[rows.begin]; i < members_.offsets[rows.end]; ++i) {
      const std::size_t entry = members_.items[i];
      for (ArcIndex arc = fine_.offsets[node_of(entry)]; arc < fine_.offsets[node_of(entry) + 1]; ++arc) {
        const std::size_t first = fine_.targets[arc] * p_.order;
        for (std::size_t other = first; other < first + p_.order; ++other) {
          list.aggregate[count] = p_.aggregate[p_.aggregate[other] != no_node ? other : entry];
          list.weight[count++] = p_.share[entry] * p_.share[other] * fine_.weights[arc];
        }
      }
    }
  }

  const Level& fine_;
  const Interpolation& p_;
  Groups members_;
  Array<ArcIndex> work_;
};

/// A coarse arc that stands for `count` like it.
struct SampledArc {
  Node source;
  Node target;
  float weight;
  float count;
};

/// The arcs of a few hundred rows, drawn in proportion to their work.
std::vector<std::vector<SampledArc>> sample_arcs(const Terms& terms) {
  constexpr ArcIndex draws = 256;
  constexpr std::size_t most_per_row = 64;
  const std::span<const ArcIndex> work = terms.work();
  const ArcIndex step = work.back() / draws + 1;
  PerThread<RowAccumulator> scratch;
  PerThread<TermList> lists;
  return map_chunks(Chunks((work.back() + step - 1) / step, 8), [&](Range range) {
    std::vector<SampledArc> arcs;
    RowAccumulator& row = scratch.local();
    for (ArcIndex point = range.begin * step; point < range.end * step; point += step) {
      const auto source = static_cast<Node>(std::upper_bound(work.begin(), work.end(), point) - work.begin() - 1);
      if (point >= work[source] + step) continue;  // an earlier draw hit this row, and counted for this one too
      const ArcIndex hits = (work[source + 1] - point + step - 1) / step;
      terms.accumulate(terms.list({source, source + 1}, lists.local()), source, row, [](Node) {});
      const std::size_t stride = row.size() / (most_per_row * hits) + 1;
      const float count =
          static_cast<float>(stride * hits * step) / static_cast<float>(work[source + 1] - work[source]);
      std::size_t seen = point / step;
      row.drain([&](Node target, std::int64_t sum) {
        if (++seen % stride == 0 && target != source) arcs.push_back({source, target, static_cast<float>(sum), count});
      });
    }
    return arcs;
  });
}

/// An edge survives with probability weight x (rate at one end + rate at the other), capped at 1. A node's rate is
/// inverse to its strength, so a weak node keeps all its edges. If the level needs no thinning, all rates are 1.
Column<float> survival_rates(const Terms& terms, double most_arcs) {
  if (static_cast<double>(terms.work().back()) <= most_arcs) return {};
  const std::vector<std::vector<SampledArc>> sample = sample_arcs(terms);
  const auto expected_arcs = [&](const auto& chance) {
    return sum_items<double>(Chunks(sample.size(), 1), [&](std::size_t part) {
      double total = 0;
      for (const SampledArc& arc : sample[part]) total += arc.count * chance(arc);
      return total;
    });
  };
  if (expected_arcs([](const SampledArc&) { return 1.0F; }) <= most_arcs) return {};

  Array<float> rate = terms.rough_strengths();
  for_each_item(Chunks(rate.size()), [&](std::size_t coarse) { rate[coarse] = 1 / (rate[coarse] + 1); });
  // With no chance capped this scale would be right. The cap makes it too low, and each step corrects towards the goal.
  auto scale = static_cast<float>(most_arcs / 2 / static_cast<double>(rate.size()));
  for (int step = 0; step < 8; ++step) {
    const double kept = expected_arcs([&](const SampledArc& arc) {
      return std::min(1.0F, arc.weight * scale * (rate[arc.source] + rate[arc.target]));
    });
    scale *= static_cast<float>(std::clamp(most_arcs / kept, 1.0, 4.0));
  }
  for_each_item(Chunks(rate.size()), [&](std::size_t coarse) { rate[coarse] *= scale; });
  return Column<float>(std::move(rate));
}

/// Both ends of an edge make the same draw against the same chance, so the level stays symmetric.
std::size_t thin_row(Node node, std::span<RowBuffers::Entry> row, Column<float>::View rate, Random random) {
  const float own_rate = rate[node];
  std::size_t kept = 0;
  for (const RowBuffers::Entry entry : row) {
    const float chance = 0x1p-10F + entry.weight * (own_rate + rate[entry.target]);
    const float draw = random.unit(std::uint64_t{std::min(node, entry.target)} << 32 | std::max(node, entry.target));
    const auto heavier = static_cast<std::int64_t>(std::max(entry.weight / chance, entry.weight));
    row[kept] = {entry.target, static_cast<float>(heavier)};
    kept += static_cast<std::size_t>(draw < chance);
  }
  return kept;
}

}  // namespace

Level triple_product(const Level& fine, const Interpolation& interpolation, const Thinning& thinning) {
  const Terms terms(fine, interpolation);
  const Column<float> rate = survival_rates(terms, thinning.arcs);
  PerThread<TermList> lists;
  const auto fetch_rate = [view = rate.view()](Node other) { prefetch(view.address(other)); };
  const auto fill = [&](Range rows) {
    const TermList& list = terms.list(rows, lists.local());
    return [&terms, &list, &fetch_rate](Node coarse, RowAccumulator& row) {
      terms.accumulate(list, coarse, row, fetch_rate);
    };
  };
  const auto thin = [&](Node coarse, std::span<RowBuffers::Entry> row) {
    return rate.uniform() ? row.size() : thin_row(coarse, row, rate.view(), thinning.random);
  };
  return join_rows(accumulate_rows(terms.chunks(), fill, thin), Column<Ticks>(terms.radii()));
}

}  // namespace mloga
