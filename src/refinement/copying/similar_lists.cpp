#include "refinement/copying/similar_lists.hpp"

#include <bit>

#include "graph/permutation.hpp"
#include "graph/sampling.hpp"
#include "runtime/base/rough_log.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// A one-permutation min-hash: hashes fall into bins, and each bin keeps a byte of its least, or 0 if it has none. Two
/// lists agree in a bin about as often as their entries do, and it takes many bins to tell near copies apart.
struct Sketch {
  static constexpr int bin_bits = 5;

  std::array<std::uint8_t, 1 << bin_bits> bins;

  bool resembles(const Sketch& other) const {
    // Counts of one byte keep the loop in vectors.
    std::uint8_t filled = 0;
    std::uint8_t agreeing = 0;
    for (std::size_t i = 0; i < bins.size(); ++i) {
      filled += (bins[i] | other.bins[i]) != 0 ? 1 : 0;
      agreeing += static_cast<int>(bins[i] == other.bins[i]) & static_cast<int>(bins[i] != 0);
    }
    return 4 * agreeing >= std::max<int>(filled, 1);
  }

  /// A key that brings like sketches together as the bins would, and is quicker to compare.
  auto words() const { return std::bit_cast<std::array<std::uint64_t, sizeof bins / 8>>(bins); }
};

struct Sketches {
  Array<Sketch> of_list;
  /// Each list's entry of least hash, or else its own number. In that order, lists are read from all over memory less.
  Array<Node> least;

  Sketches(const Adjacency& lists, Random random) : of_list(lists.nodes()), least(lists.nodes()) {
    for_each_chunk(lists.chunks(), [&](Range range) {
      for (std::size_t first = range.begin; first < range.end; first += batch)
        add(lists, {first, std::min(first + batch, range.end)}, random);
    });
  }

 private:
  static constexpr std::size_t batch = 128;

  void add(const Adjacency& lists, Range rows, Random random) {
    std::array<std::array<std::uint32_t, sizeof(Sketch)>, batch> minima;
    std::array<std::uint64_t, batch> lowest;  // a hash, and below it the entry
    for (std::size_t row = 0; row < rows.size(); ++row) {
      minima[row].fill(UINT32_MAX);
      lowest[row] = std::uint64_t{UINT32_MAX} << 32 | (rows.begin + row);
    }
    for_each_arc(lists, rows, [&](Node list, ArcIndex arc) {
      const auto hash = static_cast<std::uint32_t>(random.bits(lists.targets[arc]));
      std::uint32_t& minimum = minima[list - rows.begin][hash >> (32 - Sketch::bin_bits)];
      minimum = std::min(minimum, hash);
      lowest[list - rows.begin] = std::min(lowest[list - rows.begin], std::uint64_t{hash} << 32 | lists.targets[arc]);
    });
    for (std::size_t row = 0; row < rows.size(); ++row) {
      Sketch sketch;
      for (std::size_t i = 0; i < sketch.bins.size(); ++i) sketch.bins[i] = static_cast<std::uint8_t>(~minima[row][i]);
      of_list[rows.begin + row] = sketch;
      least[rows.begin + row] = static_cast<Node>(lowest[row]);
    }
  }
};

constexpr float reference_bits = 3;

/// About what BV spends on a gap, or on the length of a stretch that is copied or skipped.
float gap_bits(Node gap) { return 2.5F + 1.33F * straight_log2(static_cast<float>(gap)); }
float stretch_bits(Node length) { return 1 + 2 * straight_log2(static_cast<float>(length + 1)); }

/// BV codes a list's first entry by its distance from the list's own node.
float first_bits(Node owner, Node entry) { return gap_bits(2 * (std::max(owner, entry) - std::min(owner, entry)) + 1); }

/// Sizes a list against a model, from the steps of merging the two.
class Copier {
 public:
  explicit Copier(Node owner) : owner_(owner) {}

  void pass_model_entries(bool is_copied, std::size_t count = 1) {
    if (is_copied != std::exchange(is_copying_, is_copied)) bits_ += stretch_bits(std::exchange(stretch_, 0));
    stretch_ += static_cast<Node>(count);
  }
  void add_own_entry(Node entry) {
    bits_ += last_ == no_node ? first_bits(owner_, entry) : gap_bits(entry - last_);
    last_ = entry;
  }
  float bits() const { return bits_; }

 private:
  Node owner_;
  float bits_ = 0;
  Node last_ = no_node;
  Node stretch_ = 0;
  bool is_copying_ = true;
};

float bits_alone(const RowBatch& lists, Node list) {
  Copier copier(list);
  for (const Node entry : lists.row(list)) copier.add_own_entry(entry);
  return copier.bits();
}

