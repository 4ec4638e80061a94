// Time, speed-up and efficiency against threads, and time against size, for one column of a page. Lines differ in
// dashes and dots as well as in colour, so that they can be told apart in grey.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "cli/scaling/growth.hpp"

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
  double across;  ///< threads, or the size of a graph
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

/// A panel's axes: a logarithmic scale across, which is marked at the powers of `base`, and values between two round
/// ones.
class Axes {
 public:
  Axes(const ChartPanel& panel, double top, double base)
      : top_(top), base_(base), is_logarithmic_(panel.is_logarithmic) {
    for (const Series& series : panel.series) {
      for (const Measurement& point : series.points) {
        first_ = std::min(first_, std::pow(base, std::floor(std::log2(point.across) / std::log2(base))));
        last_ = std::max({last_, point.across, first_ * base});
        lowest_ = std::min(lowest_, std::floor(scaled(point.least)));
        highest_ = std::max(highest_, std::ceil(scaled(point.most)));
      }
    }
    if (!is_logarithmic_ || lowest_ > highest_) lowest_ = 0;
    highest_ = std::max(highest_, lowest_ + 1);
  }

  Point place(double across, double value) const {
    return {std::lerp(left_edge, right_edge - 8, std::log(across / first_) / std::log(last_ / first_)),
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
    const int marks = static_cast<int>(std::log2(last_ / first_) / std::log2(base_) + 1e-9);
    for (int power = 0; power <= marks; power += marks > 8 ? 2 : 1) {
      const double mark = first_ * std::pow(base_, power);
      const double x = place(mark, 1).x;
      canvas.line({{x, top_}, {x, bottom}}, {0xe2e2e2});
      canvas.text(fmt::format("{:.4g}", mark), {x, bottom + 13}, {.size = 13, .anchor = 0.5});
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
  double base_;
  bool is_logarithmic_;
  double first_ = HUGE_VAL;
  double last_ = 0;
  double lowest_ = HUGE_VAL;
  double highest_ = -HUGE_VAL;
};

void draw_series(Canvas& canvas, const Axes& axes, const Series& series) {
  std::vector<Point> line;
  for (const Measurement& point : series.points) {
    line.push_back(axes.place(point.across, point.value));
    if (series.dot_radius > 0) canvas.dot(line.back(), series.dot_radius, series.stroke.colour);
    if (point.least == point.most) continue;
    const Point low = axes.place(point.across, point.least);
    const Point high = axes.place(point.across, point.most);
    canvas.line({{low.x - 6, low.y}, {low.x + 6, low.y}, low, high, {high.x - 6, high.y}, {high.x + 6, high.y}},
                {series.stroke.colour, 1.2});
  }
  canvas.line(line, series.stroke);
}

void draw_key(Canvas& canvas, const std::vector<Series>& key) {
  for (std::size_t i = 0; i < key.size(); ++i) {
    const double y = 42 + key_step * static_cast<double>(i);
    canvas.line({{8, y}, {48, y}}, key[i].stroke);
    if (key[i].dot_radius > 0) canvas.dot({28, y}, key[i].dot_radius, key[i].stroke.colour);
    canvas.text(key[i].name, {56, y}, {.size = 13});
  }
}

}  // namespace

std::string growth_chart(const PictureFile& file, const std::vector<GrowthCurve>& curves) {
  constexpr std::array<Colour, 4> colours{0x123c6e, 0xe08a3c, 0x3a8a4d, 0x8a3a7d};
  ChartPanel panel{"seconds", true};
  for (const GrowthCurve& curve : curves) {
    const std::size_t number = panel.series.size();
    Series series{fmt::format("{}, slope {:.2f}", curve.method, curve.fit().slope),
                  {colours[number % colours.size()], 2, 3.0 * static_cast<double>(number)},
                  4};
    for (const auto& [graph, trial] : curve.runs)
      series.points.push_back({GrowthCurve::size_of(trial), trial.phases[0].seconds});
    panel.series.push_back(std::move(series));
  }
  const double top = 52 + key_step * static_cast<double>(curves.size());
  const std::unique_ptr<Canvas> canvas = file.canvas({figure_width, top + panel_step + 12});
  canvas->text("Time against size", {8, 16}, {.size = 15, .bold = true});
  draw_key(*canvas, panel.series);
  const Axes axes(panel, top, 10);
  axes.draw(*canvas, panel.title);
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const Series& series = panel.series[i];
    const auto [factor, slope] = curves[i].fit();
    std::vector<Point> line;
    for (const Measurement& point : series.points) {
      canvas->dot(axes.place(point.across, point.value), series.dot_radius, series.stroke.colour);
      line.push_back(axes.place(point.across, factor * std::pow(point.across, slope)));
    }
    const auto [left, right] = std::ranges::minmax(line, {}, &Point::x);
    if (std::isfinite(slope)) canvas->line({left, right}, series.stroke);
  }
  canvas->text("nodes plus arcs", {(left_edge + right_edge) / 2, top + panel_step - 2},
               {.size = label_type.size, .anchor = 0.5});
  return canvas->finish();
}

std::string study_chart(const PictureFile& file, const ScalingStudy& study) {
  const std::array<ChartPanel, 3> panels = panels_of(study);
  const std::vector<Series>& key = panels[1].series;
  const double first_top = 52 + key_step * static_cast<double>(key.size());
  const double end = first_top + panel_step * static_cast<double>(panels.size());
  const std::unique_ptr<Canvas> canvas = file.canvas({figure_width, end + 12});
  canvas->text(fmt::format("{}: {} scaling of {}", std::filesystem::path(study.graph).filename().string(),
                           study.weak ? "weak" : "strong", study.subcommand.empty() ? "the solve" : study.subcommand),
               {8, 16}, {.size = 15, .bold = true, .room = figure_width - 16});
  draw_key(*canvas, key);
  for (std::size_t i = 0; i < panels.size(); ++i) {
    const Axes axes(panels[i], first_top + panel_step * static_cast<double>(i), 2);
    axes.draw(*canvas, panels[i].title);
    for (auto series = panels[i].series.rbegin(); series != panels[i].series.rend(); ++series)
      draw_series(*canvas, axes, *series);
  }
  canvas->text("threads", {(left_edge + right_edge) / 2, end - 2}, {.size = label_type.size, .anchor = 0.5});
  return canvas->finish();
}

}  // namespace mloga::cli
