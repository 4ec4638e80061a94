#include "graph/edge_collector.hpp"

#include <bit>

#include "runtime/base/random.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// Half of this still counts the distinct edges to about 1%.
constexpr std::size_t largest_sample = 16384;
constexpr std::uint64_t smallest_batch = std::uint64_t{1} << 18;
constexpr int shard_bits = 8;

/// A batch costs a pass over the edges before it, so it grows with them. Its edges are numbered in 32 bits.
std::uint64_t batch_size(std::uint64_t edges_before) {
  return std::clamp(edges_before / 6, smallest_batch, std::uint64_t{1} << 31);
}

/// How often the mean edge may be listed before merging as it is read takes less memory than building from all.
double most_listings(Direction direction, bool weighted) {
  if (weighted) return 1.1;
  return direction == Direction::undirected ? 2.1 : 1.6;
}

std::uint64_t bits_of(Edge edge) { return std::bit_cast<std::uint64_t>(edge); }
std::uint64_t hash_of(Edge edge) { return mix(bits_of(edge)); }

/// Adds some edges of a batch to a shard. Only the new edges are hashed into a table, which therefore stays in cache.
class ShardMerger {
 public:
  void merge(EdgeBlock& shard, const EdgeBlock& batch, std::span<const std::uint32_t> chosen) {
    edges_.resize(chosen.size());
    std::transform(chosen.begin(), chosen.end(), edges_.begin(), [&](std::uint32_t i) { return batch.edges[i]; });
    slots_.assign(std::bit_ceil(4 * chosen.size()), none);
    first_.resize(chosen.size());
    std::size_t size = shard.edges.size();
    for (std::uint32_t i = 0; i < chosen.size(); ++i) {
      std::uint32_t& slot = slot_of(edges_[i]);
      first_[i] = slot = std::min(slot, i);
      size += slot == i ? 1 : 0;
    }
    place_.assign(chosen.size(), none);
    for (std::uint32_t place = 0; place < shard.edges.size(); ++place) {
      const std::uint32_t slot = slot_of(shard.edges[place]);
      if (slot == none) continue;
      place_[slot] = place;
      --size;
    }

    shard.edges.reserve(size);
    shard.weights.reserve(size);
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      std::uint32_t& place = place_[first_[i]];
      if (place == none) {
        place = static_cast<std::uint32_t>(shard.edges.size());
        shard.edges.push_back(edges_[i]);
        shard.weights.push_back(0);
      }
      shard.weights[place] += batch.weights.empty() ? 1 : batch.weights[chosen[i]];
    }
  }

 private:
  static constexpr std::uint32_t none = ~0U;

  std::uint32_t& slot_of(Edge edge) {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = hash_of(edge) & mask;
    while (slots_[slot] != none && bits_of(edges_[slots_[slot]]) != bits_of(edge)) slot = (slot + 1) & mask;
    return slots_[slot];
  }

  Array<Edge> edges_;
  Array<std::uint32_t> slots_;  ///< the hash table, of first occurrences in `edges_`
  Array<std::uint32_t> first_;  ///< each edge's first occurrence
  Array<std::uint32_t> place_;  ///< in the shard, by first occurrence
};

}  // namespace

void EdgeCollector::add(EdgeBlock block) {
  if (block.edges.empty()) return;
  count_ += block.edges.size();
  waiting_.push_back(std::move(block));
  if (count_ < next_review_) return;
  review();
  next_review_ = count_ + batch_size(shards_.empty() ? count_ : count_edges(shards_));
}

std::vector<EdgeBlock> EdgeCollector::take() {
  review();
  sample_ = std::vector<std::uint64_t>();
  return std::exchange(shards_.empty() ? waiting_ : shards_, {});
}

void EdgeCollector::review() {
  if (waiting_.empty()) return;
  if (shards_.empty()) {
    sample(std::span(waiting_).subspan(std::exchange(sampled_blocks_, waiting_.size())));
    const double allowed = most_listings(direction_, !waiting_[0].weights.empty());
    const auto distinct = static_cast<double>(sample_rate_ * sample_.size());
    if (static_cast<double>(count_) < smallest_batch + allowed * distinct) return;
    shards_.resize(std::size_t{1} << shard_bits);
  }
  for (std::span<EdgeBlock> rest = waiting_; !rest.empty();) {
    const std::uint64_t wanted = batch_size(count_edges(shards_));
    std::size_t blocks = 0;
    for (std::uint64_t edges = 0; edges < wanted && blocks < rest.size();) edges += rest[blocks++].edges.size();
    merge(joined(rest.first(blocks)));
    rest = rest.subspan(blocks);
  }
  waiting_.clear();
}

void EdgeCollector::sample(std::span<const EdgeBlock> blocks) {
  std::vector<std::vector<std::uint64_t>> drawn(blocks.size());
  run_tasks(blocks.size(), [&, direction = direction_, bar = UINT64_MAX / sample_rate_](std::size_t b) {
    for (const Edge edge : blocks[b].edges) {
      // One product mixes its top bits well enough.
      const std::uint64_t hash = ~(bits_of(in_standard_form(edge, direction)) * 0x9e3779b97f4a7c15ULL);
      if (hash < bar) drawn[b].push_back(hash);
    }
  });
  for (const std::vector<std::uint64_t>& hashes : drawn) sample_.insert(sample_.end(), hashes.begin(), hashes.end());
  sort_keys(sample_);
  sample_.erase(std::unique(sample_.begin(), sample_.end()), sample_.end());
  while (sample_.size() > largest_sample) {
    sample_rate_ *= 2;
    sample_.erase(std::ranges::lower_bound(sample_, UINT64_MAX / sample_rate_), sample_.end());
  }
}

void EdgeCollector::merge(EdgeBlock batch) {
  const auto shard_of = tabulate<std::uint32_t>(batch.edges.size(), [&](std::size_t i) {
    batch.edges[i] = in_standard_form(batch.edges[i], direction_);
    return hash_of(batch.edges[i]) >> (64 - shard_bits);
  });
  const Groups groups = group_items(shard_of, shards_.size());
  PerThread<ShardMerger> merger;
  run_tasks(shards_.size(), [&](std::size_t s) { merger.local().merge(shards_[s], batch, groups[s]); });
}

}  // namespace mloga
