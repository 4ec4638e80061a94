// From a file to the finished graph, and back.
#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>
#include <memory>

#include "benchmarks.hpp"

namespace mloga::perf {
namespace {

namespace fs = std::filesystem;

class Folder {
 public:
  Folder() { fs::create_directory(path_); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  std::string operator/(const char* name) const { return path_ / name; }

 private:
  fs::path path_ = fs::temp_directory_path() / fmt::format("mloga-benchmarks-{}", getpid());
};

/// An edge list whose lines have this form.
std::string relabelled(const Graph& graph, fmt::format_string<Node&, const Node&> line) {
  std::string text;
  for (Node node = 0; node < graph.nodes(); ++node) {
    for (const Node target : graph.targets(node)) text += fmt::format(line, node, target);
  }
  return text;
}

}  // namespace

void add_file_benchmarks(const Graph& graph) {
  const auto folder = std::make_shared<const Folder>();
  const NamedGraph named{graph, NodeNames(graph.nodes()), !graph.weights().empty()};
  Outputs outputs;
  for (const char* file : {"g.txt", "g.txt.gz", "g.mtx", "g.metis"}) write_graph(outputs, *folder / file, named);
  outputs.write(*folder / "long.txt", relabelled(graph, "1{:018}\t1{:018}\n"));
  outputs.write(*folder / "labels.csv", relabelled(graph, "u{},u{}\n"));
  outputs.write(*folder / "quoted.csv", relabelled(graph, "\"Ann {}\",\"Ann {}\"\r\n"));
  outputs.commit();

  // Rates are in bytes of plain text.
  const auto reading = [&](const char* name, const char* file, const char* plain) {
    const auto read = [folder, file](const Execution& execution) {
      read_graph(*folder / file, {.execution = execution});
    };
    add_benchmark(name, graph, read, fs::file_size(*folder / plain));
  };
  reading("read_edge_list", "g.txt", "g.txt");
  reading("read_edge_list_gzip", "g.txt.gz", "g.txt");
  reading("read_edge_list_long_ids", "long.txt", "long.txt");
  reading("read_edge_list_labels", "labels.csv", "labels.csv");
  reading("read_edge_list_quoted", "quoted.csv", "quoted.csv");
  reading("read_metis", "g.metis", "g.metis");
  reading("read_matrix_market", "g.mtx", "g.mtx");
  for (const auto& [name, file] : {std::pair("write_edge_list", "out.txt"), std::pair("write_bv", "out.bv")}) {
    add_benchmark(name, graph, [folder, named, path = *folder / file](const Execution& execution) {
      Outputs discarded;
      write_graph(discarded, path, named, {.execution = execution});
    });
  }
}

}  // namespace mloga::perf
