#include "refinement/bits/bit_moves.hpp"

#include <cmath>

#include "graph/permutation.hpp"
#include "refinement/bits/framed_record.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {
namespace {

/// At either end of a frame, this many nodes stay. So no list has models that move in two frames.
constexpr Spot margin = 4;
constexpr float longest_swap = 16;
constexpr int swaps_per_node = 4;
/// A list chooses among its present model and the few best of those that one move could bring into its window.
constexpr std::size_t most_models = 4;
constexpr Spot model_reach = 8;
/// A node that more lists hold stays, since pricing its moves would take most of the time.
constexpr std::size_t most_holders = 512;

/// One way to code a list.
struct Choice {
  FramedRecord record;
  Spot model;         ///< the list's own spot if the choice is always open
  std::int64_t rest;  ///< the bits that do not depend on the order
};

struct List {
  Spot owner;
  std::int64_t bits;
  Range choices;
};

constexpr Spots bit_of(Spot spot) { return spot >= 0 && spot < frame_size ? Spots{1} << spot : 0; }

class Frame {
 public:
  explicit Frame(const CodedLists& coded)
      : coded_(coded),
        coder_(coded.options()),
        lengths_(coded.options()),
        window_(std::min(coded.options().window, 2 * margin)) {}

  /// Improves the part of `order` in the frame that starts at `first`, and returns the fall in bits.
  std::int64_t improve(std::int64_t first, float temperature, Random random, std::span<Node> order) {
    load(first);
    std::int64_t fall = 0;
    for (int round = 0; round < swaps_per_node; ++round) {
      for (Spots left = movable_; left != 0; left &= left - 1) {
        const Spot a = std::countr_zero(left);
        const int trial = round * frame_size + a;
        const Random draws = random.fork(static_cast<std::uint64_t>(trial));
        const Swap swap{a, a + static_cast<Spot>(std::pow(longest_swap + 1, draws.unit(0)))};
        if ((movable_ & bit_of(swap.b)) == 0) continue;
        const std::int64_t rise = price(swap);
        if (rise > 0 && static_cast<float>(rise) >= -temperature * std::log1p(-draws.unit(1))) continue;
        apply(swap);
        std::swap(order[node_at(swap.a)], order[node_at(swap.b)]);
        fall -= rise;
      }
    }
    return fall;
  }

 private:
  std::size_t node_at(Spot spot) const { return static_cast<std::size_t>(first_ + spot); }
  /// The nearest spot that holds a node, or is just past the last.
  Spot clamp(Spot spot) const {
    return static_cast<Spot>(std::clamp<std::int64_t>(first_ + spot, 0, coded_.lists().nodes()) - first_);
  }
  std::vector<Node>& touching(Spot spot) { return touching_[static_cast<std::size_t>(spot)]; }
  std::span<Choice> choices_of(const List& list) {
    return std::span(choices_).subspan(list.choices.begin, list.choices.size());
  }

  /// The lists that a move can give another model are free to choose. All others keep the one that they have.
  void load(std::int64_t first) {
    first_ = first;
    lists_.clear();
    choices_.clear();
    for (std::vector<Node>& lists : touching_) lists.clear();
    const Spot free_begin = clamp(margin);
    const Spot free_end = clamp(frame_size - margin + window_);
    for (Spot spot = free_begin; spot < free_end; ++spot) add_free_list(spot);

    holders_.clear();
    movable_ = 0;
    for (Spot spot = free_begin; spot < clamp(frame_size - margin); ++spot) {
      const std::span<const Node> holders = coded_.holders(node_at(spot));
      if (holders.size() > most_holders) continue;
      holders_.insert(holders_.end(), holders.begin(), holders.end());
      movable_ |= bit_of(spot);
    }
    sort_ids(holders_);
    holders_.erase(std::unique(holders_.begin(), holders_.end()), holders_.end());
    for (const Node node : holders_) {
      const auto spot = static_cast<Spot>(node - first);
      if (spot >= free_begin && spot < free_end) continue;
      choices_.push_back({{coded_.record(node), coded_.lists().row(node), coded_.model(node), first}, spot, 0});
      add_list(spot, choices_.size() - 1);
    }
  }

  /// For a list's own spot, none.
  std::span<const Node> model_at(Spot other, Spot owner) const {
    return other == owner ? std::span<const Node>() : coded_.lists().row(node_at(other));
  }

