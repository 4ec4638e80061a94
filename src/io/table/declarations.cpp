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
  declared.bipartite = declared.bipartite || (konect && words[0] == "bip");
  declared.konect = declared.konect || (konect && is_one_of(words[0], "sym asym bip"));
  declared.binding = declared.binding || text.ends_with(own_mark);
  declared.two_sided = declared.two_sided || (words[0] == "bipartite" && text.ends_with(own_mark));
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

}  // namespace mloga::io
