// The results of `scale`, and the forms that they are written in.
#pragma once

#include <string>
#include <vector>

#include "cli/drawing/picture_file.hpp"
#include "mloga/order.hpp"

namespace mloga::cli {

struct PhaseScaling {
  std::string name;
  double seconds = 0;  ///< the median
  double speed_up = 0;
  double efficiency = 0;
};

struct Trial {
  std::string runtime;
  int threads = 0;
  std::uint64_t nodes = 0;
  std::uint64_t arcs = 0;
  std::vector<PhaseScaling> phases;  ///< the first is "total"
  std::vector<double> repeats = {};  ///< each run's total
  std::uint64_t peak_memory_bytes = 0;
  double bandwidth = 0;   ///< of memory on these threads, in bytes a second
  double other_load = 0;  ///< the CPUs that other processes kept busy meanwhile

  bool was_disturbed() const { return other_load > 0.2; }
};

struct ScalingStudy {
  std::string graph;
  std::string subcommand;  ///< that was timed; empty for the solve alone
  bool weak = false;
  bool pin = false;
  std::string version;
  int repeats = 0;
  Machine machine;
  std::vector<Trial> trials;  ///< by runtime, then by rising thread count
  Scaling limits;
  /// The other steps of the subcommand, or else of `order`, and then the whole command. Empty under weak scaling.
  std::vector<Projection> command;
  bool is_complete = false;

  /// Of what the trials timed.
  const Projection& projection() const { return subcommand.empty() || command.empty() ? limits.solve : command.back(); }
};

/// On Projection::cores[i].
inline double speed_up(const Projection& projection, std::size_t i) {
  return projection.projected_seconds[i] > 0 ? projection.seconds / projection.projected_seconds[i] : 1;
}

std::string study_table(const ScalingStudy& study);
std::string study_csv(const ScalingStudy& study);
std::string study_json(const ScalingStudy& study);
/// What study_chart() needs of that. Throws Error.
ScalingStudy saved_study(const std::string& path);
std::string study_chart(const PictureFile& file, const ScalingStudy& study);

}  // namespace mloga::cli
