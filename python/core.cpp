// mloga._core: the public API, with the command line's names. Every long call blocks, without the GIL.
#include <fmt/core.h>

#include <mutex>

#include "arrow.hpp"
#include "binding.hpp"
#include "cli/arguments/words.hpp"

namespace mloga::python {
namespace {

using namespace cli;

using EdgeInput = nb::ndarray<const Node, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;
using ColumnInput = std::variant<Input<double>, Input<std::int64_t>, Input<std::uint64_t>, std::vector<nb::bytes>>;

std::span<const Edge> edges_of(const EdgeInput& ends) {
  return {reinterpret_cast<const Edge*>(ends.data()), ends.shape(0)};
}

template <class T>
CellWriter writer_of(const Input<T>& numbers) {
  return [values = numbers.data()](std::size_t row, std::string& text) {
    fmt::format_to(std::back_inserter(text), "{}", values[row]);
  };
}

CellWriter writer_of(const std::vector<nb::bytes>& given) {
  std::vector<std::string> cells(given.size());
  std::ranges::transform(given, cells.begin(), bytes_of);
  return [cells = std::move(cells)](std::size_t row, std::string& text) { text += cells[row]; };
}

/// One call from Python: its options, its remarks and its outputs.
class Job {
 public:
  Monitor monitor;
  Execution execution{.monitor = &monitor};
  ReadOptions reading;
  Options options;
  CompressOptions compressing;
  PackOptions packing;
  bool arcs_only = false;
  bool lossy = false;
  std::vector<std::string> remarks;

  explicit Job(bool stores) : reading{.arcs_only = !stores} {}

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
    NamedGraph graph = described(names);
    graph.graph = Graph::from_signed_edges(names.size(), edges_of(ends), graph.direction, span_of(weights), execution);
    return graph;
  }

  NamedGraph from_rows(const NodeNames& names, const EdgeInput& ends, std::vector<std::string> headings,
                       const std::vector<ColumnInput>& columns) const {
    std::vector<CellWriter> writers;
    writers.reserve(columns.size());
    for (const ColumnInput& column : columns)
      writers.push_back(std::visit([](const auto& cells) { return writer_of(cells); }, column));
    NamedGraph graph = described(names);
    graph.headings = std::move(headings);
    const nb::gil_scoped_release release;
    return mloga::from_rows(std::move(graph), edges_of(ends), writers, execution);
  }

  NamedGraph from_table(const ArrowTable& table) const {
    ReadOptions options_here = here(reading);
    options_here.arcs_only = reading.arcs_only || (arcs_only && !reading.weighted && reading.columns.size() < 3);
    return from_columns(table.headings(), table.batches(), options_here);
  }

  NamedGraph to_store(const NamedGraph& input) const { return arcs_only ? without_columns(input, execution) : input; }

  std::vector<Node> positions_in(const NamedOrder& order, const NamedGraph& input) const {
    if (!order.has_ids && order.position.size() == input.names.size()) return order.position;
    std::vector<Node> position = carried_over(order, input.names, execution);
    if (const auto unknown = std::ranges::find(position, new_node); unknown != position.end()) {
      throw Error("node '" + input.names[static_cast<Node>(unknown - position.begin())] +
                  "' is missing from the order");
    }
    return position;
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
    if (!is_set) options.packing = packing;
    const nb::gil_scoped_release release;
    for (const std::string& file : is_set ? compressed_files(output_) : std::vector{output_}) outputs_->open(file);
  }

  void pack(const NamedGraph& input, const Result& result) {
    write_archive(*outputs_, output_, to_store(input), result.position, here(packing));
    outputs_->commit();
  }

