// Time, speed-up and efficiency against threads, for one column of a page. Lines differ in dashes and dots as well as
// in colour, so that they can be told apart in grey.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "cli/scaling/study.hpp"

namespace mloga::cli {
namespace {

constexpr double figure_width = 420;
constexpr double left_edge = 64;
constexpr double right_edge = 404;
constexpr double panel_height = 160;
constexpr double panel_step = 196;
constexpr double key_step = 19;
constexpr Type label_type{.size = 14};

struct Measurement {
  double threads;
  double value;
  double least = value;
  double most = value;
};

struct Series {
  std::string name;
  Stroke stroke;
  double dot_radius;
  std::vector<Measurement> points = {};
};

struct ChartPanel {
  std::string title;
  bool is_logarithmic;
  std::vector<Series> series = {};
};

std::array<ChartPanel, 3> panels_of(const ScalingStudy& study) {
  std::array<ChartPanel, 3> panels{
      {{"seconds", true}, {study.weak ? "scaled speed-up" : "speed-up", true}, {"efficiency", false}}};
  auto& [times, speed_ups, efficiencies] = panels;
  Series bandwidth{"memory bandwidth, over that of the first", {0x555555, 1.5, 10}, 2};
  double most_threads = Projection::cores.back();
  for (const Trial& trial : study.trials) {
    const std::string name = "measured, " + trial.runtime;
    if (times.series.empty() || times.series.back().name != name) {
      const Series style =
          times.series.empty() ? Series{name, {0x123c6e, 2.5}, 4} : Series{name, {0xe08a3c, 2.5, 5}, 3};
      for (ChartPanel& panel : panels) panel.series.push_back(style);
    }
    const PhaseScaling& total = trial.phases[0];
    const auto [least, most] = std::ranges::minmax(trial.repeats);
    const double threads = trial.threads;
    times.series.back().points.push_back({threads, total.seconds, least, most});
    for (const auto& [panel, value] : {std::pair(&speed_ups, total.speed_up), {&efficiencies, total.efficiency}}) {
      panel->series.back().points.push_back(
          {threads, value, value * total.seconds / most, value * total.seconds / least});
    }
    const Trial& first = study.trials.front();
    if (times.series.size() == 1 && first.bandwidth > 0)
      bandwidth.points.push_back({threads, first.threads * trial.bandwidth / first.bandwidth});
    most_threads = std::max(most_threads, threads);
  }
  Series projected{
      study.weak ? "projection for the first graph (no memory bandwidth)" : "projection (leaves out memory bandwidth)",
      {0x3a8a4d, 2, 2},
      0,
      {{1, 1}}};
  for (std::size_t i = 0; i < Projection::cores.size(); ++i) {
    projected.points.push_back({static_cast<double>(Projection::cores[i]), speed_up(study.projection(), i)});
  }
  if (!bandwidth.points.empty()) speed_ups.series.push_back(bandwidth);
  speed_ups.series.push_back(projected);
  speed_ups.series.push_back({"ideal", {0xaaaaaa, 1}, 0, {{1, 1}, {most_threads, most_threads}}});
  return panels;
}

/// A panel's axes: threads on a logarithmic scale, and values between two round ones.
class Axes {
 public:
  Axes(const ChartPanel& panel, double top) : top_(top), is_logarithmic_(panel.is_logarithmic) {
    for (const Series& series : panel.series) {
      for (const Measurement& point : series.points) {
        most_threads_ = std::max(most_threads_, point.threads);
        lowest_ = std::min(lowest_, std::floor(scaled(point.least)));
        highest_ = std::max(highest_, std::ceil(scaled(point.most)));
      }
    }
    if (!is_logarithmic_ || lowest_ > highest_) lowest_ = 0;
    highest_ = std::max(highest_, lowest_ + 1);
  }

  Point place(double threads, double value) const {
    return {std::lerp(left_edge, right_edge - 8, std::log(threads) / std::log(most_threads_)),
            height_of(scaled(value))};
  }

