// Stringing similar lists into paths, along which each can copy from the one before.
#pragma once

#include "refinement/copying/similar_lists.hpp"

namespace mloga {

/// A list's neighbour on its path.
struct Tie {
  Node partner = no_node;
  float saving = 0;
};

using Ties = std::array<Tie, 2>;

/// Takes the pairs greedily, the largest saving first, but none that would make a fork or a cycle.
Array<Ties> join_into_paths(std::size_t lists, std::span<const SimilarPair> pairs);

/// What is left to code of each list. One that has an earlier partner loses the entries that it copies from it, unless
/// it is drawn to stand for those that start a new chain of copies.
Adjacency uncopied_entries(const Adjacency& lists, std::span<const Ties> ties, Random random);

}  // namespace mloga
