// The section of an archive that holds the arcs.
#pragma once

#include "archive/section.hpp"
#include "graph/builder.hpp"
#include "graph/sampling.hpp"

namespace mloga::archive {

enum class Shape {
  out_lists,       ///< each arc in the list of its source
  symmetric,       ///< each edge once, in the list of its earlier end
  directed_pairs,  ///< the same, with the directions in which it is an arc
};

/// What each arc has beside its ends, up to version 2.
enum class Values { none, unsigned_values, signed_values };

/// How the lists are coded.
struct Form {
  Shape shape = Shape::out_lists;
  bool near_copies = false;
};

struct CodedArcs {
  Form form;
  Section lists;
};

/// In the shape that makes a sample of them smallest.
CodedArcs encode_arcs(const Adjacency& graph);
/// The bytes of that, from a sample.
Estimate estimated_bytes(const Adjacency& graph);

/// A symmetric graph's edges come once each.
std::vector<EdgeBlock> decode_arcs(const Section& section, Node nodes, Form form, Values values);

}  // namespace mloga::archive
