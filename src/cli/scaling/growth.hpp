// Time against the size of the graph, as `scale` gives it for several graphs.
#pragma once

#include "cli/scaling/study.hpp"

namespace mloga::cli {

struct GrowthCurve {
  std::string method;
  std::vector<std::pair<std::string, Trial>> runs = {};  ///< with each graph's name

  static double size_of(const Trial& trial) { return static_cast<double>(trial.nodes + trial.arcs); }

  /// The least-squares line through the logarithms: seconds = factor * size ^ slope. NaN for only one size.
  struct Line {
    double factor;
    double slope;
  };
  Line fit() const;
};

std::string growth_table(const std::vector<GrowthCurve>& curves);
std::string growth_csv(const std::vector<GrowthCurve>& curves);
std::string growth_json(const std::vector<GrowthCurve>& curves);
std::string growth_chart(const PictureFile& file, const std::vector<GrowthCurve>& curves);

}  // namespace mloga::cli
