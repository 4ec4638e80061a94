// Finding pairs of lists of which one could be coded as a near copy of the other.
#pragma once

#include "graph/renumbered.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

struct SimilarPair {
  Node a;
  Node b;
  float saving;  ///< in bits, if either is coded against the other
};

/// Tries each list with the `reach` lists after it, and with its neighbours when the lists are sorted by min-hashes,
/// under each of `hashes` functions. Returns the pairs that save bits. One may come more than once.
Array<SimilarPair> similar_lists(const Adjacency& lists, int reach, int hashes, Random random);

/// The share of the entries that each list has in common with the one before it in `order`, from a sample.
double share_of_common_entries(const Adjacency& lists, std::span<const Node> order);

/// The share of the bits that lists could save by copying from those around them, from a sample.
double share_saved_nearby(const Renumbered& lists);

}  // namespace mloga
