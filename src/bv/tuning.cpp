#include "bv/tuning.hpp"

#include <array>

#include "bv/choices.hpp"
#include "bv/encoder.hpp"
#include "bv/record_coder.hpp"
#include "bv/references.hpp"

namespace mloga::bv {
namespace {

constexpr std::array other_intervals{0, 2, 3, 5, 6, 8, 12};
constexpr int most_zeta = 7;

/// Sizes a record under every zeta at once.
class ZetaCounter {
 public:
  void unary(std::uint64_t x) { fixed_.unary(x); }
  void gamma(std::uint64_t x) { fixed_.gamma(x); }
  void zeta(std::uint64_t x, unsigned /*k*/) { ++residuals_[floor_log2(x + 1)]; }

  std::uint64_t size(unsigned k) const {
    std::uint64_t bits = fixed_.size();
    for (unsigned log = 0; log < residuals_.size(); ++log) bits += residuals_[log] * zeta_bits(log, k);
    return bits;
  }

 private:
  BitCounter fixed_;
  std::array<std::uint64_t, 33> residuals_{};
};

struct Sizes {
  std::vector<ZetaCounter> by_length;
  /// What the limit on chains costs the greedy choices, which bounds what a search for better ones can gain.
  Bits lost_to_limit = 0;
};

/// Sizes the range under each of these lengths of the shortest interval.
Sizes size_lists(const Renumbered& lists, BvOptions options, Range range, std::span<const int> lengths) {
  Array<Node> storage;
  const RowBatch rows = lists.fetch(with_models(range, options), storage);
  Sizes sizes{std::vector<ZetaCounter>(lengths.size())};
  const std::vector<std::uint16_t> references = greedy_references(rows, options, range, sizes.lost_to_limit);
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    options.min_interval = lengths[i];
    RecordCoder coder(options);
    for (std::size_t node = range.begin; node < range.end; ++node)
      coder.write(rows, node, references[node - range.begin], sizes.by_length[i]);
  }
  return sizes;
}

/// Stretches long enough to hold chains of copies.
StretchSample sample_of(const Renumbered& lists, std::size_t most) {
  return {Chunks(lists.offsets(), 512 + 32 * lists.arcs() / (lists.nodes() + 1U), SIZE_MAX), most};
}

BvOptions tuned_on(const StretchSample& sample, const Renumbered& lists, const CompressOptions& given) {
  BvOptions best = given.bv();
  validate(best);
  if (given.min_interval && given.zeta) return best;
  std::vector<int> lengths{best.min_interval};
  if (!given.min_interval) lengths.insert(lengths.end(), other_intervals.begin(), other_intervals.end());
  const auto sizes = map_chunks(Chunks(sample.count(), 1),
                                [&](Range one) { return size_lists(lists, best, sample[one.begin], lengths); });
  const auto bits = [&](std::size_t length, int zeta) {
    std::uint64_t sum = 0;
    for (const Sizes& stretch : sizes) sum += stretch.by_length[length].size(static_cast<unsigned>(zeta));
    return sum;
  };
  std::uint64_t least = bits(0, best.zeta);
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    for (int zeta = given.zeta.value_or(1); zeta <= given.zeta.value_or(most_zeta); ++zeta) {
      if (bits(i, zeta) >= least) continue;
      least = bits(i, zeta);
      best.min_interval = lengths[i];
      best.zeta = zeta;
    }
  }
  return best;
}

}  // namespace

BvOptions tuned(const Renumbered& lists, const CompressOptions& given) {
  return tuned_on(sample_of(lists, 256), lists, given);
}

std::uint64_t tuned_bits(const Renumbered& lists, const CompressOptions& given) {
  return encoded_bits(lists, tuned(lists, given), References::searched);
}

Estimate estimated_bits(const Renumbered& lists, const CompressOptions& given) {
  constexpr double least_bias = 0.02;  // from the rougher tuning
  constexpr double most_bias = 0.07;   // with what the search for references has been seen to gain
  const BvOptions options = tuned_on(sample_of(lists, 16), lists, given);
  // The sample grows with the graph, as does the cost of being unsure.
  const StretchSample sample = sample_of(lists, 256 + (lists.arcs() >> 17));
  std::vector<double> bits(sample.count());
  const auto lost = sum_items<double>(Chunks(sample.count(), 1), [&](std::size_t i) {
    const Sizes sizes = size_lists(lists, options, sample[i], {&options.min_interval, 1});
    bits[i] = static_cast<double>(sizes.by_length[0].size(static_cast<unsigned>(options.zeta)));
    return static_cast<double>(sizes.lost_to_limit);
  });
  return sample.total(std::min(least_bias + lost / std::accumulate(bits.begin(), bits.end(), 1.0), most_bias), bits);
}

}  // namespace mloga::bv
