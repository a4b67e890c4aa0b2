#include <algorithm>
#include <cmath>

#include "report/axis.hpp"
#include "report/canvas.hpp"
#include "report/charts.hpp"

namespace backbook::report {
namespace {

constexpr double bar_pitch = 16;

std::string bar_label(const BarChart& chart, std::size_t series, std::size_t category, int digits) {
  const std::string value = shown(chart.series[series].values[category], chart.axis.form, digits);
  const std::string note = chart.notes.empty() ? "" : chart.notes[series][category];
  return note.empty() ? value : shortened(note, 80) + ": " + value;
}

Table table_of(const BarChart& chart) {
  Table table{.columns = {chart.category_title}};
  for (const Track& track : chart.series) table.columns.push_back(track.label);
  for (std::size_t category = 0; category < chart.categories.size(); ++category) {
    std::vector<Entry>& row = table.rows.emplace_back(1, chart.categories[category]);
    for (std::size_t i = 0; i < chart.series.size(); ++i)
      row.push_back(Entry(chart.series[i].values[category], chart.axis.form)
                        .with(chart.notes.empty() ? "" : chart.notes[i][category]));
  }
  return table;
}

/// Where a bar of a waterfall starts, and its colour.
struct FloatingBar {
  double start;
  std::string_view colour;
};

/// Short names of categories stand left of the bars, and long ones above them. Values stand in a column on
/// the right, where no bar can run into them.
class BarPlot {
 public:
  BarPlot(const BarChart& chart, Extent lengths, std::vector<FloatingBar> floating = {})
      : chart_(chart), floating_(std::move(floating)) {
    double widest_name = 0, widest_value = 0;
    for (std::size_t category = 0; category < chart.categories.size(); ++category) {
      widest_name = std::max(widest_name, text_width(chart.categories[category]));
      for (std::size_t i = 0; i < chart.series.size(); ++i)
        widest_value = std::max(widest_value, text_width(bar_label(chart, i, category, 3)));
    }
    names_above_ = widest_name + widest_value > chart_width / 2;
    left_ = names_above_ ? 2 : widest_name + 8;
    width_ = chart_width - left_ - widest_value - 10;
    axis_ = Axis::across(lengths, chart.axis.form, width_);
  }

  Chart draw(Heading heading) {
    double top = 2;
    for (std::size_t category = 0; category < chart_.categories.size(); ++category)
      top = draw_group(category, top);
    for (const Axis::Tick& tick : axis_.ticks) {
      const double half = text_width(tick.label) / 2;
      canvas_.text({std::max(x_of(tick.value), half), top + 10}, tick.label, Canvas::Anchor::middle);
    }
    const std::string title = shortened(axis_.titled(chart_.axis.title), chart_width);
    canvas_.text({std::max(left_ + width_ / 2, text_width(title) / 2), top + 27}, title,
                 Canvas::Anchor::middle);
    std::vector<LegendEntry> legend;
    for (std::size_t i = 0; chart_.series.size() > 1 && i < chart_.series.size(); ++i)
      legend.push_back({chart_.series[i].label, pen_of_series(i), 1});
    if (!chart_.origin.label.empty()) legend.push_back({chart_.origin.label, {colour::ink}});
    const double height = canvas_.legend(top + 36, legend);
    return {std::move(heading), canvas_.shapes(), height, table_of(chart_)};
  }

 private:
  [[nodiscard]] double x_of(double value) const { return left_ + width_ * axis_.share(value); }

  double draw_group(std::size_t category, double top) {
    const std::string& name = chart_.categories[category];
    const double height = bar_pitch * static_cast<double>(chart_.series.size()) + 6;
    if (names_above_) {
      canvas_.text({0, top + 11}, shortened(name, chart_width), Canvas::Anchor::start, colour::ink);
      top += 16;
    } else {
      canvas_.text({0, top + height / 2 + 4}, name, Canvas::Anchor::start, colour::ink);
    }
    const auto upright = [&](double value, const Pen& pen) {
      canvas_.line({{x_of(value), top}, {x_of(value), top + height}}, pen);
    };
    for (const Axis::Tick& tick : axis_.ticks) upright(tick.value, {colour::grid});
    for (std::size_t i = 0; i < chart_.series.size(); ++i) {
      const double value = chart_.series[i].values[category],
                   y = top + 4 + bar_pitch * static_cast<double>(i);
      if (std::isnan(value)) continue;
      const double start = floating_.empty() ? chart_.origin.value : floating_[category].start;
      const double from = x_of(start), to = x_of(floating_.empty() ? value : start + value);
      canvas_.box({std::min(from, to), y, std::abs(to - from), bar_pitch - 2},
                  floating_.empty() ? pen_of_series(i).colour : floating_[category].colour);
      canvas_.text({chart_width, y + 11}, bar_label(chart_, i, category, 3), Canvas::Anchor::end,
                   colour::ink);
      canvas_.hover_zone({0, y - 1, chart_width, bar_pitch},
                         name + '\n' + chart_.series[i].label + ": " + bar_label(chart_, i, category, 4));
    }
    upright(chart_.origin.value, {colour::ink});
    return top + height + 6;
  }

  const BarChart& chart_;
  std::vector<FloatingBar> floating_;
  bool names_above_;
  double left_, width_;
  Axis axis_;
  Canvas canvas_;
};

}  // namespace

Chart draw(Heading heading, const BarChart& chart) {
  Extent lengths;
  for (const Track& track : chart.series) lengths.include(track.values);
  if (lengths.empty() || std::isnan(chart.origin.value)) return {std::move(heading)};
  lengths.include(chart.origin.value);
  Chart drawn = BarPlot(chart, lengths).draw(std::move(heading));
  drawn.is_all_zero = lengths.low == 0 && lengths.high == 0;
  return drawn;
}

Chart draw(Heading heading, const Waterfall& chart) {
  BarChart bars{.category_title = "Step", .axis = chart.axis, .series = {{chart.axis.title}}};
  std::vector<FloatingBar> floating;
  Extent lengths{0, 0};
  double level = 0;
  for (const Waterfall::Step& step : chart.steps) {
    bars.categories.push_back(step.label);
    bars.series[0].values.push_back(step.value);
    floating.push_back({step.is_total ? 0 : level, colour::series[step.is_total    ? 0
                                                                  : step.value > 0 ? 4
                                                                                   : 1]});
    lengths.include(level = floating.back().start + step.value);
  }
  if (lengths.low == lengths.high) return {std::move(heading)};
  return BarPlot(bars, lengths, std::move(floating)).draw(std::move(heading));
}

}  // namespace backbook::report
