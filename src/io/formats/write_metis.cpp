// METIS holds a simple undirected graph, with whole numbers for the weights of its edges and vertices.
#include <cmath>

#include "io/bytes/output_file.hpp"
#include "io/formats/formats.hpp"
#include "io/rows/rearrange.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

bool fits_metis(double value) { return value >= 1 && value < 0x1p31 && value == std::floor(value); }

/// The number of vertex weights that every note is made of, or 0.
std::size_t weights_in_notes(std::span<const std::string> notes) {
  const std::size_t count = notes.empty() ? 0 : words_of(notes[0]).size();
  const auto is_other = [&](std::size_t node) {
    const std::vector<std::string_view> words = words_of(notes[node]);
    return words.size() != count || !std::ranges::all_of(words, [](auto word) { return as_count(word).has_value(); });
  };
  return count_items(Chunks(notes.size()), is_other) == 0 ? count : 0;
}

/// A graph's only column is its weights, whether or not the solver was to use them.
NamedGraph weighed_if_possible(NamedGraph graph) {
  const auto is_weight = [](std::string_view cell) { return fits_metis(as_number(cell).value_or(0)); };
  if (graph.weighted || !graph.table || graph.table->width > 1 || !graph.table->all_rows(is_weight)) return graph;
  return weighed_by(std::move(graph), 0);
}

}  // namespace

void write_metis(OutputFile& file, NamedGraph graph, const WriteOptions& options) {
  graph = weighed_if_possible(std::move(graph));
  const Digraph& input = graph.graph.storage();
  const bool symmetric = is_symmetric(input);
  const Digraph both_ways = symmetric ? Digraph{} : symmetrised(input);
  const Digraph& lists = symmetric ? input : both_ways;
  const std::uint64_t loops = count_loops(lists);
  const std::uint64_t distinct = graph.table && has_undirected_rows(graph) ? (input.arcs() + loops) / 2 : input.arcs();
  const std::span<const double> volumes = graph.graph.volumes();
  const bool has_weights = graph.weighted && std::ranges::all_of(lists.weights, fits_metis);
  const std::size_t noted = weights_in_notes(graph.notes);
  const auto is_noted = [&](std::size_t node) {
    return std::max(as_number(words_of(graph.notes[node])[0]).value_or(0), 1.0) == volumes[node];
  };
  const bool has_volumes =
      !volumes.empty() && (noted > 0 ? count_items(Chunks(volumes.size()), is_noted) == volumes.size()
                                     : std::ranges::all_of(volumes, fits_metis));

  Losses losses;
  const bool has_sides = !graph.names.sides().empty();
  const std::string ids = has_sides ? "" : first_ids_comment(graph.names, options, losses);
  losses.add_if(has_sides, "the two sides and their ids");
  losses.add_if(!symmetric, "the directions of the arcs");
  losses.add_if(loops > 0, fmt::format("{} loops", loops));
  losses.add_if(count_arc_lines(graph) > distinct, "the repeats of arcs");
  losses.add_columns(graph, has_weights ? std::optional(graph.table->weight_column) : std::nullopt);
  losses.add_if(!volumes.empty() && !has_volumes, "the volumes");
  losses.add_if(!graph.notes.empty() && noted == 0, "the values of the nodes");
  losses.settle(file.name(), options);

  const bool weighs_nodes = noted > 0 || has_volumes;
  std::string code = has_weights || weighs_nodes ? fmt::format(" 0{:d}{:d}", weighs_nodes, has_weights) : "";
  if (noted > 1) code += fmt::format(" {}", noted);
  file.write(fmt::format("{}{} {}{}\n", ids, lists.nodes(), (lists.arcs() - loops) / 2, code));
  const auto format = [&](Range range, std::string& out) {
    for (std::size_t node = range.begin; node < range.end; ++node) {
      const std::size_t start = out.size();
      const auto add = [&](double number) {
        append_number(out.size() > start ? out += ' ' : out, static_cast<std::uint64_t>(number));
      };
      if (noted > 0) out += graph.notes[node];
      if (noted == 0 && has_volumes) add(volumes[node]);
      for (ArcIndex arc = lists.offsets[node]; arc < lists.offsets[node + 1]; ++arc) {
        if (lists.targets[arc] == node) continue;
        add(lists.targets[arc] + 1);
        if (has_weights) add(lists.weight(arc));
      }
      out += '\n';
    }
  };
  file.write_chunks(lists.nodes(), format,
                    1 + OutputFile::lines_per_chunk * lists.nodes() / (lists.arcs() + lists.nodes() + 1));
}

}  // namespace mloga::io
