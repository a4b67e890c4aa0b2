#include "report/plot.hpp"

namespace backbook::report {

Chart draw(Heading heading, const AgreementChart& chart) {
  Extent both;
  for (const AgreementChart::Cloud& cloud : chart.clouds) {
    both.include(cloud.x);
    both.include(cloud.y);
  }
  if (both.empty() || both.low == both.high) return {std::move(heading)};
  Plot plot(chart.x_axis, both, chart.y_axis, both);
  const auto at = [&](double x, double y) { return Point{plot.x_of(x), plot.y_of(y)}; };
  constexpr Pen diagonal{colour::ink, 1, "5 3"};
  std::vector<LegendEntry> legend;
  Table table{.columns = {"Set", "Node", chart.x_axis.title, chart.y_axis.title}, .text_columns = 2};
  for (const AgreementChart::Cloud& cloud : chart.clouds) {
    legend.push_back({cloud.label, pen_of_series(legend.size()), 1});
    for (std::size_t i = 0; i < cloud.x.size(); ++i) {
      plot.canvas.dot(at(cloud.x[i], cloud.y[i]), legend.back().pen.colour);
      table.rows.push_back(
          {cloud.label, cloud.names[i], {cloud.x[i], chart.x_axis.form}, {cloud.y[i], chart.y_axis.form}});
    }
  }
  plot.canvas.line({at(both.low, both.low), at(both.high, both.high)}, diagonal);
  legend.push_back({"Exact agreement", diagonal});
  return plot.finish(std::move(heading), legend, std::move(table));
}

}  // namespace backbook::report
