#include "io/table/edge_lines.hpp"

#include "io/names/numbering.hpp"
#include "io/table/number_pairs.hpp"
#include "io/table/row_reader.hpp"

namespace mloga::io {
namespace {

struct Name {
  std::string_view text;
  Node token;  ///< no_node unless it is a small number
};

/// The weight in NetworkX's {'weight': 2}; 1 if there is none, as NetworkX takes it.
std::string_view weight_among(std::string_view attributes) {
  constexpr std::string_view key = "'weight':";
  const std::size_t start = attributes.find(key);
  if (start == std::string_view::npos) return "1";
  std::string_view value = attributes.substr(start + key.size());
  value = value.substr(0, value.find_first_of(",)}"));
  return trimmed(value.substr(value.find('(') + 1));  // as in np.float64(2.0)
}

class EdgeParser {
 public:
  explicit EdgeParser(const Plan& plan)
      : plan_(plan),
        usual_columns_(plan.source_column == 0 && plan.target_column == 1 && plan.weight_column == 2 &&
                       plan.direction_column == no_column && !plan.has_attributes && plan.delimiter != double_colon),
        highest_plain_(plan.nodes ? static_cast<Node>(*plan.nodes - 1) : no_node) {
    std::fill(is_plain_.begin() + ' ', is_plain_.end(), true);
    is_plain_['"'] = is_plain_[static_cast<unsigned char>(plan.delimiter)] = false;
  }

  EdgeLines parse(Lines& lines, NameTable& names) {
    // Requests point into the edges, which must therefore not move. An arc takes at least three bytes.
    Array<Edge>& edges = part_.block.edges;
    edges.reserve(lines.bytes_left() / 3 + 2);
    while (!lines.done()) {
      // Where rows have further cells, the attempt would fail on every line.
      const bool only_pairs = !plan_.weighted && part_.oddities.rows_with_weights == 0;
      if (usual_columns_ && only_pairs && plan_.numeric_ids) parse_pairs_of_numbers(lines);
      if (!usual_columns_ || !parse_plain_line(lines)) parse_row(rows_.take_row(lines));
    }
    part_.oddities.rows = edges.size() - reverse_arcs_;
    part_.oddities.doubtful_comments = rows_.doubtful_comments();
    part_.oddities.rows_of_several_lines = rows_.rows_of_several_lines();
    names.enter(requests_);
    // A source that repeats the line before was not asked for again.
    for (std::size_t i = 1; i < edges.size() && !requests_.empty(); ++i) {
      edges[i].source = edges[i - (edges[i].source == no_node ? 1 : 0)].source;
    }
    part_.block.shrink_with_cells();
    return std::move(part_);
  }

 private:
  bool is_delimiter(char c) const { return c == plan_.delimiter || (c == '\t' && plan_.delimiter == white_space); }

  bool is_plain(char c) const { return is_plain_[static_cast<unsigned char>(c)]; }

  /// Takes a cell that needs neither trimming nor unescaping. The text is empty if it is any other.
  [[gnu::always_inline]] Name take_plain_name(const char*& cursor) const {
    const bool quoted = *cursor == '"';
    if (quoted) ++cursor;
    const char* start = cursor;
    std::uint64_t value = 0;
    for (; is_digit(*cursor); ++cursor) value = 10 * value + static_cast<std::uint64_t>(*cursor - '0');
    const char* end_of_digits = cursor;
    while (is_plain(*cursor) || (quoted && *cursor == plan_.delimiter)) ++cursor;
    const std::string_view text(start, cursor);
    const bool is_small =
        cursor == end_of_digits && text.size() <= 9 && value < small_numbers && (*start != '0' || text.size() == 1);
    if (quoted ? *cursor != '"' : !is_small && trimmed(text).size() != text.size()) return {};
    if (quoted) ++cursor;
    return {text, is_small ? static_cast<Node>(value) : no_node};
  }

  /// Names mostly differ at their ends, which saves calling memcmp.
  bool repeats_source(std::string_view source) const {
    return last_source_.ends_with(source.back()) && source == last_source_;
  }

  bool needs_a_closer_look(std::string_view source, std::string_view target) const {
    const bool may_be_comment = static_cast<unsigned char>(source[0]) < '0';
    const bool may_be_missing =
        (plan_.numeric_ids || plan_.refuses_words) &&
        !(is_digit(source[0]) && is_digit(source.back()) && is_digit(target[0]) && is_digit(target.back()));
    return may_be_comment || may_be_missing || rows_.repeats_header(source, target);
  }

  void parse_pairs_of_numbers(Lines& lines) {
    if (take_number_pairs(lines, plan_.delimiter, highest_plain_, part_.block.edges) > 0) last_source_ = {};
  }

  /// The fast path, for a line that starts with two plain names and one delimiter. Takes nothing if it is any other.
  bool parse_plain_line(Lines& lines) {
    const char* cursor = lines.cursor();
    const Name source = take_plain_name(cursor);
    if (source.text.empty() || !is_delimiter(*cursor++)) return false;
    const Name target = take_plain_name(cursor);
    if (target.text.empty()) return false;
    const Node highest = std::max(source.token, target.token);
    if (highest > highest_plain_ || (highest == no_node && needs_a_closer_look(source.text, target.text))) return false;
    if (*cursor == '\r') ++cursor;
    const auto length = static_cast<std::size_t>(cursor - lines.cursor());
    if (*cursor == '\n' && !plan_.weighted) {
      lines.skip(length + 1);
      cells_.clear();
    } else if (is_delimiter(*cursor) && (is_digit(cursor[1]) || cursor[1] == '-') && plan_.longest_row > 2) {
      Lines after = lines;
      const std::string_view rest = after.next().substr(length + 1);
      if (rest.find('"') != std::string_view::npos && plan_.delimiter != white_space) return false;
      if (plan_.keeps_cells && !take_plain_cells(rest)) return false;
      lines = after;
      const auto ends_cell = [&](char c) { return is_delimiter(c); };
      if (plan_.weighted) add_weight(trimmed({rest.begin(), std::find_if(rest.begin(), rest.end(), ends_cell)}));
      ++part_.oddities.rows_with_weights;
    } else {
      return false;
    }
    add_edge(source, target);
    return true;
  }

