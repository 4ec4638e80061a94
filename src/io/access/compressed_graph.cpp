#include "mloga/compressed_graph.hpp"

#include <filesystem>

#include "graph/permutation.hpp"
#include "io/access/stored_lists.hpp"
#include "io/archive/archive.hpp"
#include "io/bytes/output_file.hpp"
#include "io/files/compressed_set.hpp"
#include "io/names/names.hpp"
#include "io/rows/rearrange.hpp"
#include "io/text/cells.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

struct CompressedGraph::State {
  std::string path;
  NodeNames names;
  std::uint64_t arcs = 0;
  std::shared_ptr<const io::MappedFile> file = {};
  archive::CodedRows rows = {};
  std::shared_ptr<const io::StoredLists> out = {};
  std::shared_ptr<const io::StoredLists> in = {};  ///< may be null
  /// Both are empty if the lists are in the order of the ids.
  Array<Node> position = {};
  Array<Node> order = {};

  void open_set(std::optional<OrderFormat> format, const Notify& notify, bool by_position) {
    const std::string base = io::bv_base(path);
    const io::BvProperties properties = io::read_properties(base);
    out = io::bv_lists(base, properties);
    arcs = properties.header.arcs;
    names = NodeNames(properties.header.nodes);
    if (by_position) return;
    const io::SideFiles sides(base, properties, format, notify);
    names = sides.order.names;
    order = inverse(sides.order.position);
    file = sides.rows_file;
    rows = sides.contents.rows;
  }

  void open_pages(const archive::Contents& contents) {
    out = io::paged_lists(path, contents, contents.lists);
    if (contents.form.shape == archive::Shape::symmetric) in = out;
    if (!contents.in_lists.blocks.empty()) in = io::paged_lists(path, contents, contents.in_lists);
    order = archive::order_of(contents);
    names = archive::names_of(contents);
  }

  void open_archive(const Execution& execution, const Notify& notify) {
    file = std::make_shared<const io::MappedFile>(path);
    const archive::Contents contents = archive::parsed(file->bytes());
    arcs = contents.arcs;
    rows = contents.rows;
    if (contents.layout == archive::Layout::pages) return open_pages(contents);
    if (contents.values == archive::Values::none) {
      names = archive::names_of(contents);
      return take_decoded(Graph(archive::lists_of(contents)));
    }
    open_whole(execution, notify);
  }

  /// For an archive that is itself compressed, or that holds its weights among its lists.
  void open_whole(const Execution& execution, const Notify& notify) {
    const NamedGraph graph =
        read_graph(path, {.format = GraphFormat::archive, .execution = execution, .notify = notify});
    names = graph.names;
    arcs = graph.graph.arcs();
    rows = archive::described(io::with_table(graph), archive::Layout::pages).rows;
    take_decoded(graph.graph);
  }

  void take_decoded(const Graph& graph) {
    out = io::decoded_lists(graph);
    in = io::decoded_in_lists(graph);
  }

  const io::StoredLists& lists(Way way) const {
    if (way == Way::out) return *out;
    if (in) return *in;
    throw Error(io::located(
        path, 0, "this has no lists of the arcs that lead to a node; pack the graph with --random-access --in-lists"));
  }

  Node checked(std::size_t number) const {
    if (number < names.size()) return static_cast<Node>(number);
    throw std::invalid_argument(fmt::format("{} is out of range: there are {} nodes", number, names.size()));
  }

  Node position_of(Node node) const { return order.empty() ? checked(node) : position[checked(node)]; }
  Node node_at(std::size_t place) const { return order.empty() ? static_cast<Node>(place) : order[place]; }

  void to_nodes(std::span<Node> positions) const {
    if (order.empty()) return;
    look_up(order.data(), positions.data(), positions.size(), positions.data());
    sort_ids(positions);
  }

  /// Stretches of the positions, for a scan.
  Chunks parts() const { return Chunks(names.size(), 1 + (names.size() << 16) / (arcs + names.size() + 1), SIZE_MAX); }

  /// For each position, the sum of x over its list.
  template <class T>
  Array<T> pulled(const io::StoredLists& stored, const auto& sum_over) const {
    Array<T> sums(names.size());
    for_each_chunk(parts(), [&](Range part) {
      stored.scan(part, [&](Node place, std::span<const Node> list) { sums[place] = sum_over(list); });
    });
    return sums;
  }

