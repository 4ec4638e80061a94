#include "io/text/weights.hpp"

#include <cmath>

#include "graph/digraph.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {

double WeightParser::parse(std::string_view text, bool comma_is_decimal) {
  const double weight = parse_real(text, "weight", comma_is_decimal);
  if (std::abs(weight) >= 0x1p53 && text.find_first_of("eEdD") == std::string_view::npos &&
      plain_spelling(text) != fmt::format("{:.0f}", weight)) {
    ++rounded_;
  }
  return weight;
}

bool WeightParser::remark(const std::string& file, const Graph& graph, std::uint64_t listed, Direction direction,
                          const Notify& notify) const {
  if (graph.values().empty()) return false;
  const std::uint64_t distinct =
      direction == Direction::directed ? graph.arcs() : (graph.arcs() + count_loops(graph.stored().lists())) / 2;
  if (listed > distinct) {
    tell(notify, file,
         fmt::format("{} entries repeat an earlier one, and their weights were added to it", listed - distinct));
  }
  if (rounded_ > 0) {
    tell(notify, file,
         fmt::format("{} weights are whole numbers above 2^53, and were rounded to the nearest double",
                     rounded_.load()));
  }
  return rounded_ > 0;
}

}  // namespace mloga::io
