#include "io/files/signatures.hpp"

#include <array>
#include <filesystem>
#include <set>

#include "io/archive/container.hpp"
#include "io/bytes/compression.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/npy.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {
namespace {

using namespace std::string_view_literals;
using Texts = std::initializer_list<std::string_view>;

bool starts(std::string_view text, Texts starts) {
  return std::any_of(starts.begin(), starts.end(), [&](std::string_view start) { return text.starts_with(start); });
}

bool has(std::string_view text, Texts parts) {
  return std::any_of(parts.begin(), parts.end(), [&](auto part) { return text.find(part) != std::string_view::npos; });
}

bool is_zip_with(const Head& head, Texts parts) { return starts(head.bytes, {"PK\x03\x04"}) && has(head.bytes, parts); }

/// The first lines that are neither blank nor comments, trimmed and in lower case. Those past the end are empty.
std::array<std::string, 4> first_lines(const Head& head) {
  std::array<std::string, 4> found;
  std::size_t count = 0;
  bool in_comment = false;
  for (Lines lines(head.bytes); !lines.done() && count < found.size();) {
    const std::string_view line = trimmed(lines.next());
    const bool skipped = in_comment || line.starts_with("/*");
    in_comment = skipped && !has(line, {"*/"});
    if (!skipped && !line.empty() && !is_comment(line)) found[count++] = lower_case(line.substr(0, 2000));
  }
  return found;
}

/// Those lines as one, without their white space.
std::string opening(const Head& head) {
  std::string text;
  for (const std::string& line : first_lines(head)) text += line;
  std::erase_if(text, is_space);
  return text;
}

bool is_markup_with(const Head& head, Texts tags) {
  return starts(opening(head), {"<"}) && has(lower_case(head.bytes.substr(0, 4096)), tags);
}

bool is_gml(const Head& head) {
  const std::string text = opening(head);
  return starts(text, {"graph["}) || (starts(text, {"creator", "version"}) && has(text, {"graph["})) ||
         (starts(text, {"creator\""}) && has(text, {"graph"}));
}

bool is_dot(const Head& head) {
  const auto lines = first_lines(head);
  const std::vector<std::string_view> words = words_of(lines[0]);
  const bool bare_edges = words.size() == 3 && is_one_of(words[1], "-- ->") && lines[0].ends_with(';');
  return bare_edges || (starts(lines[0], {"graph", "digraph", "strict "}) &&
                        (starts(lines[1], {"{"}) || (has(lines[0], {"{"}) && !has(lines[0], {"{'", "{}"}))));
}

bool is_json(const Head& head) {
  const std::string text = opening(head);
  const bool array_of_numbers =
      text.size() > 1 && text[0] == '[' && is_digit(text[1]) && has(text, {","}) && has(text, {"]"});
  return starts(text, {"{\"", "{'", "[{", "[[", "[\"", "[("}) || array_of_numbers;
}

/// The third line opens with a code such as RSA or pua, and the fourth with a Fortran format.
bool is_boeing(const Head& head) {
  Lines lines(head.bytes);
  std::array<std::string, 4> top;
  for (std::string& line : top) line = lines.done() ? "" : lower_case(trimmed(lines.next()));
  return top[2].size() > 3 && has("rcpiq", {top[2].substr(0, 1)}) && has("suhzr", {top[2].substr(1, 1)}) &&
         has("ae", {top[2].substr(2, 1)}) && starts(top[3], {"("});
}

/// "t", then "v" lines, as subgraph matchers and gSpan write them.
bool has_tagged_lines(const Head& head) {
  const auto lines = first_lines(head);
  const auto is_vertex = [](const std::string& line) {
    return line.size() > 2 && starts(line, {"v "}) && is_digit(line[2]);
  };
  return (starts(lines[0], {"t "}) || is_vertex(lines[0])) && is_vertex(lines[1]) && is_vertex(lines[2]);
}

/// "# node" lines, each above its neighbours and perhaps their weights. A neighbour may head a list of its own.
bool is_lgl(const Head& head) {
  std::set<std::string_view> heads;
  std::set<std::string_view> neighbours;
  bool ends_are_alike = true;
  for (Lines lines(head.bytes); !lines.done();) {
    const std::vector<std::string_view> words = words_of(lines.next());
    if (words.empty()) continue;
    if (words.size() == 2 && words[0] == "#") {
      heads.insert(words[1]);
    } else if (heads.empty() || words.size() > 2 || (words.size() == 2 && !as_number(words[1]))) {
      return false;
    } else {
      neighbours.insert(words[0]);
      // Under an edge list's comment, the node that it names would be a source.
      ends_are_alike = ends_are_alike && words.size() == 2 && heads.contains(words[0]) && as_count(words[1]);
    }
  }
  const auto is_neighbour = [&](std::string_view name) { return neighbours.contains(name); };
  return !heads.empty() && (head.extension == ".lgl" ||
                            (heads.size() > 1 && !ends_are_alike && std::ranges::any_of(heads, is_neighbour)));
}

bool is_metis(const Head& head) {
  return looks_like_metis(head.bytes, head.is_all, is_one_of(head.extension, ".graph .metis .mgraph")) == Likeness::yes;
}

constexpr std::string_view failed_download = "did the download fail?";

// clang-format off
constexpr std::array binary_signatures{
  Signature{"an mloga archive", [](const Head& head) { return archive::is_archive(head.bytes); }, GraphFormat::archive},
  Signature{"a NumPy array", [](const Head& head) { return is_npy(head.bytes); }, GraphFormat::npy},
  Signature{"raw pairs", [](const Head& head) { return head.extension == ".pairs32"; }, GraphFormat::pairs32},
  Signature{"raw pairs", [](const Head& head) { return head.extension == ".pairs64"; }, GraphFormat::pairs64},
  Signature{"a Parquet file", [](const Head& head) { return starts(head.bytes, {"PAR1\x15", "PAR1\0"sv}) ||
                                                            (starts(head.bytes, {"PAR1"}) && is_binary(head.bytes)); }, {},
            "pipe it in with duckdb -csv -c \"FROM 'file.parquet'\", or give mloga's Python package the table"},
  Signature{"a workbook", [](const Head& head) {
              return starts(head.bytes, {"\xd0\xcf\x11\xe0"}) ||
                     is_zip_with(head, {"[Content_Types].xml", "docProps/", "xl/work", "vnd.oasis.opendocument"}); }, {},
            "save the sheet as CSV"},
  Signature{"a MATLAB or HDF5 file", [](const Head& head) { return starts(head.bytes, {"MATLAB 5", "MATLAB 7", "\x89HDF"}); },
            {}, "save the matrix with scipy.io.mmwrite"},
  Signature{"a 7z or RAR archive", [](const Head& head) { return starts(head.bytes, {"7z\xbc\xaf", "Rar!\x1a"}); }, {},
            "unpack it"}};

constexpr std::array text_signatures{
  Signature{"Matrix Market", [](const Head& head) { return looks_like_matrix_market(head.bytes); }, GraphFormat::matrix_market},
  Signature{"DIMACS", [](const Head& head) { return looks_like_dimacs(head.bytes); }, GraphFormat::dimacs},
  Signature{"GraphML", [](const Head& head) { return is_markup_with(head, {"<graphml"}); }, {},
            "convert it with networkx.write_edgelist(networkx.read_graphml(file), name, delimiter='\\t')"},
  Signature{"GEXF", [](const Head& head) { return is_markup_with(head, {"<gexf"}); }, {},
            "convert it with networkx.write_edgelist(networkx.read_gexf(file), name, delimiter='\\t')"},
  Signature{"an HTML page", [](const Head& head) { return is_markup_with(head, {"<!doctype html", "<html", "<head>", "<body"}); },
            {}, failed_download},
  Signature{"XML", [](const Head& head) { return starts(opening(head), {"<?xml", "<!"}); }, {}, "export its edges as CSV"},
  Signature{"a Git LFS pointer", [](const Head& head) { return starts(opening(head), {"versionhttps://git-lfs", "versionhttps://hawser"}); },
            {}, "fetch the file itself with git lfs pull"},
  Signature{"a server's reply", [](const Head& head) {
              return starts(opening(head), {"404:notfound", "404notfound", "403forbidden", "{\"error\""}); },
            {}, failed_download},
  Signature{"JSON", is_json, {}, "write its edges as CSV, with jq or networkx.node_link_graph"},
  Signature{"a Pajek file", [](const Head& head) { return starts(opening(head), {"*vertices", "*network", "*arcs", "*edges"}); },
            {}, "convert it with networkx.write_edgelist(networkx.read_pajek(file), name, delimiter='\\t')"},
  Signature{"GML", is_gml, {}, "convert it with networkx.write_edgelist(networkx.read_gml(file, label='id'), name)"},
  Signature{"GDF", [](const Head& head) { return starts(opening(head), {"nodedef>", "edgedef>"}); }, {},
            "keep the lines after edgedef>, which are CSV"},
  Signature{"Graphviz DOT", is_dot, {}, "convert it with gvpr 'E { print(tail.name, \"\\t\", head.name) }'"},
  Signature{"a Ligra adjacency graph", [](const Head& head) {
              return is_one_of(first_lines(head)[0], "adjacencygraph weightedadjacencygraph adjacencyhypergraph"); }, {},
            "its numbers are CSR arrays: load them in SciPy, and save with scipy.io.mmwrite"},
  Signature{"a Harwell-Boeing or Rutherford-Boeing matrix", is_boeing, {},
            "get it in Matrix Market form, or convert it with scipy.io.hb_read and mmwrite"},
  Signature{"a UCINET DL or LEDA file", [](const Head& head) { return starts(opening(head), {"dln=", "dl,n=", "dlnr=", "leda.graph"}); },
            {}, "export its edges as CSV"},
  Signature{"a labelled graph of 't', 'v' and 'e' lines", has_tagged_lines, {},
            "keep its edges with awk '$1 == \"e\" { print $2, $3 }'"},
  Signature{"LGL", is_lgl, {}, "convert it with awk '$1 == \"#\" { source = $2; next } NF { print source, $0 }'"},
  Signature{"adjacency lists", [](const Head& head) { return head.extension == ".adjlist"; }, GraphFormat::adjacency},
  Signature{"WebGraph's text", [](const Head& head) { return head.extension == ".graph-txt"; }, GraphFormat::graph_text},
  Signature{"METIS", is_metis, GraphFormat::metis}};
// clang-format on

const Signature* first_match(std::span<const Signature> table, const Head& head) {
  const auto found = std::find_if(table.begin(), table.end(), [&](const Signature& row) { return row.matches(head); });
  return found == table.end() ? nullptr : &*found;
}

}  // namespace

std::string extension_of(std::string_view path) {
  if (path.ends_with(')')) path.remove_suffix(1);  // a member, named as in "all.zip(g.txt)"
  return lower_case(std::filesystem::path(without_compression_suffix(path)).extension().string());
}

const Signature* binary_signature(const Head& head) { return first_match(binary_signatures, head); }
const Signature* text_signature(const Head& head) { return first_match(text_signatures, head); }

}  // namespace mloga::io
