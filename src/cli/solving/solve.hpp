// What `order` and `compress` share: their options, and the run from reading to the report.
#pragma once

#include "cli/arguments/arguments.hpp"

namespace mloga::cli {

struct Solve {
  using Write = std::function<void(Outputs&, const NamedGraph&, std::span<const Node> position)>;

  Common common;
  Options options;
  std::string initial;
  std::string update;
  std::string report;
  OrderFormat order_format = OrderFormat::pairs;
  BvOptions bv;
  bool shows_measures = true;  ///< in the summary
  /// The output whose bits per link are reported, if one holds the graph.
  std::string stream;

  void add(Command& command);

  /// Opens `files`, orders the graph, has `write` fill them, and reports.
  void run(const std::vector<std::string>& files, const Write& write);

 private:
  void read_start(const NodeNames& names);
  void remark_on_lost_names(const NodeNames& names) const;
};

}  // namespace mloga::cli
