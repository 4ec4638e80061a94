#include "io/table/edge_lines.hpp"

#include "io/names/number_pairs.hpp"
#include "io/names/numbering.hpp"
#include "io/table/headings.hpp"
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
  EdgeParser(const Plan& plan, const ReadOptions& options, Evidence& seen)
      : plan_(plan),
        options_(options),
        delimiter_(plan.dialect.delimiter),
        highest_plain_(options.nodes ? static_cast<Node>(*options.nodes - 1) : no_node),
        plain_cells_(plan.profile.width),
        plain_tokens_(plan.profile.width),
        rows_(plan, seen) {
    std::fill(is_plain_.begin() + ' ', is_plain_.end(), true);
    is_plain_['"'] = is_plain_[static_cast<unsigned char>(delimiter_)] = false;
  }

  EdgeLines parse(Lines& lines, NameTable& names) {
    const std::size_t width = plan_.profile.width;
    const bool may_be_plain =
        plan_.direction_column == no_column && !plan_.dialect.has_attributes && delimiter_ != double_colon &&
        std::max({plan_.ends[0], plan_.ends[1], plan_.weighted ? plan_.weight_column : 0}) < width;
    const bool may_be_pairs = may_be_plain && width == 2 && plan_.ends[0] == 0 && plan_.profile[0].is_numeric() &&
                              plan_.profile[1].is_numeric();
    // Requests point into the edges, which must therefore not move. An arc takes at least three bytes.
    Array<Edge>& edges = part_.block.edges;
    edges.reserve(lines.bytes_left() / 3 + 2);
    while (!lines.done()) {
      if (may_be_pairs) {
        rows_.seen.rows += take_number_pairs(lines, delimiter_, highest_plain_, edges);
        last_source_ = {};
      }
      if (!may_be_plain || !parse_plain_line(lines)) parse_row(rows_.take_row(lines));
    }
    names.enter(requests_);
    // A source that repeats the line before was not asked for again.
    for (std::size_t i = 1; i < edges.size() && !requests_.empty(); ++i) {
      edges[i].source = edges[i - (edges[i].source == no_node ? 1 : 0)].source;
    }
    part_.block.shrink_with_cells();

    return std::move(part_);
  }

 private:
  /// Takes a cell that needs neither trimming nor unescaping. The text is null if it is any other.
  [[gnu::always_inline]] Name take_plain_name(const char*& cursor) const {
    const bool quoted = *cursor == '"';
    if (quoted) ++cursor;
    const char* start = cursor;
    std::uint64_t value = 0;
    for (; is_digit(*cursor); ++cursor) value = 10 * value + static_cast<std::uint64_t>(*cursor - '0');
    const char* end_of_digits = cursor;
    while (is_plain_[static_cast<unsigned char>(*cursor)] || (quoted && *cursor == delimiter_)) ++cursor;
    const std::string_view text(start, cursor);
    const bool is_number = cursor == end_of_digits && !text.empty();
    const bool is_small = is_number && text.size() <= 9 && value < small_numbers && (*start != '0' || text.size() == 1);
    if (quoted ? *cursor != '"'
               : !is_number && (trimmed(text).size() != text.size() || (text.empty() && delimiter_ == white_space)))
      return {};
    if (quoted) ++cursor;
    return {text, is_small ? static_cast<Node>(value) : no_node};
  }

  bool needs_a_closer_look(const Name& id) const {
    if (id.token != no_node) return id.token > highest_plain_;
    return id.text.empty() || options_.nodes ||
           (plan_.numeric_ids ? !std::ranges::all_of(id.text, is_digit) : rows_.is_heading(id.text));
  }

  /// The fast path, for a line of the usual number of plain cells. Takes nothing if it is any other.
  bool parse_plain_line(Lines& lines) {
    const char* cursor = lines.cursor();
    if (*cursor == '#' || *cursor == '%' || *cursor == '/') return false;
    for (std::size_t i = 0; i < plain_cells_.size(); ++i) {
      if (i > 0 && *cursor != delimiter_ && (*cursor != '\t' || delimiter_ != white_space)) return false;
      const Name cell = take_plain_name(cursor += i > 0 ? 1 : 0);
      if (cell.text.data() == nullptr) return false;
      std::tie(plain_cells_[i], plain_tokens_[i]) = std::pair(cell.text, cell.token);
    }
    if (*cursor == '\r') ++cursor;
    const Name source{plain_cells_[plan_.ends[0]], plain_tokens_[plan_.ends[0]]};
    const Name target{plain_cells_[plan_.ends[1]], plain_tokens_[plan_.ends[1]]};
    if (*cursor != '\n' || needs_a_closer_look(source) || needs_a_closer_look(target)) return false;
    lines.skip(static_cast<std::size_t>(cursor + 1 - lines.cursor()));
    ++rows_.seen.rows;
    if (plan_.takes_census) rows_.seen.census.add(plain_cells_, plan_.ends);
    const std::string_view weight = plan_.weighted ? plain_cells_[plan_.weight_column] : "";
    keep_cells(plain_cells_.size(), weight, [&](std::size_t column) { return plain_cells_[column]; });
    add_arc(source, target, weight);
    return true;
  }

  /// The weight, if one is used, and then the others in their order.
  template <class Cell>
  void keep_cells(std::size_t count, std::string_view weight, const Cell& cell) {
    cells_.clear();
    if (options_.arcs_only) return;
    if (plan_.weighted) cells_.append(weight) += cell_break;
    for (std::size_t column = 0; column < count; ++column) {
      if (plan_.is_further(column)) cells_.append(cell(column)) += cell_break;
    }
  }

  [[gnu::always_inline]] void add_arc(const Name& source, const Name& target, std::string_view weight) {
    if (plan_.weighted) part_.block.weights.push_back(parse_real(weight, "weight", plan_.decimal_comma));
    Edge& edge = part_.block.edges.emplace_back(Edge{source.token, target.token});
    // Names mostly differ at their ends, which saves calling memcmp.
    if (source.token == no_node && !(last_source_.ends_with(source.text.back()) && source.text == last_source_)) {
      requests_.push_back({source.text, &edge.source});
    }
    last_source_ = source.text;
    if (target.token == no_node) requests_.push_back({target.text, &edge.target});
    part_.block.add_cells(cells_);
  }

  void parse_row(std::string_view line) {
    if (plan_.declared.binding && line.starts_with(node_line_mark)) return void(part_.node_lines.emplace_back(line));
    const std::span<const std::string_view> cells = rows_.cells_of(line);
    if (cells.empty()) return;
    const auto cell = [&](std::size_t column) { return column < cells.size() ? cells[column] : std::string_view(); };
    const std::string_view attributes = line.substr(plan_.dialect.end_of_cells(line));
    std::string_view weight = cell(plan_.weight_column);
    if (weight.empty() && plan_.dialect.has_attributes) weight = weight_among(attributes);

    std::size_t count = std::min(cells.size(), plan_.profile.width);
    while (count < cells.size() && !(delimiter_ == white_space && cells[count].size() <= 2 && is_comment(cells[count])))
      ++count;
    // Spaces that pad the ends too belong to the delimiter.
    const bool is_padded = rows_.splitter.with_padding(plan_.ends[1]) != cells[plan_.ends[1]];
    keep_cells(count, weight,
               [&](std::size_t column) { return is_padded ? cells[column] : rows_.splitter.with_padding(column); });
    if (!options_.arcs_only && (attributes != "{}" || delimiter_ != white_space)) cells_ += attributes;

    const std::string_view direction = cell(plan_.direction_column);
    const std::optional<Arrow> arrow = direction.empty() ? Arrow::forward : as_arrow(direction);
    if (!arrow) throw Fault("{} stands where the other rows give a direction", shown(direction));
    const auto name_of = [&](std::size_t end) {
      const std::string_view id = cells[plan_.ends[arrow == Arrow::backward ? 1 - end : end]];
      return Name{id, options_.nodes ? stated_node(id, *options_.nodes) : small_number(id)};
    };
    add_arc(name_of(0), name_of(1), weight);
    if (arrow != Arrow::both || options_.direction || options_.bipartite) return;
    ++rows_.seen.undirected_rows;
    if (name_of(0).text != name_of(1).text) add_arc(name_of(1), name_of(0), weight);
  }

  const Plan& plan_;
  const ReadOptions& options_;
  char delimiter_;
  Node highest_plain_;  ///< the highest token that needs no check
  std::array<bool, 256> is_plain_{};
  std::vector<std::string_view> plain_cells_;
  std::vector<Node> plain_tokens_;
  RowReader rows_;
  Array<NameTable::Request> requests_;
  std::string_view last_source_;
  std::string cells_;  ///< of the row under way
  EdgeLines part_;
};

}  // namespace

EdgeLines parse_edge_lines(Lines& lines, const Plan& plan, const ReadOptions& options, NameTable& names,
                           Evidence& seen) {
  return EdgeParser(plan, options, seen).parse(lines, names);
}

}  // namespace mloga::io