  void compress(const NamedGraph& input, const Result& result) {
    write_compressed(*outputs_, output_, to_store(input), result.position, here(compressing));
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
  void write_graph(const nb::bytes& path, const NamedGraph& input, const NamedOrder* order, bool as_archive) {
    released(path, [&](const std::string& name) {
      const std::vector<Node> position = order != nullptr ? positions_in(*order, input) : std::vector<Node>();
      WriteOptions writing{.position = position, .lossy = lossy};
      if (as_archive) writing.format = GraphFormat::archive;
      mloga::write_graph(*outputs_, name, to_store(input), here(writing));
      outputs_->commit();
    });
  }

  void apply_to_rows(const nb::bytes& path, const nb::bytes& output, const NamedOrder& order,
                     std::optional<int> node_rows) {
    released(path, [&, target = bytes_of(output)](const std::string& name) {
      outputs_->protect(name);
      node_rows ? reorder_node_data(*outputs_, target, name, order, here(reading), static_cast<NodeRows>(*node_rows))
                : rename_edge_rows(*outputs_, target, name, order, here(reading));
      outputs_->commit();
    });
  }

  NamedGraph decompress(const nb::bytes& base, bool has_format) {
    return released(base, [&](const std::string& name) {
      for (const std::string& file : compressed_files(name)) outputs_->protect(file);
      if (reading.by_position) return read_graph(name, here(reading));
      return to_store(read_compressed(name, has_format ? std::optional(compressing.order_format) : std::nullopt,
                                      execution, notify_));
    });
  }

  CompressedGraph open_set(const nb::bytes& base, bool has_format) {
    return released(base, [&](const std::string& name) {
      return CompressedGraph(name, has_format ? std::optional(compressing.order_format) : std::nullopt, execution,
                             notify_, reading.by_position);
    });
  }

  /// Drops what has not been committed now, since a traceback may keep the job alive.
  void close() { outputs_.reset(); }

 private:
  NamedGraph described(const NodeNames& names) const {
    return {.names = names,
            .weighted = reading.weighted,
            .direction = reading.direction.value_or(Direction::directed),
            .matrix_rows = names.sides().empty() ? 0 : names.sides()[0].size()};
  }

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
  field("set_second_side", MEMBER(reading.second_side));
  field("set_weighted", MEMBER(reading.weighted));
  field("set_bipartite", MEMBER(reading.bipartite));
  name("set_volumes", MEMBER(reading.volumes));
  field("set_header", MEMBER(reading.header_row));
  field("set_by_position", MEMBER(reading.by_position));
  field("set_arcs_only", MEMBER(arcs_only));
  field("set_lossy", MEMBER(lossy));
  word("set_objective", objective_words(), MEMBER(options.objective));
  word("set_preset", preset_words(), MEMBER(options.preset));
  field("set_seed", MEMBER(options.seed));
  field("set_time_limit", MEMBER(options.time_limit));
  field("set_random_access", MEMBER(packing.random_access));
  field("set_in_lists", MEMBER(packing.in_lists));
  word("set_method", method_words(), MEMBER(options.method));
  word("set_order_format", order_format_words(), MEMBER(compressing.order_format));
  field("set_window", MEMBER(compressing.window));
  field("set_max_ref_count", MEMBER(compressing.max_references));
  field("set_min_interval_length", MEMBER(compressing.min_interval));
  field("set_zeta_k", MEMBER(compressing.zeta));
#undef MEMBER
  type.def("set_memory", [](Job& job, std::string_view text) { job.execution.memory = parse_size(text); });
  type.def("set_no_ids", [](Job& job, bool no_ids) { job.packing.keep_ids = !no_ids; });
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

void define(nb::module_& module) {
  nb::register_exception_translator(translate);
  nb::set_leak_warnings(false);  // a daemon thread may hold a graph at exit
  module.attr("version") = MLOGA_VERSION;
  module.attr("max_nodes") = max_nodes;
  define_graphs(module);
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
  nb::class_<ArrowTable>(module, "ArrowTable").def("__init__", [](ArrowTable* table, const nb::capsule& stream) {
    new (table) ArrowTable(stream.data("arrow_array_stream"));
  });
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
  job.def(nb::init<bool>())
      .def("abandon", [](Job& self) { self.monitor.abandon = true; })
      .def("take_remarks", [](Job& self) { return texts_of(std::exchange(self.remarks, {})); })
      .def("read", &Job::read)
      .def("number", &Job::number)
      .def("open", &Job::open)
      .def("close", &Job::close)
      .def("from_rows", &Job::from_rows)
      .def("from_table", &Job::from_table, released)
      .def("to_store", &Job::to_store, released)
      .def("positions_in", [](const Job& self, const NamedOrder& order,
                              const NamedGraph& input) { return array_of(self.positions_in(order, input)); })
      .def("from_csr", &Job::from_csr, released)
      .def("from_edges", &Job::from_edges, released)
      .def("order", &Job::order, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), released)
      .def("read_order", &Job::read_order)
      .def("write_order", &Job::write_order)
      .def("write_graph", &Job::write_graph, nb::arg(), nb::arg(), nb::arg().none(), nb::arg())
      .def("apply_to_rows", &Job::apply_to_rows, nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def("decompress", &Job::decompress)
      .def("open_set", &Job::open_set)
      .def("score", &Job::score, released)
      .def("pack", &Job::pack, released)
      .def("compress", &Job::compress, released);
}

}  // namespace
}  // namespace mloga::python

NB_MODULE(_core, module) { mloga::python::define(module); }  // NOLINT: nanobind's macro