  /// Fills `models_` with the list's size alone, and then its smaller sizes under the models in reach, best first.
  void rank_models(Spot owner) {
    const std::size_t node = node_at(owner);
    const auto size_with = [&](Spot other) {
      bv::BitCounter counter;
      coder_.write_parts(coder_.split(coded_.lists().row(node), model_at(other, owner)), node, other != owner, counter);
      return std::pair(static_cast<std::int64_t>(counter.size()), other);
    };
    models_.assign({size_with(owner)});
    if (window_ == 0) return;
    const Spot end = std::max(owner, clamp(std::min(owner + model_reach + 1, frame_size - margin)));
    for (Spot other = clamp(std::max(owner - model_reach, margin) - window_); other < end; ++other) {
      if (model_at(other, owner).empty() || !coded_.may_copy(node, node_at(other))) continue;
      if (const auto model = size_with(other); model.first < models_[0].first) models_.push_back(model);
    }
    std::sort(models_.begin() + 1, models_.end());
  }

  void add_free_list(Spot owner) {
    const std::span<const Node> list = coded_.lists().row(node_at(owner));
    if (list.empty()) return;
    rank_models(owner);
    const std::size_t first_choice = choices_.size();
    for (std::size_t i = 0; i < models_.size(); ++i) {
      const auto [size, other] = models_[i];
      if (i > most_models && owner - other != coded_.reference(node_at(owner))) continue;
      const FramedRecord record(coder_.split(list, model_at(other, owner)), list, model_at(other, owner), first_);
      choices_.push_back({record, other, size - record.bits(lengths_, {}, owner)});
    }
    add_list(owner, first_choice);
  }

  void add_list(Spot owner, std::size_t first_choice) {
    List& list = lists_.emplace_back(List{owner, 0, {first_choice, choices_.size()}});
    list.bits = bits_after({}, list);
    Spots spots = 0;
    for (const Choice& choice : choices_of(list)) spots |= choice.record.spots() | bit_of(choice.model);
    for (; spots != 0; spots &= spots - 1) {
      touching(std::countr_zero(spots)).push_back(static_cast<Node>(lists_.size() - 1));
    }
  }

  std::int64_t bits_after(Swap swap, const List& list) {
    const Spot owner = swap.of(list.owner);
    auto least = std::numeric_limits<std::int64_t>::max();
    for (const Choice& choice : choices_of(list)) {
      const Spot reference = owner - swap.of(choice.model);
      if (reference < 0 || reference > window_) continue;
      least = std::min(least, choice.rest + reference + choice.record.bits(lengths_, swap, owner));
    }
    return least;
  }

  /// The change in bits. Leaves the lists that the swap touches in `touched_`, and their sizes in `sizes_`.
  std::int64_t price(Swap swap) {
    touched_.clear();
    std::set_union(touching(swap.a).begin(), touching(swap.a).end(), touching(swap.b).begin(), touching(swap.b).end(),
                   std::back_inserter(touched_));
    sizes_.resize(touched_.size());
    std::int64_t rise = 0;
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      sizes_[i] = bits_after(swap, lists_[touched_[i]]);
      rise += sizes_[i] - lists_[touched_[i]].bits;
    }
    return rise;
  }

  /// Takes the swap that was priced last.
  void apply(Swap swap) {
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      List& list = lists_[touched_[i]];
      list.owner = swap.of(list.owner);
      list.bits = sizes_[i];
      for (Choice& choice : choices_of(list)) {
        choice.record.apply(swap);
        choice.model = swap.of(choice.model);
      }
    }
    std::swap(touching(swap.a), touching(swap.b));
  }

  const CodedLists& coded_;
  bv::RecordCoder coder_;
  CodeLengths lengths_;
  Spot window_;
  std::int64_t first_ = 0;
  Spots movable_ = 0;
  std::vector<List> lists_;
  std::vector<Choice> choices_;
  std::array<std::vector<Node>, frame_size> touching_;  ///< the lists whose size depends on the node at each spot
  std::vector<Node> holders_;
  std::vector<std::pair<std::int64_t, Spot>> models_;
  std::vector<Node> touched_;
  std::vector<std::int64_t> sizes_;
};

}  // namespace

BitSweep sweep_bit_moves(const CodedLists& coded, float temperature, Random random) {
  const std::size_t shift = random.below(0, frame_size);
  BitSweep sweep{identity(coded.lists().nodes())};
  const std::size_t frames = (sweep.order.size() + shift + frame_size - 1) / frame_size;
  const std::vector<std::int64_t> falls = map_chunks(Chunks(frames, 4), [&](Range range) {
    Frame frame(coded);
    std::int64_t fall = 0;
    for (std::size_t i = range.begin; i < range.end; ++i) {
      fall += frame.improve(static_cast<std::int64_t>(i * frame_size - shift), temperature, random.fork(i + 1),
                            sweep.order);
    }
    return fall;
  });
  sweep.predicted_fall = std::accumulate(falls.begin(), falls.end(), std::int64_t{0});
  return sweep;
}

}  // namespace mloga
