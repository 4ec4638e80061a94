// One HTML page that needs no other file and runs no script.
#include <fmt/core.h>

#include <algorithm>

#include "cli/drawing/density.hpp"
#include "cli/terminal/console.hpp"
#include "cli/views/comparison.hpp"
#include "cli/views/text.hpp"

namespace mloga::cli {
namespace {

constexpr std::string_view page_start = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Node orders compared</title><link rel="icon" href="data:,">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff;
       max-width: 72em; margin: 2em auto; padding: 0 1em }
h2 { overflow-wrap: anywhere; margin: 1.6em 0 0 }
.figures { display: flex; flex-wrap: wrap; gap: 1em 3em; align-items: flex-start }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2em .7em; text-align: right; border-bottom: 1px solid #ddd }
th:first-child { text-align: left } tbody th { font-weight: normal }
.ours { background: #eef4fb } .best { font-weight: bold; color: #0a6b2d }
svg { max-width: 100%; height: auto; font-size: 13px }
.pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(200px, 1fr)); gap: 1em; margin-top: 1.5em }
.key span { display: inline-block; width: 1em; height: 1em; vertical-align: middle; border: 1px solid #999 }
.key .ramp { width: 10em } footer { margin-top: 2em; color: #666 }
figure { margin: 0 } img { width: 100%; border: 1px solid #999; box-sizing: border-box }
</style></head><body><h1>Node orders compared</h1>
<p>Lower is better, and the best figure is in bold. Beta is the mean log<sub>2</sub> of an arc's length, and log gap
that of the gaps within out-lists. BV bits per link is the size as WebGraph writes it, and the next column as mloga
does. The pictures show the adjacency matrix in each order, darker where there are more arcs.</p>
)";

/// The rows are those of the first contenders.
std::string table(const Table& rows, const std::vector<Contender>& contenders) {
  std::string html = "<table><thead><tr>";
  const auto bare = [](const std::string& cell) { return cell.substr(0, cell.find_last_not_of("* ") + 1); };
  for (const std::string& title : rows[0]) html += fmt::format("<th>{}</th>", bare(title));
  html += "</tr></thead><tbody>\n";
  for (std::size_t i = 1; i < rows.size(); ++i) {
    html += fmt::format("<tr{}><th>{}</th>", contenders[i - 1].ours ? R"( class="ours")" : "", markup_text(rows[i][0]));
    for (const std::string& cell : std::span(rows[i]).subspan(1)) {
      html += fmt::format("<td{}>{}</td>", cell.ends_with('*') ? R"( class="best")" : "", bare(cell));
    }
    html += "</tr>\n";
  }
  return html + "</tbody></table>\n";
}

std::string bar_chart(const Comparison& comparison) {
  constexpr std::size_t written = Entry::figures - 1;
  constexpr int row_height = 27;
  constexpr int label_width = 135;
  constexpr double longest_bar = 300;
  std::vector<const Contender*> sorted;
  sorted.reserve(comparison.contenders.size());
  for (const Contender& contender : comparison.contenders) sorted.push_back(&contender);
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const Contender* a, const Contender* b) { return a->mean(written) < b->mean(written); });
  std::string svg =
      fmt::format(R"(<svg role="img" aria-label="Bits per link as written" width="480" viewBox="0 0 480 {}">)"
                  R"(<text x="{}" y="18" font-weight="bold">Bits per link as written</text>)",
                  row_height * (sorted.size() + 1), label_width);
  int top = row_height;
  for (const Contender* contender : sorted) {
    const double bits = contender->mean(written);
    const double length = longest_bar * bits / sorted.back()->mean(written);
    svg += fmt::format(R"(<text x="{}" y="{}" text-anchor="end">{}</text>)", label_width - 8, top + 18,
                       markup_text(contender->name));
    svg += fmt::format(R"(<rect x="{}" y="{}" width="{:.1f}" height="19" fill="{}"/>)", label_width, top + 4, length,
                       contender->ours ? "#2c6fb7" : "#aab2bb");
    svg += fmt::format("<text x=\"{:.1f}\" y=\"{}\">{:.2f}</text>\n", label_width + length + 6, top + 18, bits);
    top += row_height;
  }
  return svg + "</svg>\n";
}

std::string key(const Comparison& comparison) {
  return fmt::format(
      R"(<p class="key">Key to the bars: <span style="background: #2c6fb7"></span> mloga's solver, )"
      R"(<span style="background: #aab2bb"></span> other orderings. Arcs in a cell of a picture: )"
      R"(<span></span> none, 1 <span class="ramp" style="background: linear-gradient(to right, )"
      R"html(#{:06x}, #{:06x}, #{:06x}, #{:06x})"></span> {}, on a log scale. Rows are sources.</p>)html",
      shade(0), shade(1 / 3.0), shade(2 / 3.0), shade(1), grouped(comparison.peak));
}

}  // namespace

std::string comparison_page(const std::vector<Comparison>& comparisons, const std::string& preset,
                            const std::string& seeds) {
  std::string html(page_start);
  for (const Comparison& comparison : comparisons) {
    const Score& size = comparison.size();
    html += fmt::format(
        "<h2>{}</h2><p>{} nodes, {} arcs</p>\n<div class=\"figures\">{}{}</div>\n{}\n<div class=\"pictures\">",
        markup_text(comparison.graph), grouped(size.nodes), grouped(size.arcs),
        table(rows_of(comparison), comparison.contenders), bar_chart(comparison), key(comparison));
    for (const Contender& contender : comparison.contenders) {
      html += fmt::format(
          "<figure><img alt=\"Adjacency matrix in {0} order\" src=\"data:image/png;base64,{1}\">"
          "<figcaption>{0}</figcaption></figure>\n",
          markup_text(contender.name), base64(contender.png));
    }
    html += "</div>\n";
  }
  if (comparisons.size() > 1) {
    html += fmt::format("<h2>{}</h2>\n{}", over_best_title,
                        table(rows_over_best(comparisons), comparisons.back().contenders));
  }
  return html +
         fmt::format("<footer>mloga {}, preset {}, seed {}</footer></body></html>\n", MLOGA_VERSION, preset, seeds);
}

}  // namespace mloga::cli
