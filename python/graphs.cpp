// The library's graphs, whose parts Python takes as arrays.
#include <algorithm>

#include "binding.hpp"

namespace mloga::python {
namespace {

/// Columns are laid out as Arrow's strings are.
struct Rows {
  struct Column {
    std::vector<std::uint64_t> offsets{0};
    std::vector<std::uint8_t> text;
  };

  std::vector<Node> ends;
  std::vector<Column> columns;

  RowVisitor adder() {
    return [this](Edge row, std::span<const std::string_view> cells) {
      ends.insert(ends.end(), {row.source, row.target});
      columns.resize(cells.size());
      for (std::size_t i = 0; i < cells.size(); ++i) {
        columns[i].text.insert(columns[i].text.end(), cells[i].begin(), cells[i].end());
        columns[i].offsets.push_back(columns[i].text.size());
      }
    };
  }
};

template <class Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release release;
  return work();
}

Way way_of(bool incoming) { return incoming ? Way::in : Way::out; }

nb::object numbers_of(const NodeNames& names) {
  std::vector<std::uint64_t> numbers(names.size());
  for (Node node = 0; node < numbers.size(); ++node) {
    const std::optional<std::uint64_t> number = names.number(node);
    if (!number) return nb::none();
    numbers[node] = *number;
  }
  return nb::cast(array_of(std::move(numbers)));
}

auto find_numbers(const NodeNames& names, const Input<std::int64_t>& ids, std::size_t side) {
  std::vector<Node> nodes(ids.size());
  std::ranges::transform(span_of(ids), nodes.begin(), [&](std::int64_t id) {
    const std::optional<Node> node =
        id < 0 ? names.find(std::to_string(id), side) : names.find(static_cast<std::uint64_t>(id), side);
    if (!node) throw nb::key_error(("node " + std::to_string(id) + " is not in the graph").c_str());
    return *node;
  });
  return array_of(std::move(nodes));
}

void define_compressed_graph(nb::module_& module) {
  using Lists = CompressedGraph::Lists;
  using Self = const CompressedGraph&;
  const nb::call_guard<nb::gil_scoped_release> released;
  nb::class_<Lists>(module, "Lists")
      .def_prop_ro("offsets", [](const Lists& lists) { return view_of<ArcIndex>(lists.offsets); })
      .def_prop_ro("targets", [](const Lists& lists) { return view_of<Node>(lists.targets); });
  const auto degrees = [](Self graph, bool incoming, int threads) {
    return array_of(without_gil([&] { return graph.degrees(way_of(incoming), {threads}); }));
  };
  const auto nodes_at = [](Self graph, std::size_t start, std::size_t stop) {
    std::vector<Node> nodes;
    while (start < stop) nodes.push_back(graph.node_at(start++));
    return array_of(std::move(nodes));
  };
  const auto neighbours = [](Self graph, Node node, bool incoming) {
    std::vector<Node> list;
    without_gil([&] { graph.neighbours(node, list, way_of(incoming)); });
    return array_of(std::move(list));
  };
  const auto batch = [](Self graph, const Input<Node>& nodes, bool incoming, int threads) {
    return graph.neighbours(span_of(nodes), {threads}, way_of(incoming));
  };
  const auto rows = [](Self graph, Node node, bool incoming) {
    Rows found;
    graph.rows({&node, 1}, found.adder(), way_of(incoming));
    return found;
  };
  const auto product = [](Self graph, const Input<double>& x, bool incoming, int threads) {
    return array_of(without_gil([&] { return graph.product(span_of(x), way_of(incoming), {threads}); }));
  };
  nb::class_<CompressedGraph>(module, "CompressedGraph")
      .def_prop_ro("names", &CompressedGraph::names)
      .def_prop_ro("arcs", &CompressedGraph::arcs)
      .def("has_arc", &CompressedGraph::has_arc)
      .def("degree", [](Self graph, Node node, bool incoming) { return graph.degree(node, way_of(incoming)); })
      .def("degrees", degrees)
      .def("nodes_at", nodes_at)
      .def("neighbours", neighbours)
      .def("batch", batch, released)
      .def("rows", rows, released)
      .def("product", product);
}

}  // namespace

void define_graphs(nb::module_& module) {
  nb::class_<NodeNames>(module, "NodeNames")
      .def(nb::init<std::size_t, std::uint64_t>(), nb::arg(), nb::arg() = 0)
      .def("__len__", &NodeNames::size)
      .def_static("of_two_sides", &NodeNames::of_two_sides)
      .def("sides", [](const NodeNames& names) { return std::vector(names.sides().begin(), names.sides().end()); })
      .def("find",
           [](const NodeNames& names, const nb::bytes& id, std::size_t side) { return names.find(bytes_of(id), side); })
      .def("find_numbers", find_numbers)
      .def("consecutive_from", &NodeNames::consecutive_from)
      .def("numbers", numbers_of)
      .def("texts", &texts_of<NodeNames>);
  const auto offsets = [](const Rows& rows, std::size_t column) {
    return view_of<std::uint64_t>(rows.columns.at(column).offsets);
  };
  const auto text = [](const Rows& rows, std::size_t column) {
    return view_of<std::uint8_t>(rows.columns.at(column).text);
  };
  nb::class_<Rows>(module, "Rows")
      .def_prop_ro("ends", [](const Rows& rows) { return view_of<Node>(rows.ends); })
      .def_prop_ro("width", [](const Rows& rows) { return rows.columns.size(); })
      .def("offsets", offsets, nb::rv_policy::reference_internal)
      .def("text", text, nb::rv_policy::reference_internal);
  const auto rows = [](const NamedGraph& input) {
    Rows all;
    for_each_row(input, all.adder());
    return all;
  };
  nb::class_<NamedGraph>(module, "NamedGraph")
      .def(nb::init<>())
      .def_ro("names", &NamedGraph::names)
      .def_ro("matrix_rows", &NamedGraph::matrix_rows)
      .def_prop_ro("headings", [](const NamedGraph& input) { return texts_of(input.headings); })
      .def_prop_ro("offsets", [](const NamedGraph& input) { return view_of(input.graph.offsets()); })
      .def_prop_ro("targets", [](const NamedGraph& input) { return view_of(input.graph.targets()); })
      .def_prop_ro("weights", [](const NamedGraph& input) { return view_of(input.graph.values()); })
      .def("rows", rows, nb::call_guard<nb::gil_scoped_release>());
  define_compressed_graph(module);
}

}  // namespace mloga::python
