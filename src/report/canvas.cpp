#include "report/canvas.hpp"

#include <fmt/format.h>

#include "report/wording.hpp"

namespace backbook::report {
namespace {

std::string path_through(const std::vector<Point>& points) {
  std::string path;
  for (const Point& point : points)
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : ' ', point.x, point.y);
  return path;
}

std::string rectangle(const Box& box, std::string_view attributes, std::string_view hover) {
  return fmt::format(R"(<rect x="{:.4g}" y="{:.4g}" width="{:.4g}" height="{:.4g}" {}{})", box.x, box.y,
                     box.width, box.height, attributes,
                     hover.empty() ? "/>" : "><title>" + escaped(hover) + "</title></rect>");
}

}  // namespace

Pen pen_of_series(std::size_t index) {
  constexpr std::array<std::string_view, 4> dashes{"", "7 3", "2 2.5", "8 3 2 3"};
  return {colour::series.at(index % colour::series.size()), 2.2, dashes.at(index % dashes.size())};
}

void Canvas::text(Point at, std::string_view words, Anchor anchor, std::string_view fill) {
  shapes_ += fmt::format(R"(<text x="{:.4g}" y="{:.4g}" fill="{}"{}>{}</text>)", at.x, at.y, fill,
                         anchor == Anchor::start ? ""
                         : anchor == Anchor::end ? R"( text-anchor="end")"
                                                 : R"( text-anchor="middle")",
                         escaped(words));
}

void Canvas::line(const std::vector<Point>& points, const Pen& pen) {
  shapes_ += fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="{}"{}/>)",
                         path_through(points), pen.colour, pen.width,
                         pen.dashes.empty() ? "" : fmt::format(R"( stroke-dasharray="{}")", pen.dashes));
}

void Canvas::area(const std::vector<Point>& outline, std::string_view fill, double opacity) {
  shapes_ +=
      fmt::format(R"(<path d="{}Z" fill="{}" opacity="{:.2f}"/>)", path_through(outline), fill, opacity);
}

void Canvas::dot(Point at, std::string_view fill) {
  shapes_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3" fill="{}"/>)", at.x, at.y, fill);
}

void Canvas::box(const Box& box, std::string_view fill, std::string_view hover) {
  shapes_ += rectangle(box, fmt::format(R"(fill="{}")", fill), hover);
}

void Canvas::hover_zone(const Box& box, std::string_view hover) {
  shapes_ += rectangle(box, R"(opacity="0")", hover);
}

double Canvas::legend(double top, const std::vector<LegendEntry>& entries) {
  constexpr double key = 20, gap = 5, line_height = 18;
  double x = 0;
  for (const LegendEntry& entry : entries) {
    const std::string label = shortened(entry.label, chart_width - key - gap);
    const double width = key + gap + text_width(label);
    if (x + width > chart_width) {
      x = 0;
      top += line_height;
    }
    if (entry.fill > 0) {
      area({{x, top + 3}, {x + key, top + 3}, {x + key, top + 13}, {x, top + 13}}, entry.pen.colour,
           entry.fill);
    } else {
      line({{x, top + 8}, {x + key, top + 8}}, entry.pen);
    }
    text({x + key + gap, top + 12}, label);
    x += width + 8;
  }
  return entries.empty() ? top : top + line_height;
}

}  // namespace backbook::report