  /// For each position, the sum of value_of() the lists that hold it. A wave of arcs is dealt into bands of targets, so
  /// that each sum is taken in the order of the sources on any number of threads.
  template <class T>
  Array<T> pushed(const auto& value_of) const {
    constexpr std::size_t bands = 256;
    const auto band_bits = std::bit_width(names.size() / bands);
    Array<T> sums = filled<T>(names.size(), 0);
    const Chunks all = parts();
    std::vector<std::array<std::vector<Edge>, bands>> dealt(4 * static_cast<std::size_t>(concurrency()));
    for (std::size_t first = 0; first < all.count(); first += dealt.size()) {
      run_tasks(std::min(dealt.size(), all.count() - first), [&](std::size_t i) {
        out->scan(all[first + i], [&](Node source, std::span<const Node> list) {
          for (const Node target : list) dealt[i][target >> band_bits].push_back({source, target});
        });
      });
      run_tasks(bands, [&](std::size_t band) {
        for (auto& part : dealt) {
          for (const Edge arc : part[band]) sums[arc.target] += value_of(arc.source);
          part[band].clear();
        }
      });
    }
    return sums;
  }

  template <class T>
  std::vector<T> by_node(const Array<T>& values) const {
    std::vector<T> moved(values.size());
    for_each_item(Chunks(values.size()), [&](std::size_t place) { moved[node_at(place)] = values[place]; });
    return moved;
  }
};

CompressedGraph::CompressedGraph(const std::string& path, std::optional<OrderFormat> order_format,
                                 const Execution& execution, const Notify& notify, bool by_position) {
  const std::shared_ptr<State> state(new State{path, NodeNames()});
  execute(execution, [&] {
    archive::reading(path, [&] {
      if (std::filesystem::is_regular_file(path) && archive::is_archive(io::open_file(path)->peek(8))) {
        state->open_archive(execution, notify);
      } else if (io::without_compression_suffix(path).ends_with(".mlg") && !io::is_file(path + ".properties")) {
        state->open_whole(execution, notify);
      } else {
        state->open_set(order_format, notify, by_position);
      }
    });
    state->position = inverse(state->order);
  });
  state_ = state;
}

const NodeNames& CompressedGraph::names() const { return state_->names; }

std::uint64_t CompressedGraph::arcs() const { return state_->arcs; }

bool CompressedGraph::has_arc(Node source, Node target) const {
  std::vector<Node> list;
  state_->out->decode(state_->position_of(source), list);
  return std::ranges::binary_search(list, state_->position_of(target));
}

std::size_t CompressedGraph::degree(Node node, Way way) const {
  return state_->lists(way).degree(state_->position_of(node));
}

std::vector<Node> CompressedGraph::degrees(Way way, const Execution& execution) const {
  std::vector<Node> all;
  execute(execution, [&] {
    const auto size_of = [](std::span<const Node> list) { return static_cast<Node>(list.size()); };
    all = state_->by_node(way == Way::in && !state_->in ? state_->pushed<Node>([](Node) { return 1U; })
                                                        : state_->pulled<Node>(state_->lists(way), size_of));
  });
  return all;
}

std::vector<double> CompressedGraph::product(std::span<const double> x, Way way, const Execution& execution) const {
  if (x.size() != nodes())
    throw std::invalid_argument(fmt::format("the vector has {} entries for {} nodes", x.size(), nodes()));
  std::vector<double> y;
  execute(execution, [&] {
    const auto placed = tabulate<double>(x.size(), [&](std::size_t place) { return x[state_->node_at(place)]; });
    const auto sum_over = [&](std::span<const Node> list) {
      return std::accumulate(list.begin(), list.end(), 0.0,
                             [&](double sum, Node place) { return sum + placed[place]; });
    };
    y = state_->by_node(way == Way::in && !state_->in
                            ? state_->pushed<double>([&](Node place) { return placed[place]; })
                            : state_->pulled<double>(state_->lists(way), sum_over));
  });
  return y;
}

void CompressedGraph::neighbours(Node node, std::vector<Node>& list, Way way) const {
  state_->lists(way).decode(state_->position_of(node), list);
  state_->to_nodes(list);
}

