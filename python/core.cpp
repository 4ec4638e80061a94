// mloga._core: the public API, with the command line's names. Every long call blocks, without the GIL.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <mutex>

#include "cli/arguments/words.hpp"

namespace mloga::python {
namespace {

namespace nb = nanobind;
using namespace cli;

template <class T>
using Input = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using EdgeInput = nb::ndarray<const Node, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<const T> span_of(const Input<T>& values) {
  return {values.data(), values.size()};
}

template <class T>
nb::ndarray<nb::numpy, const T, nb::ndim<1>> view_of(std::span<const T> values) {
  static constexpr T nothing{};
  return {values.empty() ? &nothing : values.data(), {values.size()}};
}

/// Ids, paths and messages are bytes, which need not be UTF-8.
nb::object text_of(std::string_view bytes) {
  return nb::steal(PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "surrogateescape"));
}

std::string bytes_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

template <class Strings>
nb::list texts_of(const Strings& strings) {
  nb::list texts;
  for (Node i = 0; i < strings.size(); ++i) texts.append(text_of(strings[i]));
  return texts;
}

/// One call from Python: its options, its remarks and its outputs.
class Job {
 public:
  Monitor monitor;
  Execution execution{.monitor = &monitor};
  ReadOptions reading;
  Options options;
  CompressOptions compressing;
  bool no_ids = false;
  std::vector<std::string> remarks;

  NamedGraph read(const nb::bytes& path) {
    return released(path, [&](const std::string& name) {
      outputs_->protect(name);
      if (!reading.volumes.empty()) outputs_->protect(reading.volumes);
      return read_graph(name, here(reading));
    });
  }

  NamedGraph from_csr(const Input<ArcIndex>& offsets, const Input<Node>& targets, const Input<double>& weights) const {
    const Graph graph = Graph::from_csr(span_of(offsets), span_of(targets), span_of(weights), execution);
    return {graph, NodeNames(graph.nodes()), reading.weighted};
  }

  NamedGraph from_edges(const NodeNames& names, const EdgeInput& ends, const Input<double>& weights) const {
    const std::span edges(reinterpret_cast<const Edge*>(ends.data()), ends.shape(0));
    const Direction direction = reading.direction.value_or(Direction::directed);
    return {Graph::from_signed_edges(names.size(), edges, direction, span_of(weights), execution), names,
            reading.weighted, direction, names.sides().empty() ? 0 : names.sides()[0].size()};
  }

  /// Also each label's node.
  std::pair<NodeNames, std::vector<Node>> number(const std::vector<nb::bytes>& given) const {
    std::vector<std::string> labels(given.size());
    std::ranges::transform(given, labels.begin(), bytes_of);
    const nb::gil_scoped_release release;
    const NodeNames names = NodeNames::from_labels(labels, execution);
    std::vector<Node> nodes(labels.size());
    std::ranges::transform(labels, nodes.begin(),
                           [&](const std::string& label) { return names.find(label).value_or(0); });
    return {names, std::move(nodes)};
  }

  Result order(NamedGraph& input, bool is_private, const Input<Node>& initial, const NamedOrder* earlier) {
    if (earlier != nullptr) options.update = carried_over(*earlier, input.names, execution);
    options.execution = execution;
    options.initial.assign(initial.data(), initial.data() + initial.size());
    Result result = is_private ? order_in_place(input.graph, options) : mloga::order(input.graph, options);
    std::ranges::for_each(result.economies, notify_);
    return result;
  }

  Score score(const NamedGraph& input, const Input<Node>& position) const {
    return mloga::score(input.graph, span_of(position), compressing.bv(), execution);
  }

  void open(const nb::bytes& path, bool is_set) {
    output_ = bytes_of(path);
    if (is_set) options.compression = compressing;
    if (!is_set) options.packing = PackOptions{!no_ids};
    const nb::gil_scoped_release release;
    for (const std::string& file : is_set ? compressed_files(output_) : std::vector{output_}) outputs_->open(file);
  }

  void pack(const NamedGraph& input, const Result& result) {
    write_archive(*outputs_, output_, input, result.position, here(PackOptions{!no_ids}));
    outputs_->commit();
  }

  void compress(const NamedGraph& input, const Result& result) {
    write_compressed(*outputs_, output_, input, result.position, here(compressing));
    outputs_->commit();
  }

  NamedOrder read_order(const nb::bytes& path) {
    return released(path, [&](const std::string& name) {
      outputs_->protect(name);
      return read_named_order(name, compressing.order_format, here(compressing).execution);
    });
  }

  void write_order(const nb::bytes& path, const NamedOrder& order) {
    released(path, [&](const std::string& name) {
      mloga::write_order(*outputs_, name, order.names, order.position, compressing.order_format, execution);
      outputs_->commit();
    });
  }

