// Choosing the codes that suit a graph.
#pragma once

#include "graph/digraph.hpp"
#include "mloga/compress.hpp"

namespace mloga::bv {

/// The settings, with those that are not set at the values that make a sample of the lists smallest.
BvOptions tuned(const Adjacency& lists, const CompressOptions& given);

}  // namespace mloga::bv