CompressedGraph::Lists CompressedGraph::neighbours(std::span<const Node> nodes, const Execution& execution,
                                                   Way way) const {
  const io::StoredLists& stored = state_->lists(way);
  Lists lists{std::vector<ArcIndex>(nodes.size() + 1), {}};
  execute(execution, [&] {
    const auto places = tabulate<Node>(nodes.size(), [&](std::size_t i) { return state_->position_of(nodes[i]); });
    const Array<Node> turn = sorted_by(places.size(), [&](Node a, Node b) { return places[a] < places[b]; });
    const Array<Node> sorted = compose(places, turn);
    const Chunks chunks(nodes.size(), 512, Chunks::most_of_rows);
    std::vector<Array<Node>> decoded = map_chunks(chunks, [&](Range range) {
      Array<Node> members;
      const Node* next = &turn[range.begin];
      stored.decode_each(std::span(sorted).subspan(range.begin, range.size()), [&](Node, std::span<const Node> list) {
        lists.offsets[*next++] = list.size();
        members.resize(members.size() + list.size());
        std::ranges::copy_backward(list, members.end());
        state_->to_nodes(std::span(members).last(list.size()));
      });
      return members;
    });
    sizes_to_offsets(lists.offsets);
    lists.targets.resize(lists.offsets.back());
    run_tasks(chunks.count(), [&](std::size_t chunk) {
      const Array<Node> members = std::move(decoded[chunk]);
      const Node* next = members.data();
      for (const Node i : std::span(turn).subspan(chunks[chunk].begin, chunks[chunk].size())) {
        const std::size_t degree = lists.offsets[i + 1] - lists.offsets[i];
        std::copy_n(std::exchange(next, next + degree), degree, lists.targets.data() + lists.offsets[i]);
      }
    });
  });
  return lists;
}

void CompressedGraph::rows(std::span<const Node> nodes, const RowVisitor& visit, Way way,
                           const Execution& execution) const {
  const Lists lists = neighbours(nodes, execution, way);
  std::vector<Edge> wanted;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (ArcIndex arc = lists.offsets[i]; arc < lists.offsets[i + 1]; ++arc) {
      wanted.push_back(way == Way::out ? Edge{nodes[i], lists.targets[arc]} : Edge{lists.targets[arc], nodes[i]});
    }
  }
  const archive::CodedRows& coded = state_->rows;
  if (coded.columns.empty()) return void(std::ranges::for_each(wanted, [&](Edge arc) { visit(arc, {}); }));

  std::vector<std::vector<std::string>> found;
  execute(execution, [&] {
    found = archive::reading(state_->path, [&] {
      return archive::rows_of_arcs(coded, wanted, [&](Range sources) {
        std::vector<Node> consecutive(sources.size());
        std::iota(consecutive.begin(), consecutive.end(), sources.begin);
        const Lists own = neighbours(consecutive, {.threads = 1});
        return io::arcs_of(sources, coded.direction, [&](Node source) {
          const ArcIndex* const ends = &own.offsets[source - sources.begin];
          return std::span(own.targets).first(ends[1]).subspan(ends[0]);
        });
      });
    });
  });
  std::vector<std::string_view> split(coded.columns.size());
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    for (const std::string& cells : found[i]) visit(wanted[i], io::split_cells(cells, split));
  }
}

Node CompressedGraph::node_at(std::size_t position) const { return state_->node_at(state_->checked(position)); }

void CompressedGraph::scan(const std::function<void(Node, std::span<const Node>)>& visit) const {
  std::vector<Node> list;
  state_->out->scan({0, nodes()}, [&](Node position, std::span<const Node> positions) {
    list.assign(positions.begin(), positions.end());
    state_->to_nodes(list);
    visit(state_->node_at(position), list);
  });
}

void write_neighbours(Outputs& outputs, const std::string& path, const CompressedGraph& graph,
                      std::span<const Node> nodes, Way way, const Execution& execution) {
  OutputFile& file = outputs.file(path);
  std::string text;
  const auto write_row = [&](Edge ends, std::span<const std::string_view> cells) {
    io::append_name(text, graph.names(), ends.source);
    io::append_name(text += '\t', graph.names(), ends.target);
    for (const std::string_view cell : cells) io::append_cell(text += '\t', cell);
    text += '\n';
    if (text.size() >= OutputFile::bytes_per_chunk) file.write(std::exchange(text, {}));
  };
  graph.rows(nodes, write_row, way, execution);
  file.write(text);
}

}  // namespace mloga
