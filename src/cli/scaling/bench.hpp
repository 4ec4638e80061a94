// Running the solve, or a whole subcommand, again and again on one graph.
#pragma once

#include <filesystem>

#include "cli/arguments/arguments.hpp"
#include "cli/scaling/study.hpp"

namespace mloga::cli {

enum class Timed { solve, order, compress, pack };

/// Every run must give the same order. Its outputs are real files, in a temporary folder.
class Bench {
 public:
  /// The graph is read again in each run of a subcommand, if `common` names a file that allows it.
  Bench(NamedGraph graph, Common common, Options options, Timed timed);
  Bench(const Bench&) = delete;
  Bench& operator=(const Bench&) = delete;
  ~Bench();

  Scaling limits(Runtime runtime);
  /// What else the subcommand does, or `order` where the solve alone is timed; and last the whole of it.
  std::vector<Projection> project_command(const Projection& solve, Runtime runtime);
  Trial time(Runtime runtime, int threads, int repeats);

 private:
  struct Step {
    const char* name;
    std::function<void()> run;
  };

  /// All but the solve.
  std::vector<Step> other_steps();
  void write() const;
  Result solve(bool measure_scaling);

  NamedGraph graph_;
  Common common_;
  Options options_;
  Timed timed_;
  std::filesystem::path folder_;
  std::vector<Node> first_order_;
};

}  // namespace mloga::cli
