// The sizes of all choices are found in parallel, and each chunk is given the greedy choices that it would have by
// itself. A serial pass then mends the chunks' first few lists. The search works on fixed blocks of lists, in parallel,
// and starts and ends each as the greedy pass does, so it is never worse.
#include "bv/references.hpp"

#include "bv/choices.hpp"
#include "bv/encoder.hpp"
#include "bv/reference_search.hpp"

namespace mloga::bv {
namespace {

/// Gives each list the cheapest reference whose chain is not too deep, the nearest among equals.
class Greedy {
 public:
  /// Of the lists from `first` on, with window + 1 sizes each.
  struct Batch {
    std::size_t first;
    std::span<const Bits> sizes;
    std::span<std::uint16_t> references;
  };

  /// Without a limit, depths do not matter, and stay 0.
  Greedy(std::size_t lists, std::size_t window, Node deepest)
      : window_(window), deepest_(deepest), link_depth_(deepest == no_node ? 0 : 1), depth_(lists) {}

  const Node* depth_from(std::size_t list) const { return depth_.data() + list; }

  /// As if no list came before `part`. Returns its bits.
  Bits choose_alone(const Batch& batch, Range part) {
    Bits bits = 0;
    for (std::size_t i = part.begin; i < part.end; ++i) bits += choose(batch, i, std::min(window_, i - part.begin));
    return bits;
  }

  /// Corrects choose_alone(), and `bits` with it, when the lists before are final. Once a window's worth of depths are
  /// as they were, so is every later choice.
  void mend(const Batch& batch, Range part, Bits& bits) {
    for (std::size_t i = part.begin, unchanged = 0; i < part.end && unchanged < window_; ++i) {
      const Node earlier_depth = depth_[batch.first + i];
      bits -= batch.sizes[i * (window_ + 1) + batch.references[i]];
      bits += choose(batch, i, std::min(window_, batch.first + i));
      unchanged = depth_[batch.first + i] == earlier_depth ? unchanged + 1 : 0;
    }
  }

 private:
  /// A size times this, plus its reference, makes the best choice a minimum.
  static constexpr Bits most_choices = 2 * Bits{max_window};

  /// Looks back over `reach` lists, and returns the size.
  Bits choose(const Batch& batch, std::size_t i, std::size_t reach) {
    const Bits* size = &batch.sizes[i * (window_ + 1)];
    const std::size_t list = batch.first + i;
    Bits least = size[0] * most_choices;
#pragma GCC unroll 8
    for (std::size_t r = 1; r <= reach; ++r) {
      const auto too_deep = static_cast<Bits>(depth_[list - r] >= deepest_);
      least = std::min(least, (size[r] * most_choices + r) | (0 - too_deep));
    }
    const std::size_t best = least % most_choices;
    batch.references[i] = static_cast<std::uint16_t>(best);
    depth_[list] = 0;
    depth_[list] = depth_[list - best] + (best > 0 ? link_depth_ : 0);
    return size[best];
  }

  std::size_t window_;
  Node deepest_;
  Node link_depth_;
  Array<Node> depth_;
};

}  // namespace

std::vector<std::uint16_t> greedy_references(const RowBatch& lists, const BvOptions& options, Range range, Bits& lost) {
  const auto window = static_cast<std::size_t>(options.window);
  std::vector<Bits> sizes(range.size() * (window + 1));
  size_choices(lists, options, range, sizes.data());
  std::vector<std::uint16_t> references(range.size());
  const Bits unlimited = Greedy(range.size(), window, no_node).choose_alone({0, sizes, references}, {0, range.size()});
  lost += Greedy(range.size(), window, static_cast<Node>(options.max_references))
              .choose_alone({0, sizes, references}, {0, range.size()}) -
          unlimited;
  return references;
}

std::uint64_t choose_references(const Renumbered& lists, const BvOptions& options, References how,
                                FunctionRef<void(const RowBatch&, Range, std::span<const std::uint16_t>)> take) {
  const auto window = static_cast<std::size_t>(options.window);
  const std::size_t choices = window + 1;
  const std::size_t batch = std::min<std::size_t>(lists.nodes(), (std::size_t{1} << 21) / choices);
  const Node deepest = options.max_references < 0 ? no_node : static_cast<Node>(options.max_references);
  // With a long limit, or none, the greedy choice is the best or nearly so.
  const bool searches = how == References::searched && ReferenceSearch::can_take(window, deepest);
  Array<Bits> sizes(batch * choices);
  Array<std::uint16_t> references(batch);
  Greedy greedy(lists.nodes(), window, deepest);
  std::uint64_t bits = 0;
  Array<Node> storage;
  for (std::size_t first = 0, count = 0; first < lists.nodes(); first += count) {
    constexpr ArcIndex most_arcs = ArcIndex{1} << 24;
    const std::span<const ArcIndex> starts = lists.offsets().subspan(first, std::min(batch, lists.nodes() - first));
    count = static_cast<std::size_t>(std::ranges::upper_bound(starts, starts[0] + most_arcs) - starts.begin());
    const RowBatch rows = lists.fetch(with_models({first, first + count}, options), storage);
    const Chunks parts(lists.offsets().subspan(first, count + 1), 4 * Chunks::default_grain);
    const Greedy::Batch chosen{first, sizes, references};
    const auto size_and_choose = [&](Range part) {
      size_choices(rows, options, {first + part.begin, first + part.end}, sizes.data() + part.begin * choices);
      return greedy.choose_alone(chosen, part);
    };
    for (const Bits part : map_chunks(parts, size_and_choose)) bits += part;
    for (std::size_t chunk = 0; chunk < parts.count(); ++chunk) greedy.mend(chosen, parts[chunk], bits);
    const auto search = [&](Range part) {
      return ReferenceSearch(window, deepest)
          .improve(std::span(sizes).subspan(part.begin * choices), greedy.depth_from(first + part.begin),
                   first + part.begin, std::span(references).subspan(part.begin, part.size()));
    };
    for (const Bits saved : map_chunks(Chunks(searches ? count : 0, ReferenceSearch::block), search)) bits -= saved;
    take(rows, {first, first + count}, references);
  }
  return bits;
}

}  // namespace mloga::bv
