#include "bv/tuning.hpp"

#include <array>

#include "bv/choices.hpp"
#include "bv/encoder.hpp"
#include "bv/record_coder.hpp"

namespace mloga::bv {
namespace {

constexpr std::array min_intervals{0, 2, 3, 4, 5, 6, 8, 12};
constexpr unsigned most_zeta = 7;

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

using Counters = std::array<ZetaCounter, min_intervals.size() + 1>;

/// Each list takes the model that is best under `options`. The last counter is for the interval length given there.
Counters size_lists(const Adjacency& lists, const BvOptions& options, Range range) {
  const std::size_t choices = static_cast<std::size_t>(options.window) + 1;
  std::vector<Bits> sizes(range.size() * choices);
  size_choices(lists, options, range, sizes.data());
  Counters counters;
  for (std::size_t i = 0; i < counters.size(); ++i) {
    BvOptions trial = options;
    if (i < min_intervals.size()) trial.min_interval = min_intervals[i];
    RecordCoder coder(trial);
    for (std::size_t node = range.begin; node < range.end; ++node) {
      const Bits* size = &sizes[(node - range.begin) * choices];
      coder.write(lists, node, static_cast<std::size_t>(std::min_element(size, size + choices) - size), counters[i]);
    }
  }
  return counters;
}

}  // namespace

BvOptions tuned(const Adjacency& lists, const CompressOptions& given) {
  const BvOptions options = given.bv();
  validate(options);
  if (given.min_interval && given.zeta) return options;
  // One stretch in every few, evenly by arcs: a tenth of a large graph.
  const Chunks stretches = lists.chunks(1024);
  const std::size_t stride = std::clamp<std::size_t>(lists.arcs() / 100'000, 1, 10);
  std::vector<Counters> samples((stretches.count() + stride - 1) / stride);
  run_tasks(samples.size(), [&](std::size_t i) { samples[i] = size_lists(lists, options, stretches[i * stride]); });

  const auto bits = [&](std::size_t interval, unsigned zeta) {
    std::uint64_t sum = 0;
    for (const Counters& sample : samples) sum += sample[interval].size(zeta);
    return sum;
  };
  BvOptions best = options;
  std::uint64_t least = bits(min_intervals.size(), static_cast<unsigned>(options.zeta));
  for (std::size_t i = given.min_interval ? min_intervals.size() : 0; i <= min_intervals.size(); ++i) {
    for (unsigned zeta = 1; zeta <= most_zeta; ++zeta) {
      if ((given.zeta && static_cast<int>(zeta) != options.zeta) || bits(i, zeta) >= least) continue;
      least = bits(i, zeta);
      best.min_interval = i < min_intervals.size() ? min_intervals[i] : options.min_interval;
      best.zeta = static_cast<int>(zeta);
    }
  }
  return best;
}

}  // namespace mloga::bv