  /// Fails unless no cell is empty or needs trimming.
  bool take_plain_cells(std::string_view rest) {
    cells_ = rest;
    char last = cell_break;
    for (char& c : cells_) {
      if (is_delimiter(c) ? last == cell_break : !is_plain(c) || c == ' ' || is_comment({&c, 1})) return false;
      last = c = is_delimiter(c) ? cell_break : c;
    }
    return true;
  }

  /// The weight, if one is used, and then the others in their order.
  void take_cells(std::span<const std::string_view> cells, std::string_view weight, std::string_view attributes) {
    cells_.clear();
    if (plan_.weighted) cells_.append(weight) += cell_break;
    // Spaces that pad the ends too belong to the delimiter.
    const bool is_padded = rows_.with_padding(plan_.target_column) != cells[plan_.target_column];
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const bool opens_comment = column >= plan_.width && cells[column].size() <= 2 && is_comment(cells[column]);
      if (opens_comment && plan_.delimiter == white_space) break;
      if (plan_.is_further(column)) cells_.append(is_padded ? cells[column] : rows_.with_padding(column)) += cell_break;
    }
    if (attributes != "{}" || plan_.delimiter != white_space) cells_ += attributes;
  }

  [[gnu::always_inline]] void add_edge(const Name& source, const Name& target) {
    Edge& edge = part_.block.edges.emplace_back(Edge{source.token, target.token});
    if (source.token == no_node && !repeats_source(source.text)) requests_.push_back({source.text, &edge.source});
    last_source_ = source.text;
    if (target.token == no_node) requests_.push_back({target.text, &edge.target});
    part_.block.add_cells(cells_);
  }

  void add_weight(std::string_view cell) {
    part_.block.weights.push_back(parse_real(cell, "weight", plan_.decimal_comma));
  }

  Name name_of(std::string_view id) const {
    if (id.find('\n') != std::string_view::npos) {
      throw Fault("the id {} holds a line break; is a quote not closed?", shown(id));
    }
    if (plan_.numeric_ids && is_missing_value(id)) {
      throw Fault("an end of this edge is missing: {} stands among numeric ids; remove the row", shown(id));
    }
    if (plan_.refuses_words && !as_number(id)) {
      throw Fault("{} stands among numeric ids; remove the row, or pass --columns {},{} if it is an edge", shown(id),
                  plan_.source_column + 1, plan_.target_column + 1);
    }
    return {id, plan_.nodes ? stated_node(id, *plan_.nodes) : small_number(id)};
  }

  void add_row(const Name& source, const Name& target, std::string_view direction, std::string_view weight) {
    const std::optional<Arrow> arrow = direction.empty() ? Arrow::forward : as_arrow(direction);
    if (!arrow) throw Fault("{} stands where the other rows give a direction", shown(direction));
    const auto add_arc = [&](const Name& from, const Name& to) {
      if (plan_.weighted) add_weight(weight);
      add_edge(from, to);
    };
    if (arrow == Arrow::backward) return add_arc(target, source);
    add_arc(source, target);
    if (arrow == Arrow::forward || !plan_.follows_arrows) return;
    ++part_.oddities.undirected_rows;
    if (source.text == target.text) return;
    add_arc(target, source);
    ++reverse_arcs_;
  }

  void parse_row(std::string_view line) {
    if (plan_.declared.binding && line.starts_with(node_line_mark)) return void(part_.node_lines.emplace_back(line));
    const std::span<const std::string_view> cells = rows_.cells_of(line);
    if (cells.empty()) return;
    const auto cell = [&](std::size_t column) { return column < cells.size() ? cells[column] : std::string_view(); };
    const std::string_view attributes =
        plan_.has_attributes ? line.substr(std::min(start_of_attributes(line), line.size())) : "";
    std::string_view weight = cell(plan_.weight_column);
    if (weight.empty() && plan_.has_attributes) weight = weight_among(attributes);
    if (!weight.empty() && (is_digit(weight[0]) || as_number(weight))) ++part_.oddities.rows_with_weights;
    if (plan_.keeps_cells) take_cells(cells, weight, attributes);
    add_row(name_of(cells[plan_.source_column]), name_of(cells[plan_.target_column]), cell(plan_.direction_column),
            weight);
  }

  const Plan& plan_;
  bool usual_columns_;
  Node highest_plain_;  ///< the highest token that needs no check
  std::size_t reverse_arcs_ = 0;
  std::array<bool, 256> is_plain_{};
  RowReader rows_{plan_};
  Array<NameTable::Request> requests_;
  std::string_view last_source_;
  std::string cells_;  ///< of the row under way
  EdgeLines part_;
};

}  // namespace

EdgeLines parse_edge_lines(Lines& lines, const Plan& plan, NameTable& names) {
  return EdgeParser(plan).parse(lines, names);
}

}  // namespace mloga::io
