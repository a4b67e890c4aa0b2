#include <algorithm>
#include <cmath>

#include "report/plot.hpp"

namespace backbook::report {
namespace {

constexpr double stack_opacity = 0.8;
constexpr Pen threshold_pen{colour::alarm, 1.4, "5 3"}, target_pen{colour::ink, 1.2, "2 3"};

/// The lower edge of each stacked area, and the top of the last.
std::vector<std::vector<double>> stack_edges(const LineChart& chart) {
  std::vector<std::vector<double>> edges;
  if (!chart.stacked.empty()) edges.emplace_back(chart.x.size(), 0.0);
  for (const Track& track : chart.stacked) {
    std::vector<double> top = edges.back();
    for (std::size_t i = 0; i < top.size(); ++i) top[i] += std::isnan(track.values[i]) ? 0 : track.values[i];
    edges.push_back(std::move(top));
  }
  return edges;
}

/// Everything drawn, in the order of the table: the lower edges, the lines, then the upper edges.
std::vector<const Track*> tracks_of(const LineChart& chart) {
  std::vector<const Track*> tracks;
  for (const Track& track : chart.stacked) tracks.push_back(&track);
  for (std::size_t i = 0; i < chart.lines.size(); ++i) {
    const std::size_t first = tracks.size();
    tracks.push_back(&chart.lines[i]);
    for (auto band = chart.bands.rbegin(); band != chart.bands.rend(); ++band) {
      if (band->colour != i) continue;
      if (!band->low.label.empty())
        tracks.insert(tracks.begin() + static_cast<std::ptrdiff_t>(first), &band->low);
      if (!band->high.label.empty()) tracks.push_back(&band->high);
    }
  }
  return tracks;
}

Table table_of(const LineChart& chart) {
  const std::vector<const Track*> tracks = tracks_of(chart);
  Table table{.columns = {chart.x_axis.title}};
  for (const Track* track : tracks) table.columns.push_back(track->label);
  for (std::size_t i = 0; i < chart.x.size(); ++i) {
    std::vector<Entry>& row = table.rows.emplace_back();
    row.emplace_back(chart.x[i], chart.x_axis.form);
    for (const Track* track : tracks) row.emplace_back(track->values[i], chart.y_axis.form);
  }
  return table;
}

class LinePlot : Plot {
 public:
  LinePlot(const LineChart& chart, Extent heights)
      : Plot(chart.x_axis, {chart.x.front(), chart.x.back()}, chart.y_axis, heights), chart_(chart) {}

  Chart draw(Heading heading) {
    draw_areas();
    if (const std::optional<Threshold>& threshold = chart_.threshold) {
      const bool plain = threshold->label.empty();
      draw_level(threshold->value, plain ? Pen{colour::muted} : threshold_pen);
    }
    if (chart_.target) draw_level(chart_.target->value, target_pen);
    draw_lines();
    if (chart_.target) legend_.push_back({chart_.target->label, target_pen});
    if (chart_.threshold && !chart_.threshold->label.empty())
      legend_.push_back({chart_.threshold->label, threshold_pen});
    const Table table = table_of(chart_);
    draw_hover_zones(table);
    return finish(std::move(heading), legend_, table);
  }

 private:
  /// The stretches over which the values apply.
  [[nodiscard]] std::vector<std::vector<Point>> stretches(const std::vector<double>& values) const {
    std::vector<std::vector<Point>> all;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::isnan(values[i])) continue;
      if (i == 0 || std::isnan(values[i - 1])) all.emplace_back();
      all.back().push_back({x_of(chart_.x[i]), y_of(values[i])});
    }
    return all;
  }

  void draw_between(const std::vector<double>& low, const std::vector<double>& high, std::string_view fill,
                    double opacity) {
    const std::vector<std::vector<Point>> lows = stretches(low), highs = stretches(high);
    for (std::size_t i = 0; i < std::min(lows.size(), highs.size()); ++i) {
      std::vector<Point> outline = lows[i];
      outline.insert(outline.end(), highs[i].rbegin(), highs[i].rend());
      if (outline.size() == 2) {  // A single year has no width of its own.
        const Point a = outline[0], b = outline[1];
        outline = {{a.x - 8, a.y}, {a.x + 8, a.y}, {b.x + 8, b.y}, {b.x - 8, b.y}};
      }
      canvas.area(outline, fill, opacity);
    }
  }

  void draw_areas() {
    const std::vector<std::vector<double>> edges = stack_edges(chart_);
    for (std::size_t i = 0; i < chart_.stacked.size(); ++i) {
      draw_between(edges[i], edges[i + 1], pen_of_series(i).colour, stack_opacity);
      legend_.push_back({chart_.stacked[i].label, pen_of_series(i), stack_opacity});
    }
    const double opacity = chart_.lines.size() > 1 ? 0.13 : 0.17;
    double clear = 1;
    for (const LineChart::Band& band : chart_.bands) {
      draw_between(band.low.values, band.high.values, pen_of_series(band.colour).colour, opacity);
      clear *= 1 - opacity;
      if (!band.label.empty())
        legend_.insert(legend_.begin(), {band.label, pen_of_series(band.colour), 1 - clear});
    }
  }

  void draw_lines() {
    std::vector<LegendEntry> entries;
    for (std::size_t i = 0; i < chart_.lines.size(); ++i) {
      const Pen pen = chart_.stacked.empty() ? pen_of_series(i) : Pen{colour::ink, 2.2};
      for (const std::vector<Point>& stretch : stretches(chart_.lines[i].values)) {
        canvas.line(stretch, pen);
        if (!chart_.dots && stretch.size() > 1) continue;
        for (const Point& point : stretch) canvas.dot(point, pen.colour);
      }
      entries.push_back({chart_.lines[i].label, pen});
    }
    legend_.insert(legend_.begin(), entries.begin(), entries.end());
  }

  void draw_hover_zones(const Table& table) {
    const std::vector<double>& x = chart_.x;
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double left = i == 0 ? box.x : x_of((x[i - 1] + x[i]) / 2);
      const double right = i + 1 == x.size() ? box.right() : x_of((x[i] + x[i + 1]) / 2);
      std::string hover;
      for (std::size_t column = 0; column < table.columns.size(); ++column)
        hover += (column == 0 ? "" : "\n") + shortened(table.columns[column], 260) + ": " +
                 table.rows[i][column].text;
      canvas.hover_zone({left, box.y, right - left, box.height}, hover);
    }
  }

  const LineChart& chart_;
  std::vector<LegendEntry> legend_;
};

}  // namespace

Chart draw(Heading heading, const LineChart& chart) {
  Extent heights;
  for (const Track* track : tracks_of(chart)) heights.include(track->values);
  if (heights.empty()) return {std::move(heading)};
  const bool is_all_zero = heights.low == 0 && heights.high == 0;
  if (chart.target) heights.include(chart.target->value);
  for (const std::vector<double>& edge : stack_edges(chart)) heights.include(edge);
  if (chart.threshold) heights.include(chart.threshold->value);
  if (chart.from_zero) heights.include(0);
  Chart drawn = LinePlot(chart, heights).draw(std::move(heading));
  drawn.is_all_zero = is_all_zero;
  return drawn;
}

}  // namespace backbook::report