/// The mean over the two directions. `alone` is the sum of the two lists' bits without a model.
float saving_of(const RowBatch& lists, Node a, Node b, float alone) {
  const std::span<const Node> x = lists.row(a);
  const std::span<const Node> y = lists.row(b);
  Copier one(a);
  Copier other(b);
  for (std::size_t i = 0, j = 0; i < x.size() || j < y.size();) {
    if (j == y.size() || (i < x.size() && x[i] < y[j])) {
      one.add_own_entry(x[i++]);
      other.pass_model_entries(false);
    } else if (i == x.size() || y[j] < x[i]) {
      other.add_own_entry(y[j++]);
      one.pass_model_entries(false);
    } else {
      const std::size_t same = common_start(x.subspan(i), y.subspan(j));
      one.pass_model_entries(true, same);
      other.pass_model_entries(true, same);
      i += same;
      j += same;
    }
  }
  return (alone - one.bits() - other.bits()) / 2 - reference_bits;
}

}  // namespace

Array<SimilarPair> similar_lists(const Adjacency& lists, int reach, int hashes, Random random) {
  Array<float> alone(lists.nodes());
  for_each_item(lists.chunks(), [&](std::size_t list) { alone[list] = bits_alone(lists, static_cast<Node>(list)); });
  std::vector<std::vector<SimilarPair>> found;
  const auto try_neighbours = [&](const Sketches& sketches, std::span<const Node> order, std::size_t distance,
                                  Node tried) {
    const auto pairs_from = [&](Range range) {
      std::vector<SimilarPair> pairs(range.size() * distance);
      std::size_t count = 0;
      for (std::size_t i = range.begin; i < range.end; ++i) {
        prefetch(&sketches.of_list[order[std::min(i + 16, order.size() - 1)]]);
        for (std::size_t j = i + 1; j <= i + distance && j < order.size(); ++j) {
          pairs[count] = {order[i], order[j], 0};
          const bool is_new = std::max(order[i], order[j]) - std::min(order[i], order[j]) > tried;
          count += static_cast<std::size_t>(is_new & sketches.of_list[order[i]].resembles(sketches.of_list[order[j]]));
        }
      }
      pairs.resize(count);
      for (std::size_t i = 0; i < pairs.size(); ++i) {
        const Node later = pairs[std::min(i + 8, pairs.size() - 1)].b;
        prefetch(&lists.offsets[later]);
        prefetch(&alone[later]);
        prefetch(lists.row(pairs[std::min(i + 4, pairs.size() - 1)].b).data());
        auto& [a, b, saving] = pairs[i];
        saving = saving_of(lists, a, b, alone[a] + alone[b]);
      }
      std::erase_if(pairs, [](const SimilarPair& pair) { return pair.saving <= 0; });
      pairs.shrink_to_fit();
      return pairs;
    };
    for (auto& pairs : map_chunks(Chunks(order.size(), 256), pairs_from)) found.push_back(std::move(pairs));
  };
  for (int i = 0; i < hashes; ++i) {
    const Sketches sketches(lists, random.fork(static_cast<std::uint64_t>(i)));
    if (i == 0) try_neighbours(sketches, identity(lists.nodes()), static_cast<std::size_t>(reach), 0);
    const auto is_before = [&](Node a, Node b) { return sketches.of_list[a].words() < sketches.of_list[b].words(); };
    try_neighbours(sketches, sorted_by(sketches.least, lists.nodes(), is_before), 1, static_cast<Node>(reach));
  }
  return joined(found);
}

double share_of_common_entries(const Adjacency& lists, std::span<const Node> order) {
  const StretchSample sample(Chunks(std::max<std::size_t>(order.size(), 1) - 1, 1, SIZE_MAX), 4096);
  const auto entries = [&](Range one) { return lists.degree(order[one.end]); };
  const auto common = [&](Range one) {
    std::vector<Node> both;
    std::ranges::set_intersection(lists.row(order[one.begin]), lists.row(order[one.end]), std::back_inserter(both));
    return both.size();
  };
  return sample.total(0, common).value / std::max(sample.total(0, entries).value, 1.0);
}

double share_saved_nearby(const Renumbered& lists) {
  constexpr Node window = 4;
  constexpr float least_saving = 4;  // in bits; smaller savings come and go by chance
  const StretchSample sample(Chunks(lists.offsets(), 512 + 16 * lists.arcs() / (lists.nodes() + 1U), SIZE_MAX), 64);
  const auto sums = map_chunks(Chunks(sample.count(), 1), [&](Range one) {
    const Range nodes = sample[one.begin];
    Array<Node> storage;
    const RowBatch rows = lists.fetch(nodes, storage);
    std::vector<float> alone;
    double saved = 0;
    for (auto a = static_cast<Node>(nodes.begin); a < nodes.end; ++a) {
      alone.push_back(bits_alone(rows, a));
      float best = 0;
      for (Node back = 1; back <= window && back < alone.size(); ++back)
        best =
            std::max(best, saving_of(rows, a, a - back, alone.back() + alone[alone.size() - 1 - back]) - least_saving);
      saved += best;
    }
    return std::pair(saved, std::accumulate(alone.begin(), alone.end(), 0.0));
  });
  double saved = 0;
  double all = 1;
  for (const auto& sum : sums) {
    saved += sum.first;
    all += sum.second;
  }
  return saved / all;
}

}  // namespace mloga
