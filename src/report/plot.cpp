#include "report/plot.hpp"

#include <algorithm>

namespace backbook::report {

Plot::Plot(const Quantity& across, Extent widths, const Quantity& up, Extent heights)
    : y_(Axis::around(heights, up.form)) {
  constexpr double height = 190;
  const double left = y_.widest_label() + 8;
  box = {left, 28, chart_width - left - 24, height};
  x_ = Axis::across(widths, across.form, box.width);
  canvas.text({0, 12}, shortened(y_.titled(up.title), chart_width));
  for (const Axis::Tick& tick : y_.ticks) {
    draw_level(tick.value, {tick.value == 0 ? "#aab4be" : colour::grid});
    canvas.text({box.x - 6, y_of(tick.value) + 4}, tick.label, Canvas::Anchor::end);
  }
  for (const Axis::Tick& tick : x_.ticks) {
    const double x = x_of(tick.value), half = text_width(tick.label) / 2;
    canvas.line({{x, box.bottom()}, {x, box.bottom() + 4}}, {"#aab4be"});
    canvas.text({std::clamp(x, half, chart_width - half), box.bottom() + 19}, tick.label,
                Canvas::Anchor::middle);
  }
  canvas.text({box.x + box.width / 2, box.bottom() + 35}, shortened(x_.titled(across.title), box.width),
              Canvas::Anchor::middle);
}

Chart Plot::finish(Heading heading, const std::vector<LegendEntry>& legend, Table table) {
  const double height = canvas.legend(box.bottom() + 46, legend);
  return {std::move(heading), canvas.shapes(), height, std::move(table)};
}

}  // namespace backbook::report
