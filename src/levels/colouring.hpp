// Graph colouring, and sweeps that take one colour class at a time.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "levels/level.hpp"

namespace mloga {

/// A proper colouring of a dense level has hundreds of classes, each with a barrier, and most too small to feed many
/// cores. So the palette is fixed, and where it runs out a few neighbours share a colour.
inline constexpr std::size_t colours = 8;

/// Each node's colour: the one that is rarest among its neighbours so far.
Array<std::uint8_t> colour_nodes(const Level& graph);

/// New values for some nodes.
template <class T>
using Updates = std::vector<std::pair<Node, T>>;

class Colouring {
 public:
  explicit Colouring(const Level& graph);
  Colouring(const Colouring&) = delete;
  Colouring& operator=(const Colouring&) = delete;

  /// Hands every node once to relax(nodes, updates), in batches from one class. `values` get the updates when the class
  /// is done, so `relax` may read any of them without locks, and sees what all earlier classes did.
  template <class T, class Relax>
  void sweep(Array<T>& values, const Relax& relax) const {
    std::vector<Updates<T>> updates;
    for (const auto& batches : batches_) {
      updates.resize(batches.size());
      run_tasks(batches.size(), [&](std::size_t i) {
        Updates<T> own = std::move(updates[i]);  // off the cache line that it shares with the next
        own.clear();
        relax(batches[i], own);
        updates[i] = std::move(own);
      });
      for_each_item(Chunks(batches.size(), 4), [&](std::size_t i) {
        for (const auto& [node, value] : updates[i]) values[node] = value;
      });
    }
  }

 private:
  Array<Node> nodes_;                                        ///< by colour
  std::vector<std::vector<std::span<const Node>>> batches_;  ///< for each colour
};

}  // namespace mloga
