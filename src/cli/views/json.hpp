// What every JSON document of the program has in common.
#pragma once

#include <nlohmann/json.hpp>

#include "cli/views/measures.hpp"

namespace mloga::cli {

using Json = nlohmann::ordered_json;

/// The version goes up only if a key changes its meaning or goes away.
inline Json new_document(int version = 1) { return {{"format_version", version}}; }

/// File names need not be UTF-8, and JSON must be.
inline std::string to_text(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

inline void add_size(Json& object, const Score& score) {
  object["nodes"] = score.nodes;
  object["arcs"] = score.arcs;
  object["loops"] = score.loops;
}

inline void add_measures(Json& object, const Score& score) {
  for (const Measure& measure : measures) object[measure.key] = score.*measure.value;
}

}  // namespace mloga::cli
