// What the rows of an edge list cannot say of its nodes. It follows them, in comments of the form
// "# Node<TAB>SIDE<TAB>ID<TAB>VOLUME<TAB>NOTE", where all but the id may be empty.
#pragma once

#include "graph/builder.hpp"
#include "io/names/name_table.hpp"
#include "io/names/sides.hpp"

namespace mloga::io {

/// A line for each node that has no edge, or a volume or a note.
void write_node_lines(OutputFile& file, const NamedGraph& graph);

class NodeLines {
 public:
  /// Throws a Fault for a line that is not of that form.
  void add(std::string_view line);

  /// Enters the ids, and gives their tokens as loops, to be numbered with the edges.
  EdgeBlock tokens(NameTable& table) const;
  /// Takes those tokens once they are numbered.
  std::vector<NodeOfSide> sides(const EdgeBlock& numbered) const;
  /// Sets the volumes and the notes.
  void describe(NamedGraph& graph) const;

 private:
  struct Line {
    std::size_t side;
    std::string id;
    double volume;  ///< 0 for none
    std::string note;
  };

  std::vector<Line> lines_;
};

}  // namespace mloga::io