  /// With an order, the nodes are renumbered by it.
  void write_graph(const nb::bytes& path, const NamedGraph& input, const NamedOrder* order) {
    released(path, [&](const std::string& name) {
      const std::vector<Node> position =
          order != nullptr ? carried_over(*order, input.names, execution) : std::vector<Node>();
      if (const auto unknown = std::ranges::find(position, new_node); unknown != position.end()) {
        throw Error("node '" + input.names[static_cast<Node>(unknown - position.begin())] +
                    "' is missing from the order");
      }
      mloga::write_graph(*outputs_, name, input, here(WriteOptions{.position = position}));
      outputs_->commit();
    });
  }

  void apply_to_rows(const nb::bytes& path, const nb::bytes& output, const NamedOrder& order, bool node_data) {
    released(path, [&, target = bytes_of(output)](const std::string& name) {
      outputs_->protect(name);
      (node_data ? reorder_node_data : rename_edge_rows)(*outputs_, target, name, order, here(reading));
      outputs_->commit();
    });
  }

  NamedGraph decompress(const nb::bytes& base, bool has_format) {
    return released(base, [&](const std::string& name) {
      for (const std::string& file : compressed_files(name)) outputs_->protect(file);
      return read_compressed(name, has_format ? std::optional(compressing.order_format) : std::nullopt, execution,
                             notify_);
    });
  }

  CompressedGraph open_set(const nb::bytes& base, bool has_format) {
    return released(base, [&](const std::string& name) {
      return CompressedGraph(name, has_format ? std::optional(compressing.order_format) : std::nullopt, execution,
                             notify_);
    });
  }

  /// Drops what has not been committed now, since a traceback may keep the job alive.
  void close() { outputs_.reset(); }

 private:
  /// Calls work(path as a string) without the GIL.
  template <class Work>
  static std::invoke_result_t<Work, std::string> released(const nb::bytes& path, const Work& work) {
    const std::string name = bytes_of(path);
    const nb::gil_scoped_release release;
    return work(name);
  }

  template <class Settings>
  Settings here(Settings settings) const {
    settings.execution = execution;
    settings.notify = notify_;
    return settings;
  }

  std::mutex mutex_;
  Notify notify_ = [this](const std::string& remark) {
    const std::scoped_lock lock(mutex_);
    remarks.push_back(remark);
  };
  std::unique_ptr<Outputs> outputs_ = std::make_unique<Outputs>(notify_);
  std::string output_;
};

void add_options(nb::class_<Job>& type) {
  const auto field = [&](const char* name, auto of) {
    using Value = std::remove_reference_t<decltype(of(std::declval<Job&>()))>;
    type.def(name, [of](Job& job, const Value& value) { of(job) = value; });
  };
  const auto word = [&](const char* name, const auto& words, auto of) {
    type.def(name, [&words, of](Job& job, std::string_view text) { of(job) = parse_word(words, text); });
  };
  const auto name = [&](const char* option, auto of) {
    type.def(option, [of](Job& job, const nb::bytes& text) { of(job) = bytes_of(text); });
  };
  // NOLINTBEGIN(bugprone-macro-parentheses): the argument is a path of members
#define MEMBER(path) \
  [](Job & job) -> auto& { return job.path; }
  // NOLINTEND(bugprone-macro-parentheses)
  field("set_threads", MEMBER(execution.threads));
  word("set_runtime", runtime_words(), MEMBER(execution.runtime));
  field("set_pin", MEMBER(execution.pin));
  word("set_format", format_words(), MEMBER(reading.format));
  field("set_columns", MEMBER(reading.columns));
  name("set_member", MEMBER(reading.member));
  field("set_nodes", MEMBER(reading.nodes));
  field("set_weighted", MEMBER(reading.weighted));
  field("set_bipartite", MEMBER(reading.bipartite));
  name("set_volumes", MEMBER(reading.volumes));
  field("set_header", MEMBER(reading.header_row));
  field("set_own_ids", MEMBER(reading.own_ids));
  word("set_objective", objective_words(), MEMBER(options.objective));
  word("set_preset", preset_words(), MEMBER(options.preset));
  field("set_seed", MEMBER(options.seed));
  field("set_time_limit", MEMBER(options.time_limit));
  field("set_no_ids", MEMBER(no_ids));
  word("set_order_format", order_format_words(), MEMBER(compressing.order_format));
  field("set_window", MEMBER(compressing.window));
  field("set_max_ref_count", MEMBER(compressing.max_references));
  field("set_min_interval_length", MEMBER(compressing.min_interval));
  field("set_zeta_k", MEMBER(compressing.zeta));
#undef MEMBER
  type.def("set_memory", [](Job& job, std::string_view text) { job.execution.memory = parse_size(text); });
  type.def("set_method", [](Job& job, std::string_view text) { set_method(job.options, text); });
  type.def("set_directed", [](Job& job, bool directed) {
    job.reading.direction = directed ? Direction::directed : Direction::undirected;
  });
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const SystemError& error) {
    // OSError picks its subclass by the code.
    PyErr_SetObject(PyExc_OSError, nb::make_tuple(error.code(), text_of(error.what())).ptr());
  } catch (const Error& error) {
    PyErr_SetObject(PyExc_ValueError, text_of(error.what()).ptr());
  } catch (const std::invalid_argument& error) {
    PyErr_SetObject(PyExc_ValueError, text_of(error.what()).ptr());
  }
}