  void draw(Canvas& canvas, const std::string& title) const {
    const double bottom = top_ + panel_height;
    const auto stride = static_cast<int>(highest_ - lowest_) / 7 + 1;
    for (auto step = static_cast<int>(lowest_); step <= highest_; step += stride) {
      canvas.line({{left_edge, height_of(step)}, {right_edge, height_of(step)}}, {0xe2e2e2});
      canvas.text(fmt::format("{:.3g}", is_logarithmic_ ? std::exp2(step) : step / 4.0),
                  {left_edge - 6, height_of(step)}, {.size = 13, .anchor = 1});
    }
    for (int threads = 1; threads <= most_threads_; threads *= most_threads_ > 256 ? 4 : 2) {
      const double x = place(threads, 1).x;
      canvas.line({{x, top_}, {x, bottom}}, {0xe2e2e2});
      canvas.text(std::to_string(threads), {x, bottom + 13}, {.size = 13, .anchor = 0.5});
    }
    canvas.line({{left_edge, top_}, {left_edge, bottom}, {right_edge, bottom}}, {});
    canvas.text(title, {11, top_ + panel_height / 2}, {.size = label_type.size, .anchor = 0.5, .upwards = true});
  }

 private:
  /// In steps of the grid.
  double scaled(double value) const {
    return is_logarithmic_ ? std::log2(std::clamp(value, 1e-9, 1e9)) : 4 * std::clamp(value, 0.0, 16.0);
  }
  double height_of(double step) const { return top_ + panel_height * (highest_ - step) / (highest_ - lowest_); }

  double top_;
  bool is_logarithmic_;
  double most_threads_ = 2;
  double lowest_ = HUGE_VAL;
  double highest_ = -HUGE_VAL;
};

void draw_series(Canvas& canvas, const Axes& axes, const Series& series) {
  std::vector<Point> line;
  for (const Measurement& point : series.points) {
    line.push_back(axes.place(point.threads, point.value));
    if (series.dot_radius > 0) canvas.dot(line.back(), series.dot_radius, series.stroke.colour);
    if (point.least == point.most) continue;
    const Point low = axes.place(point.threads, point.least);
    const Point high = axes.place(point.threads, point.most);
    canvas.line({{low.x - 6, low.y}, {low.x + 6, low.y}, low, high, {high.x - 6, high.y}, {high.x + 6, high.y}},
                {series.stroke.colour, 1.2});
  }
  canvas.line(line, series.stroke);
}

}  // namespace

std::string study_chart(const PictureFile& file, const ScalingStudy& study) {
  const std::array<ChartPanel, 3> panels = panels_of(study);
  const std::vector<Series>& key = panels[1].series;
  const double first_top = 52 + key_step * static_cast<double>(key.size());
  const double end = first_top + panel_step * static_cast<double>(panels.size());
  const std::unique_ptr<Canvas> canvas = file.canvas({figure_width, end + 12});
  canvas->text(fmt::format("{}: {} scaling of {}", study.graph, study.weak ? "weak" : "strong",
                           study.subcommand.empty() ? "the solve" : study.subcommand),
               {8, 16}, {.size = 15, .bold = true, .room = figure_width - 16});
  for (std::size_t i = 0; i < key.size(); ++i) {
    const double y = 42 + key_step * static_cast<double>(i);
    canvas->line({{8, y}, {48, y}}, key[i].stroke);
    if (key[i].dot_radius > 0) canvas->dot({28, y}, key[i].dot_radius, key[i].stroke.colour);
    canvas->text(key[i].name, {56, y}, {.size = 13});
  }
  for (std::size_t i = 0; i < panels.size(); ++i) {
    const Axes axes(panels[i], first_top + panel_step * static_cast<double>(i));
    axes.draw(*canvas, panels[i].title);
    for (auto series = panels[i].series.rbegin(); series != panels[i].series.rend(); ++series)
      draw_series(*canvas, axes, *series);
  }
  canvas->text("threads", {(left_edge + right_edge) / 2, end - 2}, {.size = label_type.size, .anchor = 0.5});
  return canvas->finish();
}

}  // namespace mloga::cli
