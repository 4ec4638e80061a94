#include "mloga/compressed_graph.hpp"

#include <filesystem>

#include "bv/random_access.hpp"
#include "graph/permutation.hpp"
#include "io/bytes/mapped_file.hpp"
#include "io/files/compressed_set.hpp"
#include "io/names/names.hpp"
#include "runtime/tasks/sort.hpp"

namespace mloga {

struct CompressedGraph::State {
  std::string base;
  io::BvProperties properties = io::read_properties(base);
  io::MappedFile stream{base + ".graph"};
  bv::RandomAccess lists = reading([&] { return open_lists(); });
  /// Both are empty if the ids are the positions.
  NamedOrder order{NodeNames(properties.header.nodes), {}};
  Array<Node> node_at = {};

  template <class Read>
  std::invoke_result_t<Read> reading(const Read& read) const {
    try {
      return read();
    } catch (const bv::Corrupt& fault) {
      throw io::corrupt_stream(base, fault);
    } catch (const io::Fault& fault) {
      throw Error(io::located(base + ".graph", 0, fault.what()));
    }
  }

  bv::RandomAccess open_lists() const {
    io::verify_stream(base, *io::open_file(base + ".graph"),
                      properties);  // not through the map, which is to stay unloaded
    if (!std::filesystem::is_regular_file(base + ".offsets")) return {stream.bytes(), properties.header, {}};
    return {stream.bytes(), properties.header, io::MappedFile(base + ".offsets").bytes()};
  }

  Node checked(std::size_t number) const {
    if (number < order.names.size()) return static_cast<Node>(number);
    throw std::invalid_argument(fmt::format("{} is out of range: there are {} nodes", number, order.names.size()));
  }

  Node position_of(Node node) const { return node_at.empty() ? checked(node) : order.position[checked(node)]; }

  void to_nodes(std::span<Node> positions) const {
    if (node_at.empty()) return;
    look_up(node_at.data(), positions.data(), positions.size(), positions.data());
    sort_ids(positions);
  }
};

CompressedGraph::CompressedGraph(const std::string& base, std::optional<OrderFormat> order_format,
                                 const Execution& execution, const Notify& notify) {
  execute(execution, [&] {
    const std::shared_ptr<State> state(new State{io::bv_base(base)});
    if (order_format || io::has_own_order(state->base, state->properties, notify)) {
      state->order = io::read_set_order(state->base, order_format, state->properties, notify);
      state->node_at = inverse(state->order.position);
    }
    state_ = state;
  });
}

const NodeNames& CompressedGraph::names() const { return state_->order.names; }

std::uint64_t CompressedGraph::arcs() const { return state_->properties.header.arcs; }

std::size_t CompressedGraph::degree(Node node) const {
  return state_->reading([&] { return state_->lists.degree(state_->position_of(node)); });
}

void CompressedGraph::neighbours(Node node, std::vector<Node>& list) const {
  state_->reading([&] { state_->lists.decode(state_->position_of(node), list); });
  state_->to_nodes(list);
}

CompressedGraph::Lists CompressedGraph::neighbours(std::span<const Node> nodes, const Execution& execution) const {
  Lists lists{std::vector<ArcIndex>(nodes.size() + 1), {}};
  execute(execution, [&] {
    for_each_item(Chunks(nodes.size(), 1024), [&](std::size_t i) { lists.offsets[i] = degree(nodes[i]); });
    sizes_to_offsets(lists.offsets);
    lists.targets.resize(lists.offsets.back());
    for_each_chunk(Chunks(lists.offsets), [&](Range range) {
      std::vector<Node> list;
      for (std::size_t i = range.begin; i < range.end; ++i) {
        neighbours(nodes[i], list);
        std::ranges::copy(list, lists.targets.data() + lists.offsets[i]);
      }
    });
  });
  return lists;
}

Node CompressedGraph::node_at(std::size_t position) const {
  return state_->node_at.empty() ? state_->checked(position) : state_->node_at[state_->checked(position)];
}

void CompressedGraph::scan(const std::function<void(Node, std::span<const Node>)>& visit) const {
  std::vector<Node> list;
  state_->reading([&] {
    state_->lists.scan([&](Node position, std::span<const Node> positions, std::uint64_t /*end*/) {
      list.assign(positions.begin(), positions.end());
      state_->to_nodes(list);
      visit(node_at(position), list);
    });
  });
}

void write_neighbours(Outputs& outputs, const std::string& path, const CompressedGraph& graph,
                      std::span<const Node> nodes) {
  std::string text;
  std::vector<Node> list;
  for (const Node node : nodes) {
    graph.neighbours(node, list);
    for (const Node target : list) {
      io::append_name(text, graph.names(), node);
      io::append_name(text += '\t', graph.names(), target);
      text += '\n';
    }
  }
  outputs.write(path, text);
}

}  // namespace mloga
