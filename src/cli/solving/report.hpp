// The JSON of --report and of score --json.
#pragma once

#include "cli/solving/solve.hpp"
#include "cli/views/measures.hpp"

namespace mloga::cli {

struct Run {
  Result result;
  Score before;  ///< the initial order if there is one, and otherwise the input order
  Score after;
  std::vector<std::pair<std::string, std::uint64_t>> files;  ///< each output, with its bytes
  std::optional<double> written_bits_per_link;
  double read_seconds = 0;
  double write_seconds = 0;
  double score_seconds = 0;
  double total_seconds = 0;
};

std::string score_json(const Score& score);
std::string report_json(const Solve& solve, const Run& run);

}  // namespace mloga::cli
