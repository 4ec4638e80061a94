// The sections of an archive that have an item for each node.
#pragma once

#include "archive/section.hpp"
#include "io/names/names.hpp"

namespace mloga::archive {

/// Names that are all numbers, and names of any kind.
Section encode_numbers(const NodeNames& names, Layout layout);
NodeNames decode_numbers(const Section& section, Layout layout);
Section encode_labels(const NodeNames& names, Layout layout);
NodeNames decode_labels(const Section& section, Layout layout);

Section encode_notes(std::span<const std::string> notes);
std::vector<std::string> decode_notes(const Section& section);

Section encode_volumes(std::span<const double> volumes);
std::vector<double> decode_volumes(const Section& section);

}  // namespace mloga::archive
