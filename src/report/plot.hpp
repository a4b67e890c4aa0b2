// The frame of a chart with two numeric axes.
#pragma once

#include "report/axis.hpp"
#include "report/canvas.hpp"
#include "report/charts.hpp"

namespace backbook::report {

class Plot {
 public:
  Canvas canvas;
  Box box{};

  /// Draws the axes.
  Plot(const Quantity& across, Extent widths, const Quantity& up, Extent heights);

  [[nodiscard]] double x_of(double x) const { return box.x + box.width * x_.share(x); }
  [[nodiscard]] double y_of(double y) const { return box.bottom() - box.height * y_.share(y); }
  void draw_level(double y, const Pen& pen) { canvas.line({{box.x, y_of(y)}, {box.right(), y_of(y)}}, pen); }
  /// Ends the chart with its legend.
  Chart finish(Heading heading, const std::vector<LegendEntry>& legend, Table table);

 private:
  Axis y_, x_;
};

}  // namespace backbook::report
