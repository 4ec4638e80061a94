// Renaming the ends of a file's edges while every other byte stays.
#include "graph/permutation.hpp"
#include "io/bytes/output_file.hpp"
#include "io/files/copy_in_kind.hpp"
#include "io/files/signatures.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/npy.hpp"
#include "io/names/renamer.hpp"
#include "io/table/row_reader.hpp"
#include "mloga/apply.hpp"

namespace mloga {
namespace io {
namespace {

constexpr std::size_t ids_per_look_up = 1024;

void rename_in_array(Source& source, OutputFile& file, Renamer& renamed) {
  constexpr std::size_t batch = std::size_t{1} << 20;
  const NpyHeader header = read_npy_header(source);
  const EdgeArray array(header);
  file.write(header.bytes);
  std::string bytes;
  for (std::uint64_t first = 0; first < header.items(); first += batch) {
    bytes.resize(std::min<std::uint64_t>(batch, header.items() - first) * array.type.bytes);
    read_npy_data(source, bytes);
    for_each_chunk(Chunks(bytes.size() / array.type.bytes, ids_per_look_up), [&](Range items) {
      const auto item = [&](std::size_t i) { return &bytes[(items.begin + i) * array.type.bytes]; };
      std::vector<std::array<char, most_digits>> digits(items.size());
      std::vector<Renamer::Id> ids(items.size());
      for (std::size_t i = 0; i < ids.size(); ++i) {
        char* const end = put_number(digits[i].data(), array.type.get(item(i)));
        ids[i] = {{digits[i].data(), end}, array.end_of(first + items.begin + i)};
      }
      renamed.look_up(ids);
      for (std::size_t i = 0; i < ids.size(); ++i) array.type.put(renamed(ids[i]), item(i));
    });
    file.write(bytes);
  }
  expect_npy_end(source);
}

std::string rename_rows(Lines& lines, const Plan& plan, Renamer& renamed, Evidence& seen) {
  struct Cell {
    std::string_view written;
    Lines after_row;
  };
  std::string text;
  RowReader rows(plan, seen);
  CellSplitter node_lines;
  const char* copied = lines.cursor();
  const Ends columns = plan.ends;
  const std::size_t leftmost = columns[0] < columns[1] ? 0 : 1;
  std::vector<Renamer::Id> ids;
  std::vector<Cell> places;
  const auto take_batch = [&] {
    while (!lines.done() && ids.size() < ids_per_look_up) {
      const std::string_view row = rows.take_row(lines);
      if (plan.declared.binding && row.starts_with(node_line_mark)) {
        const std::string_view rest = row.substr(row.find('\t', node_line_mark.size()) + 1);
        const std::vector<std::string_view>& cells = node_lines.split(rest, '\t');
        if (cells.empty()) continue;
        ids.push_back({cells[0], row[node_line_mark.size()] == '2' ? 1U : 0U});
        places.push_back({node_lines.as_written(0), lines});
      }
      const std::span<const std::string_view> cells = rows.cells_of(row);
      if (cells.empty()) continue;

      for (const std::size_t end : {leftmost, 1 - leftmost}) {
        ids.push_back({cells[columns[end]], end});
        places.push_back({rows.splitter.as_written(columns[end]), lines});
      }
    }
  };
  const auto rename_batch = [&] {
    renamed.look_up(ids);
    const Lines after_batch = lines;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const auto& [written, after_row] = places[i];
      lines = after_row;  // for the line number of a Fault
      text.append(std::exchange(copied, written.data() + written.size()), written.data());
      append_number(text, renamed(ids[i]));
    }
    lines = after_batch;
  };
  for (; !lines.done(); ids.clear(), places.clear()) {
    try {
      take_batch();
    } catch (const Fault&) {
      rename_batch();  // an unknown id in an earlier row is the first fault
      throw;
    }
    rename_batch();
  }
  text.append(copied, lines.cursor());
  return text;
}

void rename_in_text(TextReader& text, OutputFile& file, Renamer& renamed, const ReadOptions& options) {
  const Signature* signature = options.format || !options.columns.empty()
                                   ? nullptr
                                   : text_signature({text.head(), text.head_is_all(), extension_of(text.name())});
  if (signature != nullptr || options.format.value_or(GraphFormat::edge_list) != GraphFormat::edge_list) {
    throw Fault("--keep-rows takes an edge list or a .npy array; without it, apply renumbers any graph");
  }
  const Plan plan = plan_for(text, options);
  if (plan.declared.two_sided && !renamed.has_sides()) {
    throw Fault("each column has its own ids, so --keep-rows needs an order that was found with --bipartite");
  }
  while (text.line() + 1 < plan.first_line) {
    const std::string_view head = text.head();
    file.write(head.substr(0, head.find('\n') + 1));
    text.next_line();
  }
  PerThread<Evidence> seen;
  text.for_each_block([&](Lines& lines) { return file.encoded(rename_rows(lines, plan, renamed, seen.local())); },
                      [&](const std::string& bytes, std::uint64_t) { file.write_encoded(bytes); });
  check_plan(text, plan, seen.sum(), options.notify);
}

}  // namespace
}  // namespace io

void rename_edge_rows(Outputs& outputs, const std::string& output, const std::string& input, const NamedOrder& order,
                      const ReadOptions& options) {
  require_permutation(order.position, order.names.size());
  if (options.bipartite && order.names.sides().empty()) {
    throw std::invalid_argument("the order has one side; find it with --bipartite, in the pairs or the inverse format");
  }
  ReadOptions reading = options;
  reading.bipartite = !order.names.sides().empty();
  execute(options.execution, [&] {
    io::Renamer renamed(order);
    io::copy_in_kind(
        outputs, output, input, options,
        [&](io::Source& source, OutputFile& file) { io::rename_in_array(source, file, renamed); },
        [&](io::TextReader& text, OutputFile& file) { io::rename_in_text(text, file, renamed, reading); });
    if (renamed.unmet() == 0 || options.nodes == order.names.size()) return;
    throw Error(io::located(
        input, 0,
        fmt::format("the order has no ids, and {} of its {} nodes are not here, so it may be of two sides or of "
                    "other ids; use an order in the pairs format, or pass --nodes {} if those nodes are isolated",
                    renamed.unmet(), order.names.size(), order.names.size())));
  });
}

}  // namespace mloga
