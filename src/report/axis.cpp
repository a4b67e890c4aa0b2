#include "report/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/sheet.hpp"

namespace backbook::report {
namespace {

/// Gives a constant, or a range that is only rounding noise, some room.
Extent with_room(Extent extent, Form form) {
  if (extent.empty()) return {0, 1};
  const double size = std::max(std::abs(extent.low), std::abs(extent.high));
  if (size < (form == Form::amount ? 1e-4 : 1e-9))
    return {0, form == Form::percent || form == Form::points ? 0.01 : 1};
  if (extent.high - extent.low > 1e-5 * size) return extent;
  return {extent.low - size / 10, extent.high + size / 10};
}

double round_step(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double multiple : {1.0, 2.0, 5.0}) {
    if (multiple * power >= least * (1 - 1e-9)) return multiple * power;
  }
  return 10 * power;
}

Axis with_ticks(double low, double high, double step, Form form) {
  Axis axis{low, high};
  const double size = std::max(std::abs(low), std::abs(high));
  double scale = form == Form::percent || form == Form::points ? 0.01 : 1;
  if (form == Form::points) axis.unit = "percentage points";
  if ((form == Form::amount || form == Form::number) && size >= 1e6 && size < 1e15) {
    scale = size >= 1e9 ? 1e9 : 1e6;
    axis.unit = size >= 1e9 ? "billions" : "millions";
  }
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step / scale) + 1e-9)));
  for (auto i = std::lround(std::ceil(low / step - 1e-6)); static_cast<double>(i) <= high / step + 1e-6;
       ++i) {
    const double value = static_cast<double>(i) * step;
    const std::string digits = size / scale >= 1e9 || decimals > 6 ? fmt::format("{:.6g}", value / scale)
                                                                   : grouped(value / scale, decimals);
    axis.ticks.push_back({value, form == Form::percent         ? digits + '%'
                                 : form == Form::calendar_year ? shown(value, form)
                                                               : digits});
  }
  return axis;
}

}  // namespace

void Extent::include(double value) {
  if (!std::isfinite(value)) return;
  low = std::min(low, value);
  high = std::max(high, value);
}

void Extent::include(const std::vector<double>& values) {
  for (const double value : values) include(value);
}

Axis Axis::around(Extent extent, Form form) {
  constexpr int most_intervals = 6;  // Before the ends are rounded outward.
  const auto [low, high] = with_room(extent, form);
  const double step = round_step((high - low) / most_intervals);
  return with_ticks(step * std::floor(low / step + 1e-6), step * std::ceil(high / step - 1e-6), step, form);
}

Axis Axis::across(Extent extent, Form form, double length) {
  const bool is_year = form == Form::year || form == Form::calendar_year;
  if (is_year && extent.low == extent.high) extent = {extent.low - 1, extent.high + 1};
  const auto [low, high] = with_room(extent, form);
  double step = round_step((high - low) / 10);
  if (is_year && high - low >= 1) step = std::max(step, 1.0);
  Axis axis = with_ticks(low, high, step, form);
  while (axis.widest_label() + 12 > length * step / (high - low)) {
    step = round_step(step * 1.1);
    axis = with_ticks(low, high, step, form);
  }
  return axis;
}

double Axis::widest_label() const {
  double widest = 0;
  for (const Tick& tick : ticks) widest = std::max(widest, text_width(tick.label));
  return widest;
}

std::string Axis::titled(const std::string& quantity) const {
  return unit.empty() ? quantity : quantity + ", " + unit;
}

}  // namespace backbook::report
