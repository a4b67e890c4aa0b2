#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/axis.hpp"
#include "report/canvas.hpp"
#include "report/charts.hpp"

namespace backbook::report {
namespace {

/// From pale yellow to deep blue. Lightness falls steadily, so the order survives any colour vision and grey
/// print.
std::string heat_colour(double share) {
  constexpr std::array<std::array<double, 3>, 4> stops{
      {{252, 246, 205}, {132, 202, 186}, {30, 124, 178}, {16, 34, 94}}};
  const double place = std::clamp(share, 0.0, 1.0) * 3;
  const auto first = static_cast<std::size_t>(std::min(place, 2.0));
  const auto channel = [&](std::size_t i) {
    return std::lround(
        std::lerp(stops.at(first)[i], stops.at(first + 1)[i], place - static_cast<double>(first)));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(0), channel(1), channel(2));
}

Table table_of(const HeatMap& chart) {
  Table table{.columns = {chart.row_title + " ↓  " + chart.column_title + " →"}};
  table.columns.insert(table.columns.end(), chart.columns.begin(), chart.columns.end());
  for (const Track& track : chart.rows) {
    std::vector<Entry>& row = table.rows.emplace_back(1, track.label);
    for (const double value : track.values) row.emplace_back(value, chart.value.form);
  }
  return table;
}

class HeatPlot {
 public:
  HeatPlot(const HeatMap& chart, Extent values)
      : chart_(chart), scale_(Axis::across(values, chart.value.form, scale_width)) {
    double left = 0;
    for (const Track& row : chart.rows)
      left = std::max(left, text_width(shortened(row.label, widest_label)) + 6);
    const auto rows = static_cast<double>(chart.rows.size());
    plot_ = {left, 22, chart_width - left - 8, std::clamp(7 * rows, std::min(190.0, 40 * rows), 260.0)};
    cell_ = {plot_.width / static_cast<double>(chart.columns.size()), plot_.height / rows};
  }

  Chart draw(Heading heading) {
    canvas_.text({0, 12}, shortened(chart_.row_title, chart_width));
    draw_cells();
    draw_labels();
    const double height = draw_scale(plot_.bottom() + 48);
    return {std::move(heading), canvas_.shapes(), height, table_of(chart_)};
  }

 private:
  static constexpr double scale_width = 300, widest_label = 130;

  [[nodiscard]] Box cell_at(std::size_t row, std::size_t column) const {
    return {plot_.x + cell_.x * static_cast<double>(column), plot_.y + cell_.y * static_cast<double>(row),
            cell_.x, cell_.y};
  }

  [[nodiscard]] bool values_fit() const {
    for (const Track& row : chart_.rows) {
      for (const double value : row.values) {
        if (text_width(shown(value, chart_.value.form, 3)) + 4 > cell_.x) return false;
      }
    }
    return cell_.y >= 16;
  }

  void draw_cells() {
    const bool with_values = values_fit();
    for (std::size_t row = 0; row < chart_.rows.size(); ++row) {
      for (std::size_t column = 0; column < chart_.columns.size(); ++column) {
        const double value = chart_.rows[row].values[column], share = scale_.share(value);
        if (std::isnan(value)) continue;
        const Box cell = cell_at(row, column);
        canvas_.box({cell.x, cell.y, cell.width - 0.5, cell.height - 0.5}, heat_colour(share),
                    fmt::format("{}, {}: {}", shortened(chart_.rows[row].label, 200),
                                shortened(chart_.columns[column], 200), shown(value, chart_.value.form)));
        if (!with_values) continue;
        canvas_.text({cell.x + cell.width / 2, cell.y + cell.height / 2 + 4},
                     shown(value, chart_.value.form, 3), Canvas::Anchor::middle,
                     share > 0.58 ? "#fff" : colour::ink);
      }
    }
  }

  void draw_labels() {
    const auto row_step = static_cast<std::size_t>(std::ceil(16 / cell_.y));
    for (std::size_t row = 0; row < chart_.rows.size(); row += row_step) {
      canvas_.text({plot_.x - 5, cell_at(row, 0).y + cell_.y / 2 + 4},
                   shortened(chart_.rows[row].label, widest_label), Canvas::Anchor::end);
    }
    const double room = std::max(cell_.x - 6, 60.0);
    double widest = 0;
    for (const std::string& label : chart_.columns)
      widest = std::max(widest, text_width(shortened(label, room)));
    const auto column_step = static_cast<std::size_t>(std::ceil((widest + 5) / cell_.x));
    for (std::size_t column = 0; column < chart_.columns.size(); column += column_step) {
      const double x = cell_at(0, column).x + cell_.x / 2;
      if (x + widest / 2 > chart_width) break;
      canvas_.text({x, plot_.bottom() + 15}, shortened(chart_.columns[column], room), Canvas::Anchor::middle);
    }
    canvas_.text({plot_.x + plot_.width / 2, plot_.bottom() + 32},
                 shortened(chart_.column_title, plot_.width), Canvas::Anchor::middle);
  }

  double draw_scale(double top) {
    constexpr int steps = 30;
    constexpr double left = (chart_width - scale_width) / 2, step = scale_width / steps;
    for (int i = 0; i < steps; ++i)
      canvas_.box({left + step * i, top, step + 0.5, 9}, heat_colour((i + 0.5) / steps));
    for (const Axis::Tick& tick : scale_.ticks)
      canvas_.text({left + scale_width * scale_.share(tick.value), top + 23}, tick.label,
                   Canvas::Anchor::middle);
    canvas_.text({chart_width / 2, top + 39}, scale_.titled(chart_.value.title), Canvas::Anchor::middle);
    return top + 44;
  }

  const HeatMap& chart_;
  Axis scale_;
  Box plot_{};
  Point cell_{};  ///< Its width and height.
  Canvas canvas_;
};

}  // namespace

Chart draw(Heading heading, const HeatMap& chart) {
  Extent values;
  for (const Track& row : chart.rows) values.include(row.values);
  if (values.empty()) return {std::move(heading)};
  return HeatPlot(chart, values).draw(std::move(heading));
}

}  // namespace backbook::report