void define_compressed_graph(nb::module_& module) {
  using Lists = CompressedGraph::Lists;
  const nb::call_guard<nb::gil_scoped_release> released;
  nb::class_<Lists>(module, "Lists")
      .def_prop_ro("offsets", [](const Lists& lists) { return view_of<ArcIndex>(lists.offsets); })
      .def_prop_ro("targets", [](const Lists& lists) { return view_of<Node>(lists.targets); });
  const auto one_list = [](const CompressedGraph& graph, Node node) {
    Lists lists;
    graph.neighbours(node, lists.targets);
    return lists;
  };
  nb::class_<CompressedGraph>(module, "CompressedGraph")
      .def_prop_ro("names", &CompressedGraph::names)
      .def_prop_ro("arcs", &CompressedGraph::arcs)
      .def("degree", &CompressedGraph::degree)
      .def("node_at", &CompressedGraph::node_at)
      .def("neighbours", one_list, released)
      .def(
          "batch",
          [](const CompressedGraph& graph, const Input<Node>& nodes, int threads) {
            return graph.neighbours(span_of(nodes), {threads});
          },
          released);
}

void define(nb::module_& module) {
  nb::register_exception_translator(translate);
  nb::set_leak_warnings(false);  // a daemon thread may hold a graph at exit
  module.attr("version") = MLOGA_VERSION;
  module.attr("max_nodes") = max_nodes;
  nb::class_<NodeNames>(module, "NodeNames")
      .def(nb::init<std::size_t>())
      .def("__len__", &NodeNames::size)
      .def_static("of_two_sides", &NodeNames::of_two_sides)
      .def("sides", [](const NodeNames& names) { return std::vector(names.sides().begin(), names.sides().end()); })
      .def("find", [](const NodeNames& names, const nb::bytes& id) { return names.find(bytes_of(id)); })
      .def("consecutive_from", &NodeNames::consecutive_from)
      .def("texts", &texts_of<NodeNames>);
  nb::class_<NamedGraph>(module, "NamedGraph")
      .def_ro("names", &NamedGraph::names)
      .def_prop_ro("offsets", [](const NamedGraph& input) { return view_of(input.graph.offsets()); })
      .def_prop_ro("targets", [](const NamedGraph& input) { return view_of(input.graph.targets()); })
      .def_prop_ro("weights", [](const NamedGraph& input) { return view_of(input.graph.values()); });
  nb::class_<Result>(module, "Result")
      .def_prop_ro("position", [](const Result& result) { return view_of<Node>(result.position); })
      .def_ro("seconds", &Result::seconds)
      .def_ro("converged", &Result::converged);
  nb::class_<NamedOrder>(module, "NamedOrder")
      .def("__init__",
           [](NamedOrder* order, const NodeNames& names, const Input<Node>& position) {
             new (order) NamedOrder{names, {position.data(), position.data() + position.size()}};
           })
      .def("of_side", &order_of_side);
  define_compressed_graph(module);
  nb::class_<Score>(module, "Score")
      .def_ro("nodes", &Score::nodes)
      .def_ro("arcs", &Score::arcs)
      .def_ro("loops", &Score::loops)
      .def_ro("beta", &Score::beta)
      .def_ro("log_gap", &Score::log_gap)
      .def_ro("bv_bits_per_link", &Score::bv_bits_per_link);

  const nb::call_guard<nb::gil_scoped_release> released;
  nb::class_<Job> job(module, "Job");
  add_options(job);
  job.def(nb::init<>())
      .def("abandon", [](Job& self) { self.monitor.abandon = true; })
      .def("take_remarks", [](Job& self) { return texts_of(std::exchange(self.remarks, {})); })
      .def("read", &Job::read)
      .def("number", &Job::number)
      .def("open", &Job::open)
      .def("close", &Job::close)
      .def("from_csr", &Job::from_csr, released)
      .def("from_edges", &Job::from_edges, released)
      .def("order", &Job::order, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), released)
      .def("read_order", &Job::read_order)
      .def("write_order", &Job::write_order)
      .def("write_graph", &Job::write_graph, nb::arg(), nb::arg(), nb::arg().none())
      .def("apply_to_rows", &Job::apply_to_rows)
      .def("decompress", &Job::decompress)
      .def("open_set", &Job::open_set)
      .def("score", &Job::score, released)
      .def("pack", &Job::pack, released)
      .def("compress", &Job::compress, released);
}

}  // namespace
}  // namespace mloga::python

NB_MODULE(_core, module) { mloga::python::define(module); }  // NOLINT: nanobind's macro
