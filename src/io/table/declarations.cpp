#include "io/table/declarations.hpp"

#include <algorithm>

#include "io/text/cells.hpp"

namespace mloga::io {

void read_comment(std::string_view line, Declarations& declared) {
  const std::string text = lower_case(line.substr(std::min(line.find_first_not_of("#%/\" \t"), line.size())));
  std::string spaced = text;
  std::replace_if(
      spaced.begin(), spaced.end(), [](char c) { return c == ',' || c == ';' || c == '"'; }, ' ');
  const std::vector<std::string_view> words = words_of(spaced);
  if (words.empty()) return;
  const bool konect = line.find('%') != std::string_view::npos;
  declared.konect = declared.konect || (konect && is_one_of(words[0], "sym asym bip"));
  declared.binding = declared.binding || text.ends_with(own_mark);
  declared.two_sided =
      declared.two_sided || (konect && words[0] == "bip") || (words[0] == "bipartite" && text.ends_with(own_mark));
  declared.own = declared.own || declared.binding || text.ends_with(own_title);
  // The first statement wins: SNAP's directed files may go on to describe an undirected network.
  if (!declared.direction) {
    const bool denied = text.find("not undirected") != std::string::npos;
    if (words[0].starts_with("directed") || (konect && words[0] == "asym")) {
      declared.direction = Direction::directed;
    } else if ((text.find("undirected") != std::string::npos && !denied) || (konect && words[0] == "sym")) {
      declared.direction = Direction::undirected;
    }
  }
  if (words.size() >= 4 && words[0] == "nodes:" && words[2] == "edges:") {
    declared.nodes = as_count(words[1]);
    declared.edges = as_count(words[3]);
  }
}

void check_is_whole(const TextReader& text, const Declarations& declared, std::uint64_t rows) {
  if (!declared.binding || !declared.edges || (rows >= *declared.edges && !text.ended_within_line())) return;
  throw text.error(
      fmt::format("the file is cut short: it has {} whole lines of the {} edges that its comment counts. "
                  "If you edited it, remove that comment",
                  rows - (text.ended_within_line() ? 1 : 0), *declared.edges));
}

void remark_on_marked_lines(const std::string& file, std::uint64_t lines, const Notify& notify) {
  if (lines == 0) return;
  tell(notify, file,
       fmt::format(
           "{} lines that look like edges start with '#', '%' or '//', and were skipped as comments; a label that "
           "starts so must be in quotes",
           lines));
}

}  // namespace mloga::io
