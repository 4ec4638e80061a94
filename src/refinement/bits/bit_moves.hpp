// Bit moves: near nodes change places where that shortens the BV stream itself.
#pragma once

#include "refinement/bits/coded_lists.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

struct BitSweep {
  Array<Node> order;  ///< of the nodes of the CodedLists
  std::int64_t predicted_fall = 0;
};

/// One sweep over frames in parallel. A swap that adds b bits is taken with the chance exp(-b / temperature). Each
/// frame takes the others, and the chains of copies, to stay as they are, so check the result.
BitSweep sweep_bit_moves(const CodedLists& coded, float temperature, Random random);

}  // namespace mloga
